"""An amendment written for Word, and read back."""

import json
import random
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
    ("1.1.1", (), "…", "…"),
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
    read = {clause: sides for clause, sides in read.items() if sides != ("…", "…")}
    revisions = [each for each in wemrules.preview("RC_2010_29").revisions if each.action != "reprint"]
    assert set(read) == {each.clause for each in revisions}
    for each in (each for each in revisions if each.marks_summary):
        sides = ("".join(x.text for x in each.summary if x.kind != gone) for gone in ("added", "removed"))
        assert ["".join(x.split()) for x in read[each.clause]] == ["".join(x.split()) for x in sides]


W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
HEAD = "format: 1\nid: SR_2\nmade: 2020-02-03\ncommences: 2020-03-01 14:30\nprovisions:\n"


def word_file(stall, provisions, **options):
    """Each provision is its action, then any other fields."""
    said = {
        c: {"action": a, "summary": "Said.", "evidence": "legible", **more}
        for c, (a, more) in provisions.items()
    }
    write_files(stall, {"draft.yaml": f"{HEAD}  {json.dumps(said)}"})
    options = {"rules": wemrules.Rules(stall), **options}
    return wemrules.report(preview=stall / "draft.yaml", out=stall / "out.docx", **options)


def clause_paragraphs(path):
    return [x for x in docx.Document(path).paragraphs if "Clause" in x.style.name]


def spelt(run):
    return "".join({"tab": "\t", "br": "\n"}.get(x.tag.removeprefix(W), x.text or "") for x in run)


def resolved(paragraphs, dropped):
    """Accept All drops each `del`, and Reject All each `ins`, even that of a paragraph's end."""
    text = ""
    for element in (each._p for each in paragraphs):
        text += "".join(spelt(run) for run in element.iter(W + "r") if run.getparent().tag != W + dropped)
        text += "" if element.xpath(f"w:pPr/w:rPr/w:{dropped}") else "\n"
    return text


def marks(paragraph):
    forms = {W + "ins": "{{+{}+}}", W + "del": "[-{}-]"}
    return "".join(forms.get(x.getparent().tag, "{}").format(spelt(x)) for x in paragraph._p.iter(W + "r"))


@pytest.mark.slow
def test_reject_all_gives_the_old_text_and_accept_all_the_new(stall):
    chance = random.Random(29)
    words = ["the", "Market", "Day", "Owner", "Owner's", "of", "pay", "and/or", "é"]
    words += ["$2", "2.5%", "1.2.1(a)", "(if", "any)", "<b>", *"(),;&—"]

    def sentence():
        return "the" + "".join(chance.choice(["", " ", " ", " "]) + x for x in chance.choices(words, k=8))

    def edited(line):
        at, size = chance.randrange(4, len(line)), chance.choice([0, 1, 1, 7])
        return " ".join((line[:at] + chance.choice(["", " ", *words]) + line[at + size :]).split())

    provisions, old, new = {}, "", ""
    for clause in (f"2.1.{n}" for n in range(1, 151)):
        numbers = ["", "(a)", "i.", "ii.", "(aA)", "(b)", ""]
        rows = [
            (x, line, chance.choice([line, edited(line), sentence()]))
            for x in numbers
            for line in [sentence()]
        ]
        sides = [
            [(row[0], row[at]) for row in rows if chance.random() < 0.7 or row is rows[1]] for at in (1, 2)
        ]
        action = chance.choice(["insert", "insert", "insert", "repeal"])
        if action == "repeal":
            sides[1] = []
        elif chance.random() < 0.1:
            sides[0] = []
        texts = ["\n".join(" ".join(row).strip() for row in side) for side in sides]
        provisions[clause] = action, {k: x for k, x in zip(("text_before", "text"), texts, strict=True) if x}
        was, now = (
            f"{clause}\t" + "\n" * bool(side[0][0]) + "".join("\t".join(row).strip() + "\n" for row in side)
            if side
            else ""
            for side in sides
        )
        old, new = old + was, new + now
    paragraphs = clause_paragraphs(word_file(stall, provisions).path)
    assert resolved(paragraphs, "ins") == old
    assert resolved(paragraphs, "del") == new


def test_a_change_in_both_a_clause_and_its_part_is_set_out_once(stall):
    whole = {"text_before": "Pay:\n(a) rent;\n(b) tax.", "text": "Pay:\n(a) rent;\n(aA) levy;\n(b) more tax."}
    provisions = {
        "1.1.1": ("reword", whole),
        "1.1.1(aA)": ("insert", {"text": "levy;"}),
        "1.1.1(b)": ("reword", {"text_before": "tax.", "text": "more tax."}),
    }
    paragraphs = clause_paragraphs(word_file(stall, provisions).path)
    assert resolved(paragraphs, "ins") == "1.1.1\tPay:\n(a)\trent;\n(b)\ttax.\n"
    assert resolved(paragraphs, "del") == "1.1.1\tPay:\n(a)\trent;\n(aA)\tlevy;\n(b)\tmore tax.\n"


