"""What a result leaves out is named, and good facts stay quiet. Right values are worked from the clauses."""

import polars as pl
import pytest
import wemrules
from support import only_warning, provisions_yaml, wemrules_command, write_files

RULES = wemrules.Rules()
# A load that is paid 400 $/MWh at peak for the 10 MWh that it is asked to forgo.
MILL = {
    "participants.csv": "participant,is_egc\nBANKSIA,no\n",
    "facilities.csv": "facility,from,participant,class,decrease_price_peak,capacity_credits_mw,"
    "relevant_demand_mw,available_hours\nMILL,2010-10-01,BANKSIA,curtailable_load,400,20,30,24\n",
    "dispatch.csv": "facility,trading_interval,instructed_mwh\nMILL,2011-08-01 08:00,10\n",
}


def run(amount, facts, **options):
    return wemrules.run(amount, facts, rules=RULES, **options)


@pytest.fixture
def shops(tmp_path):
    """Gives the rules, and a function that writes the facts. A kilogram costs 2 $."""
    rulebook = """
format: 1
calendar:
  periods:
    Day: {length: 1 day, key: day}
    Month: {length: 1 month, key: month}
    Year: {length: 12 months, starts: january, key: year}
units: {$: {money: yes}, kg: {}}
entities:
  Shop: {key: shop, listed_in: [shops.shop]}
tables:
  shops: {keys: {shop: Shop}, dated: from, row_exists: is_open, columns: {rent: $}}
  rates: {keys: {month: Month}, columns: {rate: $/kg}}
  sales: {keys: {shop: Shop, day: Day}, columns: {weight: kg}}
  spills: {keys: {shop: Shop, day: Day}, row_exists: has_spilt, columns: {spilt: kg}}
"""
    formulas = [
        "levy(s: Shop, m: Month): $ = rate(m) * (sum of weight(s, d) for d in Day of m)",
        "fine(s: Shop, m: Month): $ = rate(m) * (sum of spilt(s, d) for d in Day of m where has_spilt(s, d))",
        "capped(s: Shop, m: Month): $ = least of (levy(s, m),\n"
        "        100 $ - (sum of capped(s, k) for k in Month before m in the same Year))",
        "due(s: Shop, d: Day): $ where is_open(s, d) = rent(s, d)",
        "daily(s: Shop, d: Day): $ = rate(Month of d) * weight(s, d)",
        "capped_fine(s: Shop, m: Month): $ = least of (fine(s, m),\n"
        "        100 $ - (sum of capped_fine(s, k) for k in Month before m in the same Year))",
    ]
    rulebook += provisions_yaml(dict(enumerate(formulas, 1)))
    write_files(tmp_path, {"rulebook/rules.yaml": rulebook})

    def facts(months, **more):
        files = {
            "shops.csv": "shop,from,rent\nA,2020-01-01,5\n",
            "rates.csv": "month,rate\n" + "".join(f"2020-{month:02},2\n" for month in months),
            "sales.csv": "shop,day,weight\n" + "".join(f"A,2020-02-{day:02},1\n" for day in range(1, 30)),
        }
        return write_files(tmp_path / "facts", files | {k.replace("_", "."): v for k, v in more.items()})

    return wemrules.Rules(tmp_path), facts


