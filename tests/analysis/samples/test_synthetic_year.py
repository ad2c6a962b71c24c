"""`example --year`: good facts draw no warning, and the statement has just the faults that it declares."""

import pytest
import wemrules
from support import csv_rows, shop_rulebook, table, wemrules_command, write_files
from wemrules.language.types import Kind

RULES = wemrules.Rules()
YEAR = """
format: 1
year:
  summary: Three synthetic shops.
  seed: 1
  from: 2020-01-01
  to: 2020-03-31
  groups: {shops: {prefix: SHOP_, count: 3}}
  shapes: {rising: {over: Month, values: [1, 3]}}
  tables:
    shops:
      - for: {shop: shops}
        cells: {owner: [ANN, BOB], rate: 2.00 to 3.00}
    sales:
      - for: {shop: shops, day: Day}
        cells: {weight: {product: [10, rising], places: 1}, bonus: {product: [shops.rate, 2], places: 2}}
  revision: [{table: sales, column: weight, rows: 5, times: 2}, {table: sales, late_rows: 2}]
  statement: {amount: takings, by: [shop, month], faults: [sign reversed, left out]}
"""


def shop_year(folder, year=YEAR):
    formula = "takings(s: Shop, d: Day): $ = if sold(s, d) then weight(s, d) * rate(s, d) else 0"
    return wemrules.Rules(
        write_files(shop_rulebook(folder, {"1": formula}), {"rulebook/examples/year.yaml": year})
    )


@pytest.fixture(scope="module")
def year(tmp_path_factory):
    folder = tmp_path_factory.mktemp("year")
    assert wemrules_command("example", folder, "--year").exit_code == 0
    return folder


@pytest.fixture(scope="module")
def year_2011(tmp_path_factory):
    folder = tmp_path_factory.mktemp("year_2011")
    assert wemrules_command("example", folder, "--year", "--starting", "2011").exit_code == 0
    return folder


def amounts(book=None):
    """The first formula of each provision that gives a number, in one book or in any."""
    books = [book] if book else map(RULES._timeline.book, RULES._timeline.eras)
    firsts = ((b, b.name_of(clause)) for b in books for clause in b.provisions)
    return {name for b, name in firsts if name and b.signature(name).type.kind is Kind.NUMBER}


def warnings_of(names, folder):
    """The codes that would fail `--strict` for each amount, or None if the facts do not serve it."""
    facts, found = wemrules.Facts(folder), {}
    for name in sorted(names):
        try:
            result = wemrules.run(
                name, facts, rules=RULES, by="month" if name == "metered_schedule" else None
            )
            found[name] = [each.code for each in result.diagnostics if not each.acknowledged_by]
        except wemrules.WemrulesError:
            found[name] = None
    return found


# Run alone, these two take in the Corporation's instructions, which 6.17.6(a) excludes. That must be said.
ALONE = {name: ["excluded-above"] for name in ("scheduled_payment", "departure_quantity")}


@pytest.mark.slow
def test_strict_passes_for_every_amount_of_the_example(example_facts):
    found = warnings_of(amounts(), example_facts)
    assert {name: codes for name, codes in found.items() if codes} == ALONE
    assert list(found.values()).count([]) > 50


@pytest.mark.slow
def test_strict_passes_for_every_amount_of_the_first_year(year):
    assert len(table((year / "original" / "facilities.csv").read_text())) == 40
    found = warnings_of(amounts(), year / "revised")
    # This year has no network control, so these have nothing to work out, and say so.
    empty = ("contract_payment", "ncs_quantity", "reported_amount", "reported_quantity")
    expected = ALONE | {name: ["no-value"] for name in empty}
    assert {name: codes for name, codes in found.items() if codes} == expected
    served = ("DIP", "metered_schedule", "consumption_share", "MPFSA", "NMNSSA")
    assert [found[name] for name in served] == [[]] * 5
    assert warnings_of(["DIP"], year / "original") == {"DIP": []}


@pytest.mark.slow
def test_strict_passes_for_every_amount_and_requirement_of_2011(year_2011):
    names = amounts(RULES._timeline.latest)
    assert warnings_of(names, year_2011 / "revised") == {name: [] for name in names}
    found = wemrules.comply(year_2011 / "revised", rules=RULES)
    assert (found.warnings, found.breaches, found.unchecked) == ((), (), ())
    assert [clause for clause in found.idle if RULES._timeline.latest.name_of(clause)] == []


