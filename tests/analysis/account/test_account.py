"""The account of inputs, and its warnings. Right values are worked by hand from the clauses."""

import json
from fractions import Fraction
from functools import partial

import pytest
import wemrules
from support import SHARED, needs_shared, only_warning, shop_rulebook, wemrules_command, write_files

run = partial(wemrules.run, rules=wemrules.Rules())
FACILITIES = "facility,from,participant,class,decrease_price_peak,decrease_price_offpeak,ncs_price\n"
# From 2011-07-01 a load is paid 400 $/MWh at peak, but not for the part that is network control.
MILL = {
    "participants.csv": "participant,is_egc\nBANKSIA,no\n",
    "facilities.csv": FACILITIES + "MILL,2011-08-01,BANKSIA,curtailable_load,400,300,180\n",
    "dispatch.csv": "facility,trading_interval,instructed_mwh\nMILL,2011-08-01 08:00,10\n",
}


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example") / "facts"
    wemrules.write_example(folder)
    return folder


def mill(folder, **changes):
    files = MILL | {name.replace("_", "."): text for name, text in changes.items()}
    return write_files(folder, {name: text for name, text in files.items() if text is not None})


def table_of(result, name):
    return next(each for each in result.account.tables if each.table == name)


@pytest.mark.slow
def test_good_facts_have_an_account_and_no_warning(tmp_path):
    result = run("6.17.6", mill(tmp_path, notes_txt="Not a table."))
    assert (result.total, result.warnings) == (4_000, ())
    assert str(result.account) == (
        "2011-08-01; 3 of 3 rows used; 1 file not read; 1 column filled by default; no associations table"
    )
    assert "dispatch.csv" in result.account.span.reason
    assert [(d.column, d.value, d.rows) for d in result.account.defaults] == [("ncs_mwh", "0", 1)]


@pytest.mark.slow
def test_the_example_is_quiet(example):
    facts = wemrules.Facts(example)
    for amount in ("6.17.6", "9.3.7", "9.13.1", "9.14.1", "4.26.3A", "4.26.3"):
        assert run(amount, facts).warnings == (), amount
    assert wemrules.comply(facts).warnings == ()
    assert wemrules_command("facts", example, "--strict").exit_code == 0


@needs_shared
@pytest.mark.parametrize(("case", "amount"), [("published-prices", "6.17.6"), ("published-scada", "9.3.4")])
def test_the_spare_columns_of_published_files_are_listed_but_not_warned_of(case, amount):
    result = run(amount, SHARED / "cases" / case / "facts")
    assert any("Extracted At" in each.unread_headings for each in result.account.tables)
    assert [text for text in result.warnings if "not read" in text or "different" in text] == []


@pytest.mark.slow
def test_every_row_is_counted_once(example):
    result = run("6.17.6", example, only={"month": "2011-09"})
    dispatch = table_of(result, "dispatch")
    # WIND_FARM has three instructions in September, and MILL's at 07:30 on 1 October is in its last day.
    assert (dispatch.rows, dispatch.used, dispatch.outside) == (13, 4, 9)
    for each in result.account.tables:
        assert each.rows == len((example / each.source).read_text().splitlines()) - 1
        assert each.rows == each.used + each.not_needed + each.outside + each.unreadable_count


class TestHeadings:
    DISPATCH = (
        "facility,trading_interval,instructed_mwh,Relief,ncs_direction\n"
        "MILL,2011-08-01 08:00,10,4,reduce_consumption\n"
    )

    @pytest.mark.slow
    def test_one_beside_a_default_is_named_and_its_hints_work(self, tmp_path):
        text = only_warning(run("6.17.6", mill(tmp_path, dispatch_csv=self.DISPATCH)))
        assert "'Relief' in dispatch.csv" in text and "`ignore: [Relief]`" in text
        for setting, total in (
            ("ignore: [Relief]", 4_000),
            ("columns: {ncs_mwh: Relief}", (10 - 4) * 400),
        ):
            write_files(tmp_path, {"sources.yaml": f"dispatch:\n  {setting}\n"})
            result = run("6.17.6", tmp_path)
            assert (result.total, result.warnings) == (total, ())

    @pytest.mark.slow
    def test_one_beside_a_column_tested_with_is_given(self, tmp_path):
        write_files(
            tmp_path,
            {
                "participants.csv": "participant\nBANKSIA\n",
                "credit_standing.csv": "participant,meets_credit_criteria,credit_limit\nBANKSIA,no,600\n",
                "credit_support.csv": "support,participant,amount,effective,Lapses\n"
                "G,BANKSIA,700,2011-07-01,2012-01-01\n",
            },
        )
        days = {"start": "2012-01-01", "end": "2012-01-31"}
        assert "'Lapses'" in only_warning(wemrules.comply(tmp_path, "2.38.1", **days))
        write_files(tmp_path, {"sources.yaml": "credit_support:\n  columns: {expires: Lapses}\n"})
        assert len(wemrules.comply(tmp_path, "2.38.1", **days).breaches) == 31

    def test_only_dates_may_be_a_lost_from(self, tmp_path):
        rows = "facility,participant,registered,class,decrease_price_peak,Spare\n"
        rows += "MILL,BANKSIA,yes,curtailable_load,400,"
        assert run("6.17.6", mill(tmp_path, facilities_csv=rows + "a sawmill\n")).warnings == ()
        dated = run("6.17.6", mill(tmp_path, facilities_csv=rows + "2011-09-01\n"))
        assert "columns: {from: Spare}" in only_warning(dated)

    def test_one_in_only_one_of_several_files(self, tmp_path):
        files = {
            "a.csv": self.DISPATCH.replace("Relief", "ncs_mwh"),
            "b.csv": self.DISPATCH.replace("08:00", "08:30"),
            "sources.yaml": "dispatch:\n  files: [a.csv, b.csv]\n",
        }
        result = run("6.17.6", write_files(mill(tmp_path, dispatch_csv=None), files))
        assert "'Relief' in b.csv" in only_warning(result)