def test_a_formula_is_rejected_to_exactly_what_it_was(stall):
    formula = "sale(s: Shop, d: Day): $\n  where sold(s, d) = (weight(s, d) + 1 kg) * price(d)"
    path = word_file(stall, {"1.1.1(a)": ("replace", {"formula": formula})}).path
    code = [x for x in docx.Document(path).paragraphs if x.style.name == "Code"][:1]
    assert resolved(code, "del") == formula + "\n"
    assert resolved(code, "ins") == "sale(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * price(d)\n"


def test_parts_stand_in_legal_order_and_a_term_is_not_split(stall):
    text = "A Stall Owner pays:\n(a) rent, for:\ni. a stall;\n(b) the {} Fee;\nand nothing else."
    path = word_file(
        stall,
        {
            "1.4.1(c)": ("insert", {"text": "tax;"}),
            "1.4.1(aA)": ("insert", {"text": "the Levy;"}),
            "1.4.1(a)(ii)": ("insert", {"text": "a table;"}),
            "1.4.1": ("reword", {"text_before": text.format("Market"), "text": text.format("Warden")}),
        },
    ).path
    paragraphs = clause_paragraphs(path)
    assert list(map(marks, paragraphs)) == [
        "1.4.1\tA Stall Owner pays:",
        "(a)\trent, for:",
        "i.\ta stall;",
        "{+ii.\t+}{+a table;+}",
        "{+(aA)\t+}{+the Levy;+}",
        "(b)\tthe [-Market Fee-]{+Warden Fee+};",
        "{+(c)\t+}{+tax;+}",
        "and nothing else.",
    ]
    indents = [x.style.paragraph_format.left_indent for x in paragraphs]
    assert [sorted(set(indents)).index(x) for x in indents] == [0, 1, 2, 2, 1, 1, 1, 0]


def test_a_part_stands_under_the_lead_in_words_that_the_rules_hold(stall):
    earlier = "format: 1\nid: SR_1\ncommences: 2020-02-01\nprovisions:\n  1.4.1: " + json.dumps(
        {
            "action": "reword",
            "text": "Owners:\n(a) wash;\n(b) sweep:\ni. floors.",
            "summary": "S.",
            "evidence": "legible",
        }
    )
    rules = wemrules.Rules(stall, drafts=[write_files(stall, {"first.yaml": earlier}) / "first.yaml"])
    path = word_file(stall, {"1.4.1(b)(ii)": ("insert", {"text": "paths."})}, rules=rules).path
    assert resolved(clause_paragraphs(path), "del") == "1.4.1\tOwners:\n(b)\tsweep:\nii.\tpaths.\n"


def test_an_insertion_is_one_change_with_its_spaces(stall):
    texts = {"text_before": "A Stall pays rent.", "text": "A Covered Market Stall pays rent."}
    path = word_file(stall, {"1.4.1": ("reword", texts)}).path
    assert marks(clause_paragraphs(path)[0]) == "1.4.1\tA [-Stall-]{+Covered Market Stall+} pays rent."


def test_a_renumbering_is_tracked_in_the_number(stall):
    path = word_file(stall, {"1.4.1": ("renumber", {"to": "1.4.2", "text_before": "Stalls are swept."})}).path
    assert list(map(marks, clause_paragraphs(path))) == ["[-1.4.1-]{+1.4.2+}\tStalls are swept."]


def test_a_notice_keeps_its_own_marks_and_its_repeal_of_what_is_not_held(stall, rules):
    lines = [
        "AMENDING RULES SR_2 MADE ON 3 February 2020",
        "These Amending Rules commence at 2.30pm on 1 March 2020",
        "1.4.1. Stalls are ~~swept every day~~ <u>swept every week</u>, by:",
        "~~(a) the Owner.~~",
        "<u>(a) the Warden.</u>",
        "~~7.7.7. Dogs are kept out.~~",
    ]
    write_files(stall, {"notices/n.md": "\n\n".join(lines)})
    write_files(stall, {"draft.yaml": draft_from_notice(stall / "notices/n.md", rules=rules).text})
    noticed = wemrules.Rules(stall, notices=stall / "notices")
    path = wemrules.report(preview=stall / "draft.yaml", out=stall / "out.docx", rules=noticed).path
    assert list(map(marks, clause_paragraphs(path))) == [
        "1.4.1\tStalls are [-swept every day-]{+swept every week+}, by:",
        "[-(a)\t-][-the Owner.-]",
        "{+(a)\t+}{+the Warden.+}",
        "[-7.7.7\t-][-Dogs are kept out.-]",
    ]
    path = wemrules.report(preview=stall / "draft.yaml", out=stall / "alone.docx", rules=rules).path
    assert marks(clause_paragraphs(path)[-1]) == "[-7.7.7\t-][-Dogs are kept out.-]"


