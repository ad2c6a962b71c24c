"""A working, recalculated by LibreOffice with our stored results removed, comes to what the rules do."""

import datetime as dt
from fractions import Fraction

import openpyxl
import pytest
import random_rules
import wemrules
from attrs import evolve
from hypothesis import given, settings
from notice_files import needs_office
from recalculation import name_in, near, recalculated, result, texts
from support import shop_rulebook, table, wemrules_command
from wemrules.language.diagnostics import warning
from wemrules.present.working import traces
from wemrules.present.working.workbook import write_working

DAY = {"shop": "A", "day": "2020-01-31"}
FACTS = {
    "shops": table(
        """shop,from,owner,size,rate,limit,opened
        A,2019-01-01,ANN,small,1.005,0.3,2019-12-24
        B,2019-01-01,ANN,large,0.1,4,2019-01-31
        C,2019-01-01,BOB,large,0.1,,2019-03-01"""
    ),
    "sales": table(
        """shop,day,weight,bonus
        A,2020-01-30,2,
        A,2020-01-31,1,0.1
        B,2020-01-31,3,0.2
        C,2020-01-31,12,0.3"""
    ),
}
# Each formula's type, its text, and its value for shop A on 31 January 2020, worked by hand.
FORMULAS = {
    "half": ("$", "round(weight(s, d) * rate(s, d), 0.01 $)", 1.01),
    "half_below_zero": ("$", "round(-weight(s, d) * rate(s, d), 0.01 $)", -1.01),
    "half_even": (
        "$",
        "round_half_even(weight(s, d) * rate(s, d), 0.01 $) + round_half_even(-35 * bonus(s, d), 1 $)",
        -3,
    ),
    "down": ("$", "round_down(limit(s, d), 0.1 $) + round_up(bonus(s, d) * 3, 0.1 $)", 0.6),
    "down_below_zero": ("$", "round_down(-limit(s, d), 0.25 $)", -0.5),
    "tie": ("$", "if (bonus(s, d) + 1000 $) - 999.8 $ <= limit(s, d) then 5 $ else 9 $", 5),
    "near_tie": ("$", "if (bonus(s, d) + 1000 $) - 999.7 $ <= limit(s, d) - 1 $ then 5 $ else 9 $", 9),
    "when_given": ("$", "if bonus(s, d) is given then bonus(s, d) else 7 $", 0.1),
    "when_sold": ("kg", "if sold(s, d) then weight(s, d) else 0", 1),
    "only_sold": ("kg", "if sold(s, d) then 3 kg else 0", 3),
    "days_on": ("date", "(weight(s, d) * 1 day / 1 kg) after date of d", dt.datetime(2020, 2, 1)),
    "too_fine": ("$", "if limit(s, d) + 0.00000000000000000001 $ > limit(s, d) then 5 $ else 9 $", 5),
    "branch": ("$", "if size(s, d) is small then limit(s, d) else bonus(s, d)", 0.3),
    "plain_branch": ("$", "if size(s, d) is small then limit(s, d) else 7 $", 0.3),
    "owned": ("kg", "sum of weight(k, d) for k in Shop where owner(k, d) is owner(s, d)", 4),
    "counted": ("number", "count of k in Shop where limit(k, d) is given", 2),
    "middle": ("kg", "median of weight(k, d) for k in Shop", 3),
    "heaviest": ("kg", "average of weight(k, d) for k in Shop with the 2 highest weight(k, d)", 7.5),
    "place": ("number", "rank of s by highest weight(k, d) for k in Shop", 3),
    "shared": (
        "kg",
        "share of s when filling 15.5 kg from weight(k, d) by lowest rate(k, d) for k in Shop",
        0.5,
    ),
    "tiered": ("$", "tiers of weight(s, d) * 5 | up to 2 kg: 3 $/kg | above 2 kg: 1 $/kg", 9),
    "banded": ("$", "table by weight(s, d) | below 1 kg: 1 $ | from 1 kg: 2 $ | from 5 kg: 3 $", 2),
    "named": ("$", "let twice = 2 * limit(s, d); twice - twice / 3", 0.4),
    "eased_twice": ("$", "halved(limit(s, d)) + halved(3 * bonus(s, d))", 0.3),
    "yesterday": ("kg", "weight(s, previous d)", 2),
    "window": ("kg", "sum of weight(s, k) for k in Day of the 2 days up to d", 3),
    "due": ("date", "3 business days after opened(s, d)", dt.datetime(2019, 12, 31)),
    "month_on": ("date", "1 month after date of d", dt.datetime(2020, 2, 29)),
    "deadline": ("time", "4 h before (17:00 on 2 days after opened(s, d))", dt.datetime(2019, 12, 26, 13)),
    "year_end": ("time", "end of Year of opened(s, d)", dt.datetime(2020, 7, 1)),
    "last_month": ("h", "length of previous Month of d", 744),
    "age": ("days", "date of d - opened(s, d)", 38),
    "hours": ("h", "end of d - (10:30 on date of d)", 13.5),
    "made_date": ("date", "date(year of opened(s, d), 6, 1)", dt.datetime(2019, 6, 1)),
    "is_tuesday": ("yes/no", "weekday of opened(s, d) is Tuesday and month of d is January", True),
    "is_holiday": ("yes/no", "not is_business_day(1 days after opened(s, d))", True),
    "in_time": ("yes/no", "(23:59 on date of d) no later than date of d", True),
    "kind": ("Size", "size(s, d)", "small"),
}
# An amount, the input to change and its new value, and what the rule then gives.
CHANGES = [
    ("payment", "decrease_price_peak", 410, 7 * 410),
    ("payment", "metered_mwh", -10, (15 - 10) * 400),
    ("half", "weight", 3, 3.02),
    ("plain_branch", "size", "large", 7),
    ("branch", "size", "large", "#N/A"),
    ("owned", "weight", 10, 13),
    ("owned", "owner", "BOB", "#N/A"),
    ("place", "weight", 3, 2),
    ("shared", "rate", 0.1, 15.5 / 16),
    ("tiered", "weight", 0.2, 3),
    ("tiered", "weight", -1, "#N/A"),
    ("eased_twice", "bonus", 1, 1.65),
    ("due", "opened", dt.datetime(2020, 3, 6), dt.datetime(2020, 3, 12)),
    ("half", "weight", None, "#N/A"),
    ("half", "weight", "3", "#N/A"),
    ("half", "weight", True, "#N/A"),
    ("half", "weight", "=1/0", "#N/A"),
    ("payment", "decrease_price_peak", "400 dollars", "#N/A"),
    ("payment", "capacity_credits_mw", -1, "#N/A"),
    ("payment", "class", "Curtailable Load", "#N/A"),
    ("plain_branch", "size", "Small", "#N/A"),
    ("plain_branch", "size", None, "#N/A"),
    ("owned", "owner", "NOBODY", "#N/A"),
    ("only_sold", "sold", False, 0),
    ("only_sold", "sold", "no", "#N/A"),
    ("only_sold", "sold", None, "#N/A"),
    ("only_sold", "sold", 2, "#N/A"),
    ("when_sold", "sold", False, "#N/A"),
    ("when_sold", "weight", 4, 4),
    ("when_given", "bonus", 2, 2),
    ("due", "opened", dt.datetime(2020, 3, 6, 12), "#N/A"),
    ("days_on", "weight", 2, dt.datetime(2020, 2, 2)),
    ("days_on", "weight", 2.5, "#N/A"),
    ("too_fine", "limit", 4, "#N/A"),
    ("near_tie", "limit", 1.4, 5),
    ("when_given", "given", False, "#N/A"),
    ("short", "weight", 4, "#N/A"),
]
BUNDLED = {
    "payment": ("6.17.6", {"participant": "BANKSIA", "interval": "2011-10-01 08:00"}),
    "payments": ("6.17.6", {"participant": "ACACIA", "day": "2011-09-12"}),
    "one_facility": ("6.17.6", {"facility": "MILL", "month": "2011-07"}),
    "fees": ("9.13.1", {"participant": "STATE_GEN", "month": "2011-10"}),
    "cap": ("4.26.3", {"participant": "ACACIA", "month": "2011-09"}),
    "interest": ("2.38.5", {"support": "DEPOSIT_1", "month": "2011-11"}),
    "contract": ("5.8.1", {"contract": "NCS_PEAKER", "month": "2011-06"}),
    "priority": ("9.24.3A(a)", {"payee": "ACACIA", "month": "2011-06"}),
}


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    formulas = [f"{name}(s: Shop, d: Day): {type_} = {text}" for name, (type_, text, _) in FORMULAS.items()]
    formulas += [
        "halved(x: $): $ = x / 2",
        "monthly(s: Shop, m: Month): kg = sum of daily(s, d) for d in Day of m",
    ]
    formulas += ["daily(s: Shop, d: Day): kg = if sold(s, d) then weight(s, d) else 0"]
    numbered = {str(number): text for number, text in enumerate(formulas, 1)}
    return wemrules.Rules(shop_rulebook(tmp_path_factory.mktemp("rules"), numbered))


