"""Every output names the rules that were chosen, and says nothing when none were."""

import json

import openpyxl
import pytest
from support import wemrules_command

ONE = "--participant", "BANKSIA", "--interval", "2011-10-01 08:00"
CHOSEN = "--reading", "curtailment-not-measured", "--without", "RC_2008_38", "--known-at", "2011-12-01"
WORDS = (
    "under the reading curtailment-not-measured; without RC_2008_38; as the rules were known on 2011-12-01"
)


@pytest.mark.slow
@pytest.mark.parametrize("command", ["run", "explain", "ledger"])
def test_text_and_json_name_them(example_facts, command):
    asked = command, "6.17.6", "--facts", example_facts, *ONE
    assert f"Rules chosen: {WORDS}." in " ".join(wemrules_command(*asked, *CHOSEN).stdout.split())
    assert json.loads(wemrules_command(*asked, *CHOSEN, "--format", "json").stdout)["rules_chosen"] == {
        "readings": ["curtailment-not-measured"],
        "without": ["RC_2008_38"],
        "known_at": "2011-12-01",
    }
    assert "Rules chosen" not in wemrules_command(*asked).output
    assert "rules_chosen" not in wemrules_command(*asked, "--format", "json").output


@pytest.mark.slow
def test_verify_names_those_of_its_receipt(example_facts, tmp_path):
    wemrules_command("run", "6.17.6", "--facts", example_facts, *ONE, *CHOSEN, "--receipt", tmp_path / "r")
    assert f"Rules chosen: {WORDS}." in " ".join(wemrules_command("verify", tmp_path / "r").stdout.split())


def test_csv_has_them_only_with_its_account(example_facts):
    asked = "run", "6.17.6", "--facts", example_facts, *ONE, "--rules-at", "2011-10-01", "--format", "csv"
    assert "Rules chosen" not in wemrules_command(*asked).output
    said = wemrules_command(*asked, "--account").stderr
    assert "Rules chosen: under the rules in force at 2011-10-01 08:00." in said


@pytest.mark.slow
@pytest.mark.parametrize("command", ["explain", "report"])
def test_a_workbook_names_them(example_facts, tmp_path, command):
    out = tmp_path / "out.xlsx"
    wemrules_command(command, "6.17.6", "--facts", example_facts, *ONE, *CHOSEN, "--out", out)
    assert WORDS in str(list(openpyxl.load_workbook(out)["Summary"].values))


@pytest.mark.slow
def test_a_word_file_names_them(tmp_path):
    docx, out = pytest.importorskip("docx"), tmp_path / "out.docx"
    wemrules_command("report", "--preview", "RC_2010_11", *CHOSEN, "--out", out)
    assert f"Rules chosen: {WORDS}" in [each.text for each in docx.Document(out).paragraphs]
