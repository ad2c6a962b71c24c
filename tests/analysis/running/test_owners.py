"""Totals and narrowing by an owner, or by the owner of an owner."""

import pytest
from support import BOUNDARIES, csv_rows, wemrules_command, write_files

JUNE = ("--month", "2011-06")


@pytest.fixture
def facts(tmp_path):
    files = {
        "facilities.csv": "facility,participant,capacity_credits_mw\nF1,P1,0\nF2,P2,0\n",
        "months.csv": "trading_month,monthly_reserve_capacity_price\n2011-06,1000\n",
        "ncs_contracts.csv": """
            contract,facility,operator,starts,ends,monthly_availability_payment
            C1,F1,GRID,2011-06-01,2011-06-30,100
            C2,F2,GRID,2011-06-01,2011-06-30,20
            C3,F1,GRID,2011-06-01,2011-06-30,3
            """,
        "ncs_damages.csv": "contract,trading_month\n",
    }
    return "--facts", write_files(tmp_path / "facts", files)


@pytest.mark.slow
def test_a_contract_belongs_to_its_facilitys_participant(facts):
    rows = csv_rows("run", "5.8.1", *facts, *JUNE, "--by", "participant")
    assert [(row["participant"], row["exact"]) for row in rows] == [("P1", "103"), ("P2", "20")]
    rows = csv_rows("ledger", "5.8.1", *facts, *JUNE, "--participant", "P2")
    assert [(row["participant"], row["contract"], row["exact"]) for row in rows] == [("P2", "C2", "20")]


def test_a_statement_is_narrowed_through_owners(facts, tmp_path):
    write_files(tmp_path, {"stated.csv": "contract,value\nC1,100\nC2,999\nC3,3\n"})
    asked = "reconcile", "5.8.1", *facts, *JUNE, "--statement", tmp_path / "stated.csv", "--participant"
    assert [wemrules_command(*asked, each).exit_code for each in ("P1", "P2")] == [0, 1]


def test_a_member_of_another_owner_is_not_a_silent_zero(facts):
    asked = "run", "5.8.1", *facts, *JUNE, "--participant", "P1", "--facility"
    assert "F2 does not belong to P1" in wemrules_command(*asked, "F2").stderr
    assert "belong" not in wemrules_command(*asked, "F1").stderr


def test_every_table_that_would_list_the_subjects_is_named():
    refused = wemrules_command("run", "9.14.2", "--facts", BOUNDARIES / "facts")
    assert refused.exit_code == 2 and "no network_operators or ncs_contracts table" in refused.stderr
