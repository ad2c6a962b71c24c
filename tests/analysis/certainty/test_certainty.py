"""Readings, corrections, the register and expectations, on a rulebook about shops."""

import json

import pytest
import wemrules
from support import amendment_yaml, csv_rows, provisions_yaml, shop_rulebook, wemrules_command, write_files
from wemrules.analysis.certainty.faults import certainty_faults
from wemrules.analysis.scope import subjects
from wemrules.timeline.selection import timeline_of

FORMULAS = {
    "1": "pay(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * price(s, d)",
    "2": "price(s: Shop, d: Day): $/kg = 2 $/kg",
    "3": "rent(s: Shop, d: Day): $ = 9 $",
}
DEARER = amendment_yaml(
    "A", {"2": "price(s: Shop, d: Day): $/kg = 3 $/kg"}, made="2020-01-01", commences="2020-03-01"
)


def restated(amendment, clause, formula):
    return f'{{{amendment}: {{"{clause}": {{summary: Other., formula: "{formula}"}}}}}}'


def price(amendment, body):
    return restated(amendment, "2", f"price(s: Shop, d: Day): $/kg = {body}")


def reading(name, versions):
    return f"  {name}: {{summary: Said., reason: Why., versions: {versions}}}\n"


READINGS = "readings:\n" + "".join(
    [
        reading("dear", price("A", "5 $/kg")),
        reading("cheap", price("A", "1 $/kg")),
        reading("free-before", price("base", "0 $/kg")),
        reading("own-rate", price("A", "rate(s, d)")),
        reading("rent-free", restated("base", "3", "rent(s: Shop, d: Day): $ = 0 $")),
        reading("never-amended", '{A: {"2": absent}}'),
        reading("sooner", '{A: {"2": {commences: 2020-02-01}}}'),
    ]
)


@pytest.fixture
def shop(tmp_path, monkeypatch):
    """10 kg before the amendment and 100 kg after it: 20 + 300."""
    monkeypatch.chdir(tmp_path)
    shop_rulebook(tmp_path / "book", FORMULAS, A=DEARER)
    facts = {
        "facts/shops.csv": "shop,owner\nS,O\nT,Q\n",
        "facts/sales.csv": "shop,day,weight\nS,2020-02-29,10\nT,2020-03-01,100\n",
    }
    write_files(tmp_path, facts)

    def stating(text):
        write_files(tmp_path, {"book/rulebook/more.yaml": f"format: 1\n{text}"})

    stating(READINGS)
    return stating


ON_SHOP = ("--rulebook", "book", "--facts", "facts")


def total(**rules):
    return wemrules.run("pay", "facts", rules=wemrules.Rules("book", **rules)).total


def warnings(amount="pay", only=None, **rules):
    return "\n".join(wemrules.run(amount, "facts", rules=wemrules.Rules("book", **rules), only=only).warnings)


def changes(*options):
    return {row["reading"]: row["exact"] for row in csv_rows("readings", "pay", *ON_SHOP, *options)}


def test_each_reading_is_measured_alone(shop):
    assert changes() == {
        "dear": "200",
        "cheap": "-200",
        "free-before": "-20",
        "own-rate": "",
        "never-amended": "-100",
        "sooner": "10",
        "rent-free": "0",
    }
    result = wemrules_command("readings", "pay", *ON_SHOP, "--format", "json")
    found = json.loads(result.stdout)
    assert [found[name]["exact"] for name in ("total", "lowest", "highest")] == ["320", "120", "520"]
    assert "own-rate could not be worked out" in result.stderr and "shops.rate" in result.stderr


def test_a_reading_that_moves_a_commencement_bears_on_the_time_before_it(shop):
    assert changes("--to", "2020-02-29")["sooner"] == "10"


def test_readings_of_different_versions_combine(shop):
    assert total(readings=["dear", "free-before"]) == 500
    with pytest.raises(wemrules.WemrulesError, match="dear and cheap are different readings of 2"):
        total(readings=["dear", "cheap"])
    with pytest.raises(wemrules.WemrulesError, match="did you mean cheap"):
        total(readings="chaep")


def test_changes_are_measured_from_the_reading_that_was_chosen(shop):
    found = changes("--reading", "dear")
    assert [found[name] for name in ("ours", "dear", "cheap", "free-before")] == ["-200", "0", "-400", "-20"]


def test_a_reading_of_an_amendment_that_is_left_out_says_so(shop):
    assert "dear has no effect" in warnings(readings="dear", without="A")
    assert warnings(readings="dear") == ""


def test_the_ledger_gives_the_range_and_reconcile_tries_the_readings(shop):
    found = wemrules.ledger("pay", "facts", rules=wemrules.Rules("book")).readings
    assert (found.lowest, found.highest) == (120, 520)
    statement = [{"shop": "S", "value": "20"}, {"shop": "T", "value": "500"}]
    reconciled = wemrules.reconcile("pay", "facts", statement, rules=wemrules.Rules("book"))
    assert reconciled.explained == {"matches the reading dear": 1}