class TestACoarseTableThatOutrunsAFineOne:
    @pytest.mark.parametrize("amount", ["levy", "daily"])
    def test_the_days_that_cannot_be_worked_are_left_out_and_named(self, shops, amount):
        rules, facts = shops
        result = wemrules.run(amount, facts(range(1, 13)), rules=rules)
        assert (result.total, str(result.account.span)) == (29 * 2, "2020-02-01 to 2020-02-29")
        before, after = result.warnings
        assert "2020-01-01 to 2020-01-31" in before and "sales.csv has no row" in before
        assert "2020-03-01 to 2020-12-31" in after

    def test_days_that_are_asked_for_are_never_left_out(self, shops):
        rules, facts = shops
        assert (
            wemrules.run("levy", facts(range(1, 13)), rules=rules, only={"month": "2020-02"}).warnings == ()
        )
        with pytest.raises(wemrules.WemrulesError, match="facts are missing"):
            wemrules.run("levy", facts(range(1, 13)), rules=rules, end="2020-03-31")

    def test_as_many_as_can_be_worked_are_kept(self, shops):
        rules, facts = shops
        supplied = "clause,subject,period,value\n" + "".join(f"levy,A,2020-0{m},7\n" for m in range(3, 8))
        result = wemrules.run("levy", facts(range(2, 13), supplied_csv=supplied), rules=rules)
        assert result.total == 29 * 2 + 5 * 7 and "2020-08-01 to 2020-12-31" in only_warning(result)
        assert result.account.span.supplied_only == ("2020-03-01 to 2020-07-31",)

    def test_both_sides_of_a_diff_cover_the_same_days(self, shops, tmp_path):
        rules, facts = shops
        draft = (
            "format: 1\nid: FLAT\ntitle: A flat levy\nprovisions:\n  1:\n    action: replace\n    "
            "summary: Flat.\n    evidence: legible\n    formula: |\n"
            "      levy(s: Shop, m: Month): $ = rate(m) * 10 kg\n"
        )
        write_files(tmp_path, {"flat.yaml": draft})
        shown = wemrules_command(
            *("diff", "levy", "--facts", facts(range(2, 13)), "--rulebook", tmp_path),
            *("--draft", tmp_path / "flat.yaml", "--format", "csv"),
        )
        assert "58.00,20.00,-38.00" in shown.stdout and "2020-03-01 to 2020-12-31" in shown.stderr

    def test_months_with_no_events_are_not_plain_zeros(self, shops):
        rules, facts = shops
        spills = "shop,day,spilt\nA,2020-02-10,3\n"
        assert wemrules.run("fine", facts([2], spills_csv=spills), rules=rules).warnings == ()
        folder = facts([2, 3, 4], spills_csv=spills)
        result = wemrules.run("fine", folder, rules=rules)
        assert result.total == 3 * 2 and "no rows for 2020-03 to 2020-04" in only_warning(result)
        assert "2020-04" in only_warning(wemrules.run("fine", folder, rules=rules, only={"month": "2020-04"}))
        write_files(folder, {"sources.yaml": "spills:\n  acknowledge: [months-without-rows]\n"})
        assert wemrules.run("fine", folder, rules=rules).warnings == ()


def test_a_total_says_that_it_takes_in_a_caps_supplied_months(shops):
    rules, facts = shops
    folder = facts([2], supplied_csv="clause,subject,period,value\ncapped,A,2020-01,70\n")
    result = wemrules.run("capped", folder, rules=rules, by="shop")
    assert result.total == 70 + 30 and "2020-01-01 to 2020-01-31" in only_warning(result)
    for start, total in (("2020-01-01", 100), ("2020-02-01", 30)):
        result = wemrules.run("capped", folder, rules=rules, by="shop", start=start)
        assert (result.total, result.warnings) == (total, ())
    assert wemrules.run("capped", folder, rules=rules, by="month").warnings == ()


def test_a_statement_need_not_state_the_months_that_a_cap_looks_back_at(shops, tmp_path):
    rules, facts = shops
    folder = facts([2], supplied_csv="clause,subject,period,value\ncapped,A,2020-01,70\n")
    write_files(tmp_path, {"statement.csv": "shop,month,value\nA,2020-02,30\n"})
    asked = "capped", "--facts", folder, "--rulebook", tmp_path, "--statement", tmp_path / "statement.csv"
    assert wemrules_command("reconcile", *asked, "--strict").exit_code == 0