@pytest.fixture(scope="module")
def books(tmp_path_factory, rules, example_facts):
    """One launch of LibreOffice serves every example."""
    folder, facts = tmp_path_factory.mktemp("workings"), wemrules.Facts(example_facts)
    why = {name: wemrules.explain(name, FACTS, rules=rules, only=DAY) for name in FORMULAS}
    why |= {name: wemrules.explain(amount, facts, only=only) for name, (amount, only) in BUNDLED.items()}
    paths = {name: folder / f"{name}.xlsx" for name in why}
    warnings = {name: write_working(why[name], path) for name, path in paths.items()}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(traces, "MOST_PARTS", 5)
        month = wemrules.explain("monthly", FACTS, rules=rules, only={"shop": "A", "month": "2020-01"})
        write_working(month, paths.setdefault("short", folder / "short.xlsx"))
    paths |= {f"change{at}": paths[change[0]] for at, change in enumerate(CHANGES)}
    changes = {f"change{at}": change[1:3] for at, change in enumerate(CHANGES)}
    return recalculated(paths, folder, changes), why, warnings


@pytest.mark.slow
@needs_office
@pytest.mark.parametrize("name", FORMULAS)
def test_each_construct_recalculates(books, name):
    book, warnings = books[0][name], books[2][name]
    assert result(book) == near(FORMULAS[name][2])
    assert book["Summary"]["B5"].value == "yes"
    assert bool(warnings) == ("Not redone" in texts(book, "Steps")) == (name == "too_fine")