def test_a_correction_settles_the_rivals_and_shows_in_traces_and_receipts(shop, tmp_path):
    mine = f"format: 1\nsource: my copy\nconfirms: {{base: [2]}}\ncorrects: {price('A', '7 $/kg')}\n"
    write_files(tmp_path, {"mine.yaml": mine})
    assert total(corrections="mine.yaml") == 720
    assert set(changes("--corrections", "mine.yaml").values()) == {"0"}
    for name, day, remark in (
        ("S", "02-29", "confirmed in mine.yaml:3"),
        ("T", "03-01", "corrected in mine.yaml:4"),
    ):
        shown = wemrules_command(
            "explain", "pay", *ON_SHOP, "--shop", name, "--day", f"2020-{day}", "--corrections", "mine.yaml"
        )
        assert f"{remark} from my copy" in " ".join(shown.stdout.replace("│", " ").split())
    wemrules_command(
        "run",
        "pay",
        *ON_SHOP,
        "--corrections",
        "mine.yaml",
        "--reading",
        "free-before",
        "--receipt",
        "r.json",
    )
    assert wemrules.verify("r.json").same
    write_files(tmp_path, {"mine.yaml": mine.replace("7 $", "8 $")})
    assert not wemrules.verify("r.json").same_result


@pytest.mark.slow
def test_confirmed_wording_no_longer_counts_as_reconstructed(example_facts, tmp_path):
    mine = (
        "format: 1\nsource: S\nconfirms: {RC_2010_29: [6.17.6(d)(i), 6.17.6(d)(ii)], base: [Consumption]}\n"
    )
    rules = wemrules.Rules(corrections=write_files(tmp_path, {"mine.yaml": mine}) / "mine.yaml")
    found = wemrules.ledger("6.17.6", example_facts, rules=rules, only={"month": "2011-10"})
    # Twice, the programme sheds 15 - 8 MWh at $400.
    assert (found.by_evidence["legible"].total, found.by_evidence["reconstructed"].lines) == (5600, 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("confirms: {B: [2]}", "there is no amendment B"),
        ("confirms: {A: [3]}", "A has no version of 3"),
        ("confirms: {A: [2, 2]}", "corrected or confirmed twice"),
        ("corrects: {A: {2: {formula: 'x: $ = 1 $'}}}", "needs a summary"),
        ("corrects: {A: {2: {sumary: X}}}", "unknown field 'sumary'"),
    ],
)
def test_a_faulty_correction_is_refused_with_its_place(shop, tmp_path, text, message):
    write_files(tmp_path, {"mine.yaml": f"format: 1\nsource: S\n{text}\n"})
    with pytest.raises(wemrules.WemrulesError, match=rf"{message}.*\n  mine\.yaml:3"):
        total(corrections="mine.yaml")


def register(clause, commences, base_as_at="2019-01-01"):
    entry = f"{{title: Other, commences: {commences}, changes: [{clause}]}}"
    return f"register: {{note: It is partial., base_as_at: {base_as_at}, amendments: {{X: {entry}}}}}\n"


@pytest.mark.parametrize(
    ("text", "only", "rules", "warns"),
    [
        (register("1", "2020-03-01"), None, {}, "for a later time"),
        (register("1", "2020-03-02"), None, {}, ""),
        (register("1", "2020-03-01"), {"shop": "S"}, {}, ""),
        (register("1(a)", "2020-03-01"), {"shop": "T"}, {}, "for a later time"),
        (register("3", "2020-01-01"), None, {}, ""),
        (register("1", "2020-03-01", "2021-01-01"), None, {}, "for an earlier time"),
        (register("1", "2020-02-29", "2021-01-01"), None, {}, ""),
        (register("1", "2020-06-01"), None, {"rules_at": "2020-06-01"}, "for a later time"),
        (register("1", "2020-01-01"), None, {"rules_at": "2019-12-31"}, ""),
        # A was made after X, so its wording of 2 has seen X. The base wording has not.
        (register("2", "2019-06-01"), {"day": "2020-03-01"}, {}, ""),
        (register("2", "2019-06-01"), {"day": "2020-02-29"}, {}, "for a later time"),
    ],
)
def test_a_run_warns_only_on_the_far_side_of_an_unencoded_change(shop, text, only, rules, warns):
    shop(text)
    found = warnings(only=only, **rules)
    assert (warns in found and "It is partial." in found) if warns else found == ""