def test_a_draft_from_a_notice_carries_its_lead_in_words(stall, rules):
    lines = ["AMENDING RULES SR_2 MADE ON 3 February 2020", "1.1.1. Pay:", "<u>(c) a tip.</u>"]
    lines += ["7.7.7. Keep out:", "(a) dogs;", "<u>(aA) cats;</u>", "(b) rats."]
    notice = write_files(stall, {"n.md": "\n\n".join(lines)}) / "n.md"
    write_files(stall, {"draft.yaml": draft_from_notice(notice, rules=rules).text})
    path = wemrules.report(preview=stall / "draft.yaml", out=stall / "out.docx", rules=rules).path
    paragraphs = clause_paragraphs(path)
    assert resolved(paragraphs, "ins") == "1.1.1\tPay:\n7.7.7\tKeep out:\n(a)\tdogs;\n(b)\trats.\n"
    assert resolved(paragraphs, "del").endswith("(a)\tdogs;\n(aA)\tcats;\n(b)\trats.\n")


def test_a_repeal_of_what_is_not_held_needs_its_words_and_is_warned_of(stall):
    written = word_file(stall, {"7.7.7": ("repeal", {"text_before": "Dogs are kept out."})})
    assert [(x.code, x.clause) for x in written.diagnostics] == [("repeal-not-held", "7.7.7")]
    checked = wemrules.check(rules=wemrules.Rules(stall, drafts=[stall / "draft.yaml"]))
    previewed = wemrules.preview(stall / "draft.yaml", rules=wemrules.Rules(stall))
    for found in (checked, previewed):
        assert [(x.code, x.clause) for x in found.consequences] == [("repeal-not-held", "7.7.7")]
    assert not word_file(stall, {"1.3.1": ("repeal", {"text_before": "Scales are sealed."})}).diagnostics
    word_file(stall, {"7.7.7": ("repeal", {"text_before": "Dogs are kept out."})})
    (edition,) = wemrules.history("7.7.7", rules=wemrules.Rules(stall, drafts=[stall / "draft.yaml"]))
    assert edition.revision.action == "repeal"
    with pytest.raises(wemrules.WemrulesError, match="no such provision"):
        word_file(stall, {"7.7.7": ("repeal", {})})


def test_the_summaries_that_draft_makes_up_are_warned_of(stall, rules):
    notice = "AMENDING RULES SR_2 MADE ON 3 February 2020\n\n<u>1.5.1. Reasons are given.</u>"
    noticed = draft_from_notice(write_files(stall, {"n.md": notice}) / "n.md", rules=rules)
    for draft in (noticed, wemrules.draft(insert="1.5.1", rules=rules)):
        write_files(stall, {"draft.yaml": draft.text})
        written = wemrules.report(preview=stall / "draft.yaml", out=stall / "out.docx", rules=rules)
        assert ("placeholder-summary", "1.5.1") in [(x.code, x.clause) for x in written.diagnostics]
        assert any("placeholder" in x.text for x in docx.Document(written.path).paragraphs)


def test_it_is_ready_to_circulate(written):
    parts, file = zipfile.ZipFile(written), docx.Document(written)
    assert b"<w:trackRevisions/>" in parts.read("word/settings.xml")
    assert set(file.styles.element.xpath("//w:lang/@w:val")) == {"en-AU"}
    texts = [x.text for x in file.paragraphs]
    assert texts[texts.index("Schedule: formulas and effects") + 1].startswith("SR_2 replaces")
    assert not any("--" in text or "wemrules" in text for text in texts)
    assert all(any(x.text for x in column.cells[1:]) for table in file.tables for column in table.columns)


def test_options_are_set_out_in_turn_and_compared(stall, rules):
    for name, price in (("LOW", 3), ("HIGH", 5)):
        formula = f"price(d: Day): $/kg = {price} $/kg"
        entry = f"{{action: replace, summary: It is {price}., evidence: legible, formula: '{formula}'}}"
        write_files(stall, {f"{name}.yaml": f"format: 1\nid: {name}\nprovisions:\n  1.2.1: {entry}"})
    drafts = [stall / "LOW.yaml", stall / "HIGH.yaml"]
    path = wemrules.report(facts=stall / "facts", preview=drafts, out=stall / "o.docx", rules=rules).path
    assert [x[-8:] for x in resolved(clause_paragraphs(path), "del").splitlines()] == ["It is 3.", "It is 5."]
    file = docx.Document(path)
    # Two sales of 10 kg, at $1 and at $3 more than $2 a kilogram.
    assert [cell.text for cell in file.tables[0].rows[-1].cells][-2:] == ["+20.00", "+60.00"]
    assert not any("--" in x.text or x.text == "Each option in detail" for x in file.paragraphs)