@needs_office
@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_amounts_recalculate_at_every_step(books, name):
    book, why = books[0][name], books[1][name]
    assert why.value and result(book) == near(float(why.value)) and not books[2][name]
    assert Fraction(book["Summary"]["C4"].value) == why.value
    for sheet in {"Steps", "Terms"} & set(book.sheetnames):
        for _, _, value, _, exact, *_ in list(book[sheet].values)[1:]:
            if isinstance(value, bool):
                assert exact == ("yes" if value else "no")
            elif not isinstance(value, dt.datetime | dt.time):
                assert value == exact or value == near(float(Fraction(exact)))


@needs_office
@pytest.mark.parametrize("at", range(len(CHANGES)))
def test_a_changed_input_moves_the_result_as_the_rule_says_or_leaves_it_unworked(books, at):
    book, expected = books[0][f"change{at}"], CHANGES[at][3]
    assert result(book) == near(expected)
    assert book["Summary"]["B5"].value == ("not worked" if expected == "#N/A" else "no")


@pytest.mark.slow
@needs_office
def test_random_formulas_recalculate_or_say_why_not(tmp_path_factory):
    folder, found = tmp_path_factory.mktemp("random"), {}

    @settings(max_examples=90)
    @given(random_rules.money(3), random_rules.facts())
    def gather(formula, facts):
        formulas = {"1": f"a(s: Shop, d: Day): $ = {formula}", **random_rules.HELPERS}
        rules = wemrules.Rules(shop_rulebook(tmp_path_factory.mktemp("rules"), formulas))
        try:
            why = wemrules.explain("a", facts, rules=rules, only={"shop": "A", "day": "2020-02-01"})
        except wemrules.WemrulesError:
            return
        name = f"r{len(found)}"
        found[name] = formula, why.value, write_working(why, folder / f"{name}.xlsx")

    gather()
    assert sum(not warnings for _, _, warnings in found.values()) >= 25
    for name, book in recalculated({name: folder / f"{name}.xlsx" for name in found}, folder).items():
        formula, value, warnings = found[name]
        assert book["Summary"]["B5"].value == "yes", formula
        assert abs(Fraction(result(book)) - value) < 0.005 or "too few digits" in str(warnings), formula


def written(why, path, **options):
    return write_working(why, path, **options), openpyxl.load_workbook(path)