class TestRowsThatNothingCouldRead:
    EARLY = MILL["dispatch.csv"] + "MILL,2011-07-20 14:00,10\nMILL,2011-08-01 07:30,10\n"

    @pytest.mark.slow
    def test_before_registration(self, tmp_path):
        result = run("6.17.6", mill(tmp_path, dispatch_csv=self.EARLY))
        assert result.total == 4_000
        assert "dispatch.csv:3, dispatch.csv:4" in only_warning(result)
        assert run("6.17.6", tmp_path, start="2011-08-01").warnings == ()
        write_files(tmp_path, {"sources.yaml": "dispatch:\n  acknowledge: [rows-out-of-force]\n"})
        result = run("6.17.6", tmp_path)
        assert (result.warnings, table_of(result, "dispatch").unreadable_count) == ((), 2)

    def test_after_deregistration_even_when_narrowed_to_the_owner(self, tmp_path):
        rows = "facility,from,participant,registered,class\nMILL,,BANKSIA,yes,curtailable_load\n"
        facts = mill(tmp_path, facilities_csv=rows + "MILL,2011-07-15,BANKSIA,no,curtailable_load\n")
        result = run("6.17.6", facts, only={"participant": "BANKSIA"})
        assert result.total == 0 and "dispatch.csv:2" in only_warning(result)

    def test_an_owner_of_nothing(self, tmp_path):
        facts = mill(tmp_path, participants_csv="participant,is_egc\nBanksia Generation,yes\n")
        text = only_warning(run("6.17.6", facts))
        assert "participants.csv:2" in text and "BANKSIA" in text
        idle = mill(tmp_path, participants_csv=MILL["participants.csv"] + "TRADER,no\n")
        assert run("6.17.6", idle).warnings == ()

    def test_an_owner_mistyped_once(self, tmp_path):
        rows = MILL["facilities.csv"] + "KILN,,BANKSAI,curtailable_load,400,300,180\n"
        text = only_warning(run("6.17.6", mill(tmp_path, facilities_csv=rows)))
        assert "'BANKSIA' and 'BANKSAI'" in text

    def test_skipped_rows_matter_only_to_a_total_over_everyone(self, tmp_path):
        files = {
            "rulebook/shop.yaml": (shop_rulebook(tmp_path, {}) / "rulebook/shop.yaml").read_text(),
            "facts/shops.csv": "shop,owner\nMINE,ME\n",
            "facts/sales.csv": "shop,day,weight\nMINE,2020-01-01,1\nOTHER,2020-01-01,3\n",
            "facts/sources.yaml": "sales:\n  unlisted: skip\n",
        }
        formulas = {
            "1": "own(o: Owner, d: Day): kg = sum of weight(s, d) for s in Shop where owner(s, d) is o",
            "2": "share(o: Owner, d: Day): number = own(o, d) / (sum of own(x, d) for x in Owner)",
        }
        rules = wemrules.Rules(shop_rulebook(write_files(tmp_path, files), formulas))
        own, share = (run(clause, tmp_path / "facts", rules=rules) for clause in "12")
        assert own.warnings == () and table_of(own, "sales").unreadable[0].names == ("OTHER",)
        assert "OTHER" in only_warning(share) and "sales.csv:3" in share.warnings[0]


def test_an_absent_optional_table_warns_only_if_it_was_consulted(tmp_path):
    result = run("6.17.6", mill(tmp_path, participants_csv=None))
    assert result.account.absent_tables == ("associations", "participants")
    assert "no participants table" in only_warning(result)
    write_files(tmp_path, {"sources.yaml": "participants:\n  absent: yes\n"})
    assert run("6.17.6", tmp_path).warnings == ()