@pytest.mark.slow
def test_the_revisions_of_2011_move_the_refunds(year_2011):
    both = "--facts", year_2011 / "original", "--revised", year_2011 / "revised"
    rows = csv_rows("diff", "4.26.2E", *both, "--by", "input", "--strict")
    assert {row["input"] for row in rows} >= {
        "meter.metered_mwh",
        "facilities.relevant_demand_mw",
        "associations.minimum_load_mw",
        "intervals.refund_rate",
        "dispatch.instructed_mwh",
        "dispatch: added rows",
    }


@pytest.mark.parametrize(
    ("options", "said"),
    [(["--year", "--starting", "2015"], "choose 2010 or 2011"), (["--starting", "2011"], "--year")],
)
def test_a_year_that_cannot_be_chosen_is_refused(tmp_path, options, said):
    done = wemrules_command("example", tmp_path / "out", *options)
    assert done.exit_code == 2 and said in done.stderr


def test_the_readme_counts_only_the_values_that_differ(year):
    old, new = ((year / each / "meter.csv").read_text().splitlines() for each in ("original", "revised"))
    differing = sum(was != now for was, now in zip(old, new, strict=True))
    assert f"meter.metered_mwh: {differing} values" in (year / "README.txt").read_text()


@pytest.mark.slow
def test_reconcile_finds_just_the_faults_that_were_put_in(year):
    declared = (year / "README.txt").read_text().split("on purpose:\n")[1].split("\n\n")[0].splitlines()
    done = wemrules_command(
        "reconcile",
        "6.17.6",
        "--facts",
        year / "revised",
        "--statement",
        year / "statement.csv",
        "--format",
        "csv",
    )
    found = {f"{row['participant']}, {row['month']}" for row in table(done.stdout)}
    assert len(declared) == 4 and found == {line.strip().partition(":")[0] for line in declared}


@pytest.mark.slow
def test_every_kind_of_revision_moves_the_payment(year):
    rows = csv_rows(
        "diff", "6.17.6", "--facts", year / "original", "--revised", year / "revised", "--by", "input"
    )
    assert {"intervals.mcap", "facilities.loss_factor", "dispatch: added rows"} <= {
        row["input"] for row in rows
    }


def test_any_rulebook_can_describe_a_year_and_it_is_the_same_each_time(tmp_path):
    rules = shop_year(tmp_path / "rules")
    first, again = (wemrules.write_example(tmp_path / name, rules=rules, year=True) for name in "ab")
    assert [path.read_bytes() for path in first] == [path.read_bytes() for path in again]
    original, revised = (
        {(row["shop"], row["day"]): row for row in table((tmp_path / "a" / name / "sales.csv").read_text())}
        for name in ("original", "revised")
    )
    assert (len(original), len(revised)) == (3 * 91 - 2, 3 * 91)
    changed = [key for key, row in original.items() if row != revised[key]]
    assert len(changed) == 5
    assert all(float(revised[key]["weight"]) == 2 * float(original[key]["weight"]) for key in changed)
    # A quarter of the way through February is halfway from 1 to 3; the 8th is 7/29 of the way.
    assert original["SHOP_1", "2020-02-08"]["weight"] == f"{10 * (1 + 4 * 7 / 29):.1f}"
    rate = table((tmp_path / "a/original/shops.csv").read_text())[0]["rate"]
    assert float(original["SHOP_1", "2020-02-08"]["bonus"]) == 2 * float(rate)


@pytest.mark.parametrize(
    ("good", "bad", "said"),
    [
        ("[10, rising]", "[10, risng]", "did you mean"),
        ("rows: 5", "rows: 5000", "only 273 rows"),
        ("to: 2020-03-31", "to: 2019-03-31", "ends before it begins"),
    ],
)
def test_a_faulty_description_is_refused_with_its_place_and_writes_nothing(tmp_path, good, bad, said):
    rules = shop_year(tmp_path / "rules", YEAR.replace(good, bad))
    with pytest.raises(wemrules.WemrulesError, match=f"(?is)(?=.*year.yaml:)(?=.*{said})"):
        wemrules.write_example(tmp_path / "out", rules=rules, year=True)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("values: [1, 3]", "values: [1 to 2, 3]", "'1 to 2' is not one number"),
        ("over: Month, values: [1, 3]", "wanders: 1 to 3, every: Day, least: 1 to 2", "is not one number"),
        ("day: Day}\n", "day: Day}\n        spells: {count: 9, length: 2.5 to 4}\n", "a whole number"),
    ],
)
def test_a_figure_is_not_cut_down_to_fit(tmp_path, old, new, words):
    shop_year(tmp_path, YEAR.replace(old, new))
    done = wemrules_command("example", tmp_path / "out", "--year", "--rulebook", tmp_path)
    assert done.exit_code == 2 and words in done.stderr
