"""An amendment written for Word, and read back."""

import zipfile

import pytest
import wemrules
import yaml
from notice_files import needs_office, saved_by_office
from support import wemrules_command, write_files
from wemrules.analysis.amending.from_notice import draft_from_notice
from wemrules.notices.reading import read_notice

docx = pytest.importorskip("docx")
pytest.importorskip("pdfplumber")
DRAFT = """
format: 1
id: SR_2
title: A higher price
made: 2020-02-03
commences: 2020-03-01 14:30
provisions:
  1.1.1(a):
    action: replace
    summary: A sale is weight by price.
    evidence: legible
    formula: "sale(s: Shop, d: Day): $ where sold(s, d) = price(d) * weight(s, d)"
  1.1.1(b):
    action: replace
    summary: The bonus is doubled & <added>.
    evidence: legible
    formula: "extra(s: Shop, d: Day): $ where sold(s, d) = 2 * bonus(s, d)"
  1.2.1:
    action: replace
    text_before: |
      Today the price is $2, for:
      (a) fruit;
      (b) flowers; and
      (c) herbs.
    text: |
      the price is $3, for:
      (a) fruit; and
      (c) herbs;
      (d) honey.
    summary: The price is fixed.
    evidence: legible
    formula: "price(d: Day): $/kg = 3 $/kg"
  1.3.1: {action: repeal, text_before: Scales are sealed., summary: Gone., evidence: legible}
  1.4.1: {action: reword, text: Stalls are washed., summary: Washing., evidence: legible}
  1.5.1: {action: insert, text: Reasons are given., summary: Reasons., evidence: legible}
  Market Day: {action: reword, text_before: A weekday., text: Any day., summary: A day., evidence: legible}
"""
CHANGES = [
    ("1.1.1(a)", ("summary", "formula"), "A sale is weight by price.", "A sale is weight by price."),
    ("1.1.1(b)", ("summary",), "The bonus is added.", "The bonus is doubled & <added>."),
    ("1.2.1", (), "Today the price is $2, for:", "the price is $3, for:"),
    ("1.2.1(a)", (), "fruit;", "fruit; and"),
    ("1.2.1(b)", (), "flowers; and", ""),
    ("1.2.1(c)", (), "herbs.", "herbs;"),
    ("1.2.1(d)", (), "", "honey."),
    ("1.3.1", (), "Scales are sealed.", ""),
    ("1.4.1", ("whole",), "Stalls are washed.", "Stalls are washed."),
    ("1.5.1", (), "", "Reasons are given."),
    ("Market Day", (), "A weekday.", "Any day."),
]


@pytest.fixture
def written(stall):
    write_files(stall, {"draft.yaml": DRAFT})
    options = "--rulebook", stall, "--facts", stall / "facts", "--out", stall / "out.docx"
    result = wemrules_command("report", "--preview", stall / "draft.yaml", *options)
    assert result.exit_code == 0, result.output
    return stall / "out.docx"


def changes(path, rules):
    notice = read_notice(path, rules=rules)
    assert (notice.id, notice.made, notice.commences, notice.warnings) == (
        "SR_2",
        "2020-02-03",
        "2020-03-01 14:30",
        (),
    )
    return [(each.clause, each.labels, each.old_words, each.new_words) for each in notice.passages]


def test_reading_it_back_gives_the_same_changes(written, rules):
    assert changes(written, rules) == CHANGES
    again = yaml.load(draft_from_notice(written, rules=rules).text, yaml.BaseLoader)["provisions"]
    assert again["1.1.1(b)"]["summary"].strip() == "The bonus is doubled & <added>."
    assert [again[clause]["action"] for clause in ("1.1.1(a)", "1.3.1", "1.5.1")] == [
        "replace",
        "repeal",
        "insert",
    ]


def test_the_changes_are_tracked_and_the_schedule_has_formulas_and_effects(written):
    xml = zipfile.ZipFile(written).read("word/document.xml").decode()
    assert "<w:ins " in xml and "<w:delText" in xml and "<w:strike" not in xml and "<w:u " not in xml
    assert (
        "price(d: Day)" in xml.partition("Schedule")[2]
        and "price(d: Day)" not in xml.partition("Schedule")[0]
    )
    # Two sales of 10 kg, each $1 a kilogram dearer.
    assert any(cell.text == "+20.00" for table in docx.Document(written).tables for cell in table._cells)


@pytest.mark.slow
@needs_office
@pytest.mark.parametrize("suffix", ["docx", "pdf"])
def test_it_reads_the_same_once_libreoffice_has_saved_it(written, rules, tmp_path, suffix):
    (saved,) = saved_by_office([written], suffix, tmp_path / "saved")
    assert changes(saved, rules) == CHANGES


def test_only_an_amendment_is_written_for_word(stall, rules):
    with pytest.raises(wemrules.WemrulesError, match="with `preview`, it may also be .docx"):
        wemrules.report("payment", stall / "facts", out=stall / "r.docx", rules=rules)


@pytest.mark.slow
def test_every_clause_of_a_bundled_amendment_reads_back_as_its_redline(tmp_path):
    wemrules.report(preview="RC_2010_29", out=tmp_path / "r.docx")
    read = {x.clause: (x.old_words, x.new_words) for x in read_notice(tmp_path / "r.docx").passages}
    revisions = [each for each in wemrules.preview("RC_2010_29").revisions if each.action != "reprint"]
    assert set(read) == {each.clause for each in revisions}
    for each in (each for each in revisions if each.marks_summary):
        sides = ("".join(x.text for x in each.summary if x.kind != gone) for gone in ("added", "removed"))
        assert ["".join(x.split()) for x in read[each.clause]] == ["".join(x.split()) for x in sides]