def test_a_late_start_is_seen_in_a_table_that_the_amount_does_not_read(shops):
    rules, facts = shops
    february = {"rules": rules, "only": {"month": "2020-02"}}
    assert wemrules.run("due", facts([2]), **february).warnings == ()
    folder = facts([2], shops_csv="shop,from,rent\nA,2020-02-20,5\n")
    result = wemrules.run("due", folder, **february)
    assert result.total == 10 * 5
    assert "A only from 2020-02-20" in only_warning(result) and "sales.csv:2" in result.warnings[0]
    write_files(folder, {"sources.yaml": "sales:\n  acknowledge: [rows-out-of-force]\n"})
    assert wemrules.run("due", folder, **february).warnings == ()


class TestAnAbsentTableOfLinks:
    FILES = MILL | {
        "facilities.csv": MILL["facilities.csv"] + "KILN,2010-10-01,BANKSIA,non_dispatchable_load,,,,\n",
        "dispatch.csv": "facility,trading_interval,instructed_mwh\nMILL,2011-10-01 08:00,10\n",
        "meter.csv": "facility,trading_interval,metered_mwh\nMILL,2011-10-01 08:00,-8\n",
    }

    def test_it_is_not_missed_if_no_reading_is_left_over(self, tmp_path):
        # Half an hour at the Relevant Demand is 15 MWh, of which it used 8.
        result = run("6.17.6", write_files(tmp_path, self.FILES))
        assert (result.total, result.warnings) == ((15 - 8) * 400, ())
        assert result.account.absent_tables == ("associations",)

    def test_it_is_missed_if_it_could_have_led_to_one(self, tmp_path):
        meter = {"meter.csv": self.FILES["meter.csv"] + "KILN,2011-10-01 08:00,-12\n"}
        assert "no associations table" in only_warning(
            run("6.17.6", write_files(tmp_path, self.FILES | meter))
        )


class TestAColumnWithNoHeading:
    @pytest.mark.parametrize("blank_rows", [0, 150])
    def test_it_is_named_and_can_be_acknowledged(self, tmp_path, blank_rows):
        others = "".join(f"P{number},\n" for number in range(blank_rows))
        files = MILL | {"participants.csv": f"participant,\n{others}BANKSIA,yes\n"}
        result = run("6.17.6", write_files(tmp_path, files))
        assert result.total == 4_000 and "column 2 of participants.csv" in only_warning(result)
        write_files(tmp_path, {"sources.yaml": 'participants:\n  ignore: [""]\n'})
        assert run("6.17.6", tmp_path).warnings == ()

    @pytest.mark.parametrize("rows", [",participant\n0,BANKSIA\n", "participant,,\nBANKSIA,,\n"])
    def test_row_numbers_and_empty_columns_are_no_loss(self, tmp_path, rows):
        assert run("6.17.6", write_files(tmp_path, MILL | {"participants.csv": rows})).warnings == ()


def test_more_of_a_table_under_another_name(tmp_path):
    more = {"september.csv": MILL["dispatch.csv"].replace("-08-", "-09-")}
    text = only_warning(run("6.17.6", write_files(tmp_path, MILL | more)))
    assert "september.csv is not read" in text and "dispatch" in text
    for files, total in (("dispatch.csv", 4_000), ("dispatch.csv, september.csv", 8_000)):
        result = run("6.17.6", write_files(tmp_path, {"sources.yaml": f"dispatch:\n  files: [{files}]\n"}))
        assert (result.total, result.warnings) == (total, ())


def test_an_inner_value_that_is_supplied_for_the_wrong_interval(tmp_path):
    supplied = "clause,subject,period,value\n6.17.6(d)(i),MILL,2011-08-01 08:{},7\n"
    right = run("6.17.6", write_files(tmp_path, MILL | {"supplied.csv": supplied.format("00")}))
    assert (right.total, right.warnings) == (7 * 400, ())
    wrong = run("6.17.6", write_files(tmp_path, {"supplied.csv": supplied.format("30")}))
    assert wrong.total == 10 * 400 and "supplied.csv:2" in only_warning(wrong)


