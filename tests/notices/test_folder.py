"""`--notices`: the instrument's words beside the formula, and the rule file checked against them."""

import json

import pytest
import wemrules
from notice_files import CLAUSES, write_markdown
from support import csv_rows, wemrules_command, write_files

AMENDMENT = """
format: 1
id: SR_2020_01
made: 2020-02-03
commences: 2020-03-01 14:30
provisions:
  1.2.1:
    action: replace
    summary: The price rises.
    evidence: legible
    formula: "price(d: Day): $/kg = 3 $/kg"
  1.1.1(b): {action: reprint, summary: Shown., evidence: legible}
  1.1.1(b)(i): {action: insert, summary: In writing., evidence: legible}
  1.1.1(b)(ii): {action: insert, summary: Capped., evidence: legible}
  1.3.1: {action: repeal, summary: Gone., evidence: legible}
  1.4.1: {action: reword, summary: Swept., evidence: legible}
  9.9.9: {action: insert, summary: Brooms., evidence: legible}
"""
WORDS = "The price is [-$2-]{+$3+}"


@pytest.fixture
def options(stall):
    write_files(stall, {"amendments/SR.yaml": AMENDMENT})
    write_markdown(stall / "notices" / "first.md")
    return "--rulebook", stall, "--notices", stall / "notices"


@pytest.mark.parametrize("command", ["rules", "history"])
def test_a_clause_is_shown_with_the_notices_words_and_their_place(options, command):
    result = wemrules_command(command, "1.2.1", *options)
    assert WORDS in result.stdout and "first.md, line 15" in result.stdout and result.stderr == ""
    assert WORDS in csv_rows(command, "1.2.1", *options)[-1]["notice"]
    assert WORDS not in wemrules_command(command, "1.2.1", *options[:2]).stdout


def test_explain_shows_them_once_in_every_format(stall, options):
    arguments = (
        "explain",
        "payment",
        "--facts",
        stall / "facts",
        "--owner",
        "ANNA",
        "--day",
        "2020-03-02",
        *options,
    )
    text = wemrules_command(*arguments).stdout
    assert text.count(WORDS) == 1 and "As later printed in SR_2020_01" in text
    assert any(WORDS in row["notice"] for row in csv_rows(*arguments))
    assert any(
        WORDS in x["words"]
        for x in json.loads(wemrules_command(*arguments, "--format", "json").stdout)["notices"]
    )


def test_reports_show_them_and_their_receipts_cover_them(stall, options):
    openpyxl = pytest.importorskip("openpyxl")
    arguments = "report", "payment", "--facts", stall / "facts", *options
    assert (
        wemrules_command(*arguments, "--out", stall / "r.html", "--receipt", stall / "r.json").exit_code == 0
    )
    assert (stall / "r.html").read_text().partition("Rules used")[2].count("<del>$2</del><ins>$3</ins>") >= 1
    assert wemrules_command(*arguments, "--out", stall / "r.xlsx").exit_code == 0
    assert any(
        WORDS in (row[-1] or "") for row in openpyxl.load_workbook(stall / "r.xlsx")["Rules used"].values
    )
    assert wemrules_command("verify", stall / "r.json").exit_code == 0
    (stall / "notices" / "first.md").unlink()
    without = wemrules_command("verify", stall / "r.json")
    assert without.exit_code == 1 and "first.md" in without.stdout and "the same result" in without.stdout


def test_the_workbench_shows_them_escaped(stall, options):
    pytest.importorskip("flask")
    from wemrules.present.pages.server import create_app
    from wemrules.present.pages.visits import open_bench

    write_markdown(stall / "notices" / "first.md", [("1.2.1.", None, "Pay <img src=x> [-$2-]{+$3+}.")])
    bench = open_bench(wemrules.Rules(stall, notices=stall / "notices"), str(stall / "facts"))
    page = create_app(bench).test_client().get("/rules/1.2.1").text
    assert "&lt;img src=x&gt; <del>$2</del><ins>$3</ins>" in page


def test_check_lists_what_the_notice_amends_and_the_file_lacks_and_the_reverse(options):
    rows = csv_rows("check", "--no-solver", *options)
    assert [(row["finding"], row["clause"], row["message"].partition(", but ")[2]) for row in rows] == [
        ("not in the rule file", "1.1.1(b)", "SR_2020_01 only reprints it"),
        ("not in the notice", "1.4.1", "first.md shows it unchanged"),
        ("not in the rule file", "1.5.1", "SR_2020_01 has no entry for it"),
        ("not in the notice", "9.9.9", "first.md only cites it"),
        ("not in the rule file", "Market Day", "SR_2020_01 has no entry for it"),
    ]


def test_check_compares_dates_and_says_what_it_could_not_compare(stall, options):
    write_markdown(
        stall / "notices" / "first.md", heading=["AMENDING RULES SR_2020_01 MADE ON 4 February 2020"]
    )
    assert "gives 2020-02-04" in wemrules_command("check", *options).stdout
    write_markdown(stall / "notices" / "first.md", heading=["AMENDING RULES SR_9 MADE ON 4 February 2020"])
    text = wemrules_command("check", *options).stdout
    assert "there is no notice of SR_2020_01" in text and "SR_9 has a notice but no rule file" in text


def test_a_draft_started_from_a_notice_agrees_with_it(stall):
    notice = write_markdown(stall / "notices" / "first.md")
    wemrules_command("draft", "--notice", notice, "--rulebook", stall, "--out", stall / "d.yaml")
    found = wemrules.check(rules=wemrules.Rules(stall, drafts=stall / "d.yaml", notices=notice.parent))
    assert {each.kind for each in found.remarks} == {"figure in one only"}


def test_files_that_are_not_used_are_named(stall, options):
    write_files(stall, {"notices/memo.txt": "A memo.", "notices/old.doc": "{\\rtf1}"})
    write_markdown(stall / "notices" / "second.txt", CLAUSES[:1])
    warnings = wemrules_command("rules", "1.2.1", *options).stderr
    assert "memo.txt has no heading" in warnings and "old.doc is in an old" in warnings
    assert "second.txt are both SR_2020_01" in warnings
    assert "needs a folder" in wemrules_command("rules", "--notices", stall / "nowhere").stderr
    assert "there is no notice in" in wemrules_command("rules", "--notices", stall / "facts").stderr


def test_a_file_of_another_kind_is_named_if_it_is_called_after_a_missing_notice(stall, options):
    later = "format: 1\nid: SR_2020_02\nmade: 2020-04-01\ncommences: 2020-05-01\nprovisions:\n"
    later += "  1.4.1: {action: reword, summary: Mopped., evidence: legible}\n"
    names = ("register.csv", "SR_2020_01.html", "sr-2020-02 final.html", "SR_2020_021.html")
    write_files(stall, {"amendments/later.yaml": later} | {f"notices/{name}": "Words." for name in names})
    warnings = wemrules_command("rules", "1.2.1", *options).stderr
    assert [name for name in names if name in warnings] == ["sr-2020-02 final.html"]