def test_encoding_an_amendment_takes_it_off_the_register(shop):
    shop(register("3", "2020-01-01"))
    assert "X changed 3" in warnings("rent", {"day": "2020-03-01"})
    assert "X changed 3" in wemrules_command("history", "3", "--rulebook", "book").stdout
    draft = wemrules.Draft(
        amendment_yaml("X", {"3": "rent(s: Shop, d: Day): $ = 8 $"}, commences="2020-01-01")
    )
    assert "X changed" not in warnings("rent", {"day": "2020-03-01"}, drafts=draft)


def expects(of, formula):
    return f'expects:\n  sense: {{of: {of}, warning: it is odd, formula: "{formula}"}}\n'


LIGHT = "light(s: Shop, d: Day): requirement where sold(s, d) = weight(s, d) < 50 kg"


def test_a_failed_expectation_names_the_subject_and_its_line(shop):
    shop(expects("weight", LIGHT))
    assert warnings() == "it is odd\n  T, 2020-03-01: weight is 100 kg (sales.csv:3)"
    assert warnings(only={"owner": "O"}) == warnings(only={"day": "2020-02-29"}) == ""
    assert "odd" not in warnings("rent", {"day": "2020-03-01"})


def test_failures_beyond_the_first_few_are_counted(shop):
    shop(expects("rent", "low(s: Shop, d: Day): requirement = rent(s, d) < 9 $"))
    # Two shops, for the 29 days of February.
    assert warnings("rent", {"month": "2020-02"}).endswith("rent is $9.00\n  and 53 more")


@pytest.mark.parametrize("order", [1, -1], ids=["by day", "backwards"])
def test_an_expectation_finds_each_row_across_batches_and_amendments(shop, tmp_path, monkeypatch, order):
    monkeypatch.setattr(subjects, "BATCH_ROWS", 2)
    sales = ["S,2020-02-28,1", "T,2020-02-29,60", "S,2020-03-01,2", "T,2020-03-02,3", "S,2020-03-03,70"]
    write_files(tmp_path, {"facts/sales.csv": "\n".join(["shop,day,weight", *sales[::order]])})
    shop(expects("weight", LIGHT))
    first, second = (3, 6) if order == 1 else (5, 2)
    assert warnings().splitlines()[1:] == [
        f"  T, 2020-02-29: weight is 60 kg (sales.csv:{first})",
        f"  S, 2020-03-03: weight is 70 kg (sales.csv:{second})",
    ]


@pytest.mark.parametrize("only", [None, {"shop": "T"}, {"month": "2020-03"}])
def test_an_expectation_of_a_total_sees_the_value_that_the_run_gave(shop, only):
    monthly = "takings(s: Shop, m: Month): $ = sum of pay(s, d) for d in Day of m where sold(s, d)"
    small = "small(s: Shop, m: Month): requirement = takings(s, m) < 100 $"
    shop(provisions_yaml({"4": monthly}) + expects("takings", small))
    assert "it is odd\n  T, 2020-03: takings is $300.00" in warnings("takings", only)
    assert "2020-02: takings" not in warnings("takings", only)


def test_an_expectation_that_lacks_facts_says_that_it_was_not_tested(shop):
    shop(expects("pay", "within(s: Shop, d: Day): requirement where sold(s, d) = pay(s, d) < limit(s, d)"))
    assert warnings() == "the expectation sense was not tested for every subject, for want of shops.limit"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("readings:\n" + reading("bad", price("A", "5 kg")), "under the reading bad"),
        ("readings:\n" + reading("bad", '{base: {"2": absent}}'), "under the reading bad"),
        (expects("wieght", LIGHT), "wieght is no amount or fact"),
        (expects("pay", LIGHT.replace("50 kg", "50 $")), "in the expectation sense"),
        (expects("pay", "big(s: Shop, d: Day): $ = rent(s, d)"), "must be a requirement"),
        ("titles: {pya: Payment}", "pya has a title"),
    ],
)
def test_check_finds_faults_in_these_sections(shop, text, message):
    assert list(certainty_faults(timeline_of(wemrules.Rules("book")))) == []
    shop(text)
    result = wemrules_command("check", "--rulebook", "book", "--no-solver")
    assert result.exit_code and message in " ".join(result.output.split())


@pytest.mark.parametrize(("result", "faults"), [("requirement", 0), ("$", 1)])
def test_an_expectation_that_only_earlier_rules_can_test_is_checked_under_them(tmp_path, result, faults):
    gone = amendment_yaml("A", {"3": None}, made="2020-01-01", commences="2020-03-01")
    body = "rent(s, d) < 9 $" if result == "requirement" else "rent(s, d)"
    book = shop_rulebook(tmp_path, FORMULAS, a=gone)
    text = "format: 1\n" + expects("rent", f"low(s: Shop, d: Day): {result} = {body}")
    write_files(book, {"rulebook/expects.yaml": text})
    found = [each.message for each in certainty_faults(timeline_of(wemrules.Rules(book)))]
    assert found == ["in the expectation sense, its first formula must be a requirement"] * faults