class TestSpan:
    @pytest.mark.slow
    def test_it_takes_in_a_coarser_table(self, tmp_path):
        files = {
            "facilities.csv": "facility,participant,class\nG,A,scheduled_generator\n",
            "ncs_contracts.csv": "contract,facility,operator,starts,ends\nC,G,GRID,2011-07-01,2012-06-30\n",
            "dispatch.csv": "facility,trading_interval,ncs_mwh,ncs_contract\nG,2011-07-05 08:00,5,C\n",
            "ncs_reports.csv": "operator,trading_month,invoicing_date,reported\n"
            "GRID,2011-07,2011-09-08,2011-09-08 14:00\nGRID,2011-08,2011-10-08,2011-11-30 14:00\n",
        }
        found = wemrules.comply(write_files(tmp_path, files), "5.9.2")
        assert [each.subject for each in found.breaches] == ["GRID, 2011-08"]
        assert (found.account.span.last, "ncs_reports.csv" in found.account.span.reason) == (
            "2011-08-31",
            True,
        )

    def test_it_takes_in_supplied_values(self, tmp_path):
        facts = mill(
            tmp_path, supplied_csv="clause,subject,period,value\n6.17.6,BANKSIA,2011-09-05 08:00,7\n"
        )
        result = run("6.17.6", facts)
        assert result.total == 4_007
        assert [(s.amount, s.rows, s.replaces_formula) for s in result.account.supplied] == [("DIP", 1, True)]

    def test_a_lost_table_does_not_shrink_it_to_the_supplied_values(self, tmp_path):
        facts = mill(tmp_path, supplied_csv="clause,subject,period,value\n9.3.4,MILL,2011-08-05 08:00,7\n")
        assert "no meter table" in only_warning(run("9.3.4", facts))

    @pytest.mark.slow
    def test_a_part_of_a_month_is_labelled(self, example):
        days = "--from", "2011-09-13", "--to", "2011-10-31"
        shown = wemrules_command("run", "6.17.6", "--facts", example, "--by", "month", *days)
        assert "2011-09 (part)" in shown.stdout and "2011-10 (part)" not in shown.stdout
        assert "2011-09 cover only a part" in shown.stderr
        assert wemrules_command("run", "6.17.6", "--facts", example, "--by", "day", *days).stderr == ""

    @pytest.mark.slow
    def test_months_beyond_the_facts_are_not_plain_zeros(self, example, tmp_path):
        result = run("6.17.6", example, by="month", start="2011-10-01", end="2012-03-31")
        assert result.account.span.beyond == ("2011-12-01 to 2012-03-31",)
        assert "no facts for 2011-12 to 2012-03" in only_warning(result)
        # A month need not have an instruction on its last day.
        assert run("6.17.6", mill(tmp_path), only={"month": "2011-08"}).warnings == ()


@pytest.mark.slow
@pytest.mark.parametrize("by", ["participant", "clause"])
def test_a_paragraph_says_what_an_exclusion_above_it_removes(example, by):
    # The Corporation's 9 MWh over its plan, at 120 $/MWh less an MCAP of 48.92.
    text = only_warning(run("6.17.6(b)", example, by=by))
    assert 9 * (120 - Fraction("48.92")) == Fraction("639.72")
    assert "$639.72" in text and "BASELOAD" in text and "6.17.6(a)" in text
    assert run("6.17.6(b)", example, only={"participant": "ACACIA"}).warnings == ()


@pytest.mark.parametrize("amount", ["MPNCSA", "contract_payment"])
def test_a_sale_within_the_month_warns(tmp_path, amount):
    files = {
        "facilities.csv": "facility,from,participant,capacity_credits_mw\nG,,OLD,0\nG,2011-06-15,NEW,0\n",
        "months.csv": "trading_month,monthly_reserve_capacity_price\n2011-06,11000\n",
        "ncs_contracts.csv": "contract,facility,operator,starts,ends,monthly_availability_payment\n"
        "C,G,GRID,2011-06-01,2012-06-30,900\n",
        "ncs_damages.csv": "contract,trading_month,liquidated_damages\n",
    }
    result = run(amount, write_files(tmp_path, files), by="participant", only={"month": "2011-06"})
    assert result.to_dict()["OLD",] == 900
    assert "participant(G) in the Trading Month 2011-06" in only_warning(result)