def test_a_default_in_an_exclusion_that_did_not_apply_is_not_rested_on(tmp_path):
    files = MILL | {
        "participants.csv": "participant,is_egc\n",
        "dispatch.csv": "facility,trading_interval,instructed_mwh,ncs_mwh\nMILL,2011-08-01 08:00,10,0\n",
    }
    found = wemrules.ledger("6.17.6", write_files(tmp_path, files), rules=RULES)
    assert (found.total, dict(found.stand_ins)) == (4_000, {})
    assert [each.column for each in found.account.defaults] == ["is_egc"]


def test_data_frames_are_warned_of_as_files_are(tmp_path):
    write_files(tmp_path, MILL)
    frames = {path.stem: pl.read_csv(path, infer_schema=False) for path in tmp_path.iterdir()}
    frames["dispatch"] = frames["dispatch"].with_columns(Relief=pl.lit("4"))
    assert "'Relief'" in only_warning(run("6.17.6", frames))


@pytest.mark.parametrize("start", ["2010-10-01", "2011-07-01"])
def test_names_that_are_a_letter_apart_are_two(tmp_path, start):
    twin = f"MILK,{start},BANKSIA,curtailable_load,500,20,30,24\n"
    files = MILL | {"facilities.csv": MILL["facilities.csv"] + twin}
    assert run("6.17.6", write_files(tmp_path, files)).warnings == ()


def test_an_error_in_python_names_the_heading_that_was_not_read(tmp_path):
    files = MILL | {"dispatch.csv": MILL["dispatch.csv"].replace("instructed_mwh", "Asked")}
    with pytest.raises(wemrules.WemrulesError, match="'Asked' in dispatch.csv is not read"):
        run("6.17.6", write_files(tmp_path, files))
    with pytest.raises(wemrules.WemrulesError, match=r"(?s)no value for this selection.*'Asked'"):
        run("ncs_energy_price", tmp_path)


@pytest.mark.parametrize(("day", "is_warned"), [("27", True), ("01", False)])
def test_one_row_does_not_cover_the_month_that_a_cap_looks_back_at(shops, day, is_warned):
    rules, facts = shops
    folder = facts([1, 2], spills_csv=f"shop,day,spilt\nA,2020-01-{day},1\nA,2020-02-10,60\n")
    result = wemrules.run("capped_fine", folder, rules=rules, only={"month": "2020-02"})
    assert result.total == 100 - 2
    assert ["nothing happened before 2020-01-27" in text for text in result.warnings] == [True] * is_warned
    write_files(folder, {"sources.yaml": "spills:\n  acknowledge: [months-without-rows]\n"})
    assert wemrules.run("capped_fine", folder, rules=rules, only={"month": "2020-02"}).warnings == ()


def test_a_draft_does_not_switch_an_expectation_off_in_silence(shops, tmp_path):
    files = {
        "rulebook/expected.yaml": "format: 1\nexpects:\n  fines are small:\n    of: levy\n"
        "    warning: a fine exceeds the levy\n"
        "    formula: |\n      is_small(s: Shop, m: Month): requirement = capped_fine(s, m) <= levy(s, m)\n",
        "gone.yaml": "format: 1\nid: GONE\ncommences: 2020-01-01\nprovisions:\n"
        "  6: {action: repeal, summary: Gone., evidence: legible}\n",
    }
    write_files(tmp_path, files)
    asked = "run", "levy", "--facts", shops[1]([2]), "--rulebook", tmp_path
    assert wemrules_command(*asked).stderr == ""
    assert (
        "fines are small was not tested" in wemrules_command(*asked, "--draft", tmp_path / "gone.yaml").stderr
    )


def test_a_line_with_a_column_for_each_interval_is_cited_once(tmp_path):
    meter = "facility,Date,08:00,08:30,09:00,09:30\nMILL,2010-09-01,1,2,3,4\n"
    sources = "meter: {across: {date: Date, value: metered_mwh}}"
    write_files(tmp_path, MILL | {"meter.csv": meter, "sources.yaml": sources})
    said = wemrules_command("facts", tmp_path).stderr
    assert "nothing counts 4 rows of meter" in said and said.count("meter.csv:2") == 1
