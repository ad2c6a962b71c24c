"""Control totals, and keeping only some rows."""

import pytest
import wemrules
from support import wemrules_command
from wemrules.facts.base.model import SuppliableAmount
from wemrules.language.diagnostics import WemrulesError
from wemrules.timeline.selection import timeline_of

HEAD = "shop,sale_hour,amount,Run\n"
ROWS = ["A,2011-10-01 06:00,0.1,0\n", "A,2011-10-02 05:00,0.2,0.0\n", "B,2011-10-03 06:00,,1\n"]
SALES = HEAD + "".join(ROWS)
# Days start at 06:00, so the first two rows are on one day.
FIGURES = {"rows": "3", "days": "2", "first_day": "2011-10-01", "last_day": "2011-10-03"}
FIGURES["total of amount"] = "0.3"


def stating(figures, more=""):
    return "sales: {" + more + "control_totals: {" + ", ".join(map(": ".join, figures.items())) + "}}"


def test_figures_that_agree_pass(facts):
    found = facts(sales=SALES, sources=stating(FIGURES | {"total of amount": "0.300"}))
    assert found.table("sales").length == 3
    assert found.control_totals(found.written("sales")) == FIGURES


@pytest.mark.parametrize(
    ("name", "stated"),
    [("rows", "4"), ("days", "3"), ("last_day", "2011-10-04"), ("total of amount", "0.30000000000000004")],
)
def test_a_mismatch_gives_both_figures(refused, name, stated):
    message = refused(sales=SALES, sources=stating(FIGURES | {name: stated}))
    assert f"`{name}` is {FIGURES[name]} in sales.csv, and should be {stated}" in message


def test_a_table_that_only_lists_names_is_checked(facts):
    with pytest.raises(WemrulesError, match="`rows` is 2 in shops.csv, and should be 3"):
        facts(sources="shops: {control_totals: {rows: 3}}").members("Shop")


def test_a_total_is_exact_beyond_int64(facts):
    rows = "".join(f"A,2011-10-01 0{hour}:00,{2**62},0\n" for hour in range(4))
    assert facts(sales=HEAD + rows, sources=stating({"total of amount": str(2**64)})).table("sales")


@pytest.mark.parametrize(
    ("sources", "words"),
    [
        (stating({"total of amont": "1"}), "has no figure called `total of amont`"),
        (stating({"rows": "three"}), "write `rows` like"),
        (stating({"first_day": "1/10/2011"}), "write `first_day` like 2011-10-01"),
        ("leases: {control_totals: {rows: 1}}", "there is no file for leases"),
        ("leases: {absent: yes, control_totals: {rows: 1}}", "has control totals"),
        ("sales: {keep: {Rnu: 0}}", "has no one column 'Rnu'"),
        ("sales: {keep: {Run: []}}", "gives no value for Run"),
    ],
)
def test_a_setting_that_could_do_nothing_is_refused(refused, sources, words):
    assert words in refused(sales=SALES, sources=sources)


def test_rows_that_are_not_kept_are_counted_and_not_read(facts):
    sales = HEAD + "Z,never,x,2\n" + "".join(ROWS) + "Total,,0.3,\n"
    found = facts(sales=sales, sources=stating({"rows": "2"}, "keep: {run: 0}, "))
    table = found.table("sales")
    assert [table.origin(row, "amount").line for row in range(table.length)] == [3, 4]
    assert [(why, count, place.line) for why, count, place in found.written("sales").passed_over()] == [
        ("not kept, as Run is not '0'", 2, 2),
        ("left out as a total", 1, 6),
    ]


def test_a_row_that_is_not_kept_lists_no_member(facts):
    found = facts(shops="shop,State\nA,wa\nB,SA\nC,NT\n", sources="shops: {keep: {State: [WA, NT]}}")
    assert found.members("Shop") == ("A", "C")


def test_keeping_no_row_is_warned_of(facts):
    found = facts(sales=SALES, sources="sales: {keep: {Run: 7}}")
    assert found.table("sales").length == 0
    assert [each.code for each in found.warnings] == ["no-rows-kept"]


def test_totals_are_in_the_figures_of_the_file(tmp_path):
    (tmp_path / "facilities.csv").write_text("facility\nMILL\n")
    (tmp_path / "meter.csv").write_text("facility,trading_interval,metered_mwh\nMILL,2011-10-01 08:00,1500\n")
    (tmp_path / "sources.yaml").write_text("meter: {units: {metered_mwh: kWh}}")
    assert wemrules.survey_facts(tmp_path).control_totals["meter"]["total of metered_mwh"] == "1500"


@pytest.mark.slow
def test_what_facts_prints_can_be_pasted_and_catches_a_lost_or_doubled_row_in_any_table(tmp_path):
    folder = tmp_path / "facts"
    wemrules_command("example", str(folder))
    (folder / "sources.yaml").unlink(missing_ok=True)
    (folder / "supplied.csv").write_text("clause,subject,period,value\nRCSA,BANKSIA,2011-10,125000\n")
    printed = wemrules_command("facts", str(folder)).stdout.partition("into sources.yaml:\n")[2]
    (folder / "sources.yaml").write_text(printed)
    survey = wemrules.survey_facts(folder)
    assert not survey.errors and survey.to_dict()["control_totals"]["supplied"]["rows"] == "1"
    library = timeline_of(None).library

    def read(name):
        facts = wemrules.Facts(folder)._open(library.schema, library.layouts)
        return (
            facts.supplied(lambda name: SuppliableAmount(name, ()))
            if name == "supplied"
            else facts.table(name)
        )

    for table in (each for each in survey.tables if each.rows):
        path = folder / table.source
        lines = path.read_text().splitlines(keepends=True)
        for slipped in (lines[:-1], lines + lines[-1:]):
            path.write_text("".join(slipped))
            words = f"{table.table} does not match its control total: `rows` is {len(slipped) - 1} "
            with pytest.raises(WemrulesError, match=words):
                read(table.table)
        path.write_text("".join(lines))