def test_inputs_have_their_file_and_line_and_steps_their_clause(example_facts, tmp_path):
    why = wemrules.explain("6.17.6", example_facts, only=BUNDLED["payment"][1])
    _, book = written(why, tmp_path / "working.xlsx")
    inputs = {name_in(row[0]): row for row in book["Inputs"].values}
    file, line = inputs["metered_mwh"][5].split(":")
    assert (example_facts / file).read_text().splitlines()[int(line) - 1] == "MILL,2011-10-01 08:00,-8"
    assert "Default" in inputs["ncs_mwh"][6] and "Supplied" in inputs["relevant_demand_mw"][6]
    steps = {name_in(row[0]): row for row in list(book["Steps"].values)[1:]}
    assert all(row[2].startswith("=") for row in steps.values())
    assert steps["curtailment_quantity"][5:7] == ("6.17.6(d)(i)", "RC_2010_29")
    assert "Fixed as taken" in steps["curtailment_price"][9]
    assert "dispatch.ncs_mwh was taken as 0" in texts(book, "Account")


def test_a_months_sum_lists_its_terms_and_says_when_some_are_not_opened(rules, tmp_path, monkeypatch):
    why = wemrules.explain("monthly", FACTS, rules=rules, only={"shop": "A", "month": "2020-01"})
    monkeypatch.setattr(traces, "MOST_PARTS", 50)
    warnings, book = written(why, tmp_path / "full.xlsx", full=True)
    assert not warnings
    assert [row[1] for row in book["Terms"].values][1:] == [f"2020-01-{day:02}" for day in range(1, 32)]
    warnings, book = written(why, tmp_path / "short.xlsx")
    terms = list(book["Terms"].values)[1:]
    assert [row[1] for row in terms] == ["2020-01-30", "2020-01-31", "29 more, each zero"]
    assert "Not opened" in terms[2][9] and "Not opened" in texts(book, "Summary") and not warnings
    monkeypatch.setattr(traces, "MOST_PARTS", 5)
    warnings, book = written(why, tmp_path / "shortest.xlsx")
    assert list(book["Terms"].values)[2][1:3] == ("2020-01-31", 1)
    assert "Terms!C3, where it is not opened" in warnings[0] and "not opened" in texts(book, "Summary")


@pytest.mark.parametrize("name", ["=1+1", '")+SUM(1,"', "Steps!C2", "<r>x</r>"])
def test_users_text_stays_text(rules, tmp_path, name):
    facts = {key: [row | {"shop": name} for row in rows if row["shop"] == "A"] for key, rows in FACTS.items()}
    facts["shops"][0]["owner"] = name
    why = wemrules.explain("owned", facts, rules=rules, only={"day": "2020-01-31"})
    cells = [cell for sheet in written(why, tmp_path / "w.xlsx")[1] for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == name} == {"s"}
    assert not [cell for cell in cells if cell.data_type == "f" and cell.value == name]


@pytest.mark.slow
def test_the_receipt_covers_the_working(example_facts, tmp_path):
    out, receipt = tmp_path / "working.xlsx", tmp_path / "receipt.json"
    asked = "explain", "6.17.6", "--facts", example_facts, "--interval", "2011-10-01 08:00"
    assert wemrules_command(*asked, "--out", out, "--receipt", receipt).exit_code == 0
    assert wemrules_command("verify", receipt).exit_code == 0
    openpyxl.load_workbook(out).save(out)
    assert wemrules_command("verify", receipt).exit_code == 1
    assert "end its name with .xlsx" in wemrules_command(*asked, "--out", tmp_path / "working.csv").output


@pytest.mark.slow
def test_a_working_is_never_written_over_the_facts(tmp_path):
    (facts,) = wemrules.write_example(tmp_path / "facts.xlsx")
    done = wemrules_command(
        "explain", "6.17.6", "--facts", facts, "--interval", "2011-10-01 08:00", "--out", facts
    )
    assert done.exit_code == 2 and "one of the inputs" in done.output


def test_acknowledged_warnings_are_listed(rules, tmp_path):
    why = wemrules.explain("half", FACTS, rules=rules, only=DAY)
    meant = evolve(warning("a row is odd", code="odd-row"), acknowledged_by="sources.yaml", reason="Meant.")
    summary = texts(written(evolve(why, diagnostics=(meant,)), tmp_path / "w.xlsx")[1], "Summary")
    assert "odd-row\nsources.yaml\nMeant.\na row is odd" in summary