@pytest.mark.slow
def test_a_diff_says_when_a_supplied_value_hides_a_change(tmp_path):
    rows = "facility,trading_interval,instructed_mwh\nMILL,2011-10-01 08:00,10\n"
    supplied = "clause,subject,period,value\n6.17.6(d)(i),MILL,2011-10-01 08:00,7\n"
    facts = mill(tmp_path, dispatch_csv=rows, supplied_csv=supplied)
    across = wemrules.diff("6.17.6", facts, before="2011-09-30", after="2011-10-01")
    assert (across.total.before, across.total.after) == (7 * 400, 7 * 400)
    assert any("supplied.csv:2" in text and "on both" in text for text in across.warnings)
    unchanged = wemrules.diff("6.17.6", facts, before="2011-08-01", after="2011-09-30")
    assert not any("on both" in text for text in unchanged.warnings)


def test_a_value_supplied_where_the_amount_does_not_exist(tmp_path):
    facts = mill(tmp_path, supplied_csv="clause,subject,period,value\n6.17.6(d),MILL,2011-08-01 09:00,7\n")
    result = run("6.17.6(d)", facts)
    assert result.total == 4_000 and "supplied.csv:2" in only_warning(result)


def test_an_unread_heading_is_named_when_its_column_is_missed(tmp_path):
    facts = mill(tmp_path, dispatch_csv=MILL["dispatch.csv"].replace("instructed_mwh", "Asked"))
    failed = wemrules_command("run", "6.17.6", "--facts", facts)
    assert failed.exit_code == 2 and "'Asked' in dispatch.csv" in failed.stderr


@pytest.mark.slow
def test_the_ledger_says_how_much_rests_on_a_default(tmp_path):
    rows = "facility,trading_interval,instructed_mwh,ncs_mwh\nMILL,2011-08-01 08:00,10,0\n"
    found = wemrules.ledger("6.17.6", mill(tmp_path, dispatch_csv=rows + "MILL,2011-08-01 08:30,2,\n"))
    assert (found.total, found.by_stand_in["default"].total) == (12 * 400, 2 * 400)
    assert list(found.stand_ins) == [("default", "dispatch.ncs_mwh")]
    shown = wemrules_command("ledger", "6.17.6", "--facts", tmp_path).stdout
    assert "$800.00 of the $4,800.00 rests on a default." in " ".join(shown.split())


@pytest.mark.slow
@pytest.mark.parametrize("command", ["run", "explain", "ledger"])
def test_each_command_gives_the_account_and_takes_strict(tmp_path, command):
    asked = command, "6.17.6", "--facts", mill(tmp_path)
    assert wemrules_command(*asked, "--strict").stdout.splitlines()[-1].startswith("Inputs: 2011-08-01;")
    assert wemrules_command(*asked, "--strict").exit_code == 0
    assert "dispatch.ncs_mwh was taken as 0 in 1 row" in wemrules_command(*asked, "--account").stdout
    assert "Inputs" not in wemrules_command(*asked, "--format", "csv").output
    account = json.loads(wemrules_command(*asked, "--format", "json").stdout)["account"]
    assert account["absent_tables"] == ["associations"]
    (tmp_path / "participants.csv").unlink()
    strict = wemrules_command(*asked, "--strict")
    assert (wemrules_command(*asked).exit_code, strict.exit_code, "4,000" in strict.stdout) == (0, 1, True)


def test_comply_says_when_standing_data_changes_within_its_period(tmp_path):
    rules = wemrules.Rules(
        shop_rulebook(tmp_path, {"1": "ok(s: Shop, m: Month): requirement = size(s, m) is small"})
    )
    facts = write_files(
        tmp_path / "facts", {"shops.csv": "shop,from,owner,size\nA,,O,small\nA,2020-01-15,O,large\n"}
    )
    found = wemrules.comply(facts, rules=rules, only={"month": "2020-01"})
    assert not found.breaches and "size(A)" in only_warning(found)


@pytest.mark.slow
def test_strict_fails_a_comply_with_anything_unchecked(tmp_path):
    asked = "comply", "2.38.1", "--facts", mill(tmp_path)
    assert [wemrules_command(*asked, *flag).exit_code for flag in ([], ["--strict"])] == [0, 1]


@pytest.mark.slow
def test_facts_shows_each_file_and_goes_on_past_a_fault(tmp_path):
    early = TestRowsThatNothingCouldRead.EARLY
    facts = mill(
        tmp_path, dispatch_csv=early, meter_csv="facility,trading_interval\nMILL,noon\n", x_csv="a\n"
    )
    shown = wemrules_command("facts", facts)
    assert shown.exit_code == 2 and "'noon'" in shown.stderr and "dispatch.csv:3" in shown.stderr
    assert "dispatch: 3 rows from dispatch.csv, 2011-07-20 14:00 to 2011-08-01 08:00" in shown.stdout
    document = json.loads(wemrules_command("facts", facts, "--format", "json").stdout)
    assert document["unread_files"] == ["x.csv"]
    assert [each["table"] for each in document["tables"]] == ["participants", "facilities", "dispatch"]
