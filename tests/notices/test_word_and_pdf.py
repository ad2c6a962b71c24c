import zipfile

import pytest
import wemrules
from notice_files import needs_office, rule, saved_by_office, text, write_markdown, write_pdf, write_word
from wemrules.analysis.amending.from_notice import draft_from_notice
from wemrules.notices import limits, reading
from wemrules.notices.reading import read_notice

docx = pytest.importorskip("docx")
pytest.importorskip("pdfplumber")


@pytest.mark.parametrize("tracked", [False, True])
def test_word_gives_the_same_draft_as_markdown(tmp_path, rules, tracked):
    expected = draft_from_notice(write_markdown(tmp_path / "n.md"), rules=rules)
    assert draft_from_notice(write_word(tmp_path / "n.docx", tracked=tracked), rules=rules) == expected


@pytest.mark.slow
@needs_office
def test_a_notice_saved_by_libreoffice_as_word_and_as_pdf_gives_the_same_draft(tmp_path, rules):
    expected = draft_from_notice(write_markdown(tmp_path / "n.md"), rules=rules)
    sources = [write_word(tmp_path / "formatted.docx"), write_word(tmp_path / "tracked.docx", tracked=True)]
    saved = [
        path for suffix in ("docx", "pdf") for path in saved_by_office(sources, suffix, tmp_path / "saved")
    ]
    assert [draft_from_notice(path, rules=rules) for path in saved] == [expected] * 4
    filler, last = (
        x for x in read_notice(saved[2], rules=rules).passages if x.clause in ("1.2.2", "Market Day")
    )
    assert (filler.where, last.where) == ("page 1", "page 2") and "Stall Rules" not in filler.new_words


def test_tracked_paragraphs_move_the_automatic_numbers_after_them(tmp_path, rules):
    parts = ["{+a fee;+}", "rent;", "[-a tip;-]", "[-a gift;-]", "a bonus."]
    path = write_word(
        tmp_path / "n.docx", [("1.1.1.", None, "Pay:"), *(("", 0, x) for x in parts)], tracked=True
    )
    assert [(x.old_number, x.number, x.change) for x in read_notice(path, rules=rules).passages[1:]] == [
        ("", "(a)", "inserted"),
        ("(a)", "(b)", "amended"),
        ("", "(b)", "deleted"),
        ("", "(c)", "deleted"),
        ("(d)", "(c)", "amended"),
    ]


def test_word_tables_links_and_hidden_text(tmp_path, rules):
    file = docx.Document()
    file.styles.add_style("Hyperlink", 2).font.underline = True
    file.styles.add_style("Gone", 2).font.strike = True
    number, words = file.add_table(1, 2).rows[0].cells
    number.text = "1.1.1."
    for said, style in (("See ", None), ("the site", "Hyperlink"), (" daily", "Gone"), (".", None)):
        words.paragraphs[0].add_run(said, style)
    words.paragraphs[0].add_run("secret").font.hidden = True
    file.save(tmp_path / "n.docx")
    (passage,) = read_notice(tmp_path / "n.docx", rules=rules).passages
    assert (passage.clause, passage.old_words, passage.new_words) == (
        "1.1.1",
        "See the site daily.",
        "See the site.",
    )
    assert "hidden text" in passage.doubts[0]


def test_in_a_pdf_a_border_a_highlight_and_a_running_head_are_not_changes(tmp_path, rules):
    first = text(700, "1.1.1. Pay old new fees to the") + rule(703, 11, 14) + rule(698.5, 15, 18)
    first += "174 697 24 12 re f\n" + text(770, "Stall Gazette") + text(30, "Page 1 of 2")
    second = text(770, "Stall Gazette") + text(700, "Warden.") + rule(698.5, 0, 80) + text(30, "Page 2 of 2")
    notice = read_notice(write_pdf(tmp_path / "n.pdf", first, second), rules=rules)
    (passage,) = notice.passages
    assert (passage.old_words, passage.new_words) == (
        "Pay old fees to the Warden.",
        "Pay new fees to the Warden.",
    )
    assert "Stall Gazette" in notice.left_out[0]


def test_a_footnote_is_not_read_as_part_of_a_clause(tmp_path, rules):
    page = text(700, "1.1.1. Pay $5") + text(704, "1", 6, 138) + rule(703, 7, 10) + text(680, "1.1.2. Rest.")
    page += rule(100, 0, 20) + text(88, "1 A note.", 8)
    notice = read_notice(write_pdf(tmp_path / "n.pdf", page), rules=rules)
    assert [each.old_words for each in notice.passages] == ["Pay $5", "Rest."]
    assert any("page 1 has a footnote" in each for each in notice.warnings)


def refusal_of(path):
    with pytest.raises(wemrules.WemrulesError) as raised:
        read_notice(path)
    return str(raised.value)


def test_a_scan_and_damaged_or_oversized_pdfs_are_refused(tmp_path):
    path = tmp_path / "n.pdf"
    assert "may be a scan" in refusal_of(write_pdf(path, "0 0 600 800 re f"))
    assert "limit of 400 pages" in refusal_of(write_pdf(path, *[""] * (limits.PDF_PAGES + 1)))
    assert "unpacks to more" in refusal_of(write_pdf(path, " " * (limits.PDF_PAGE_BYTES + 1), packed=True))
    path.write_bytes(write_pdf(path, text(700, "1.1.1. Pay.")).read_bytes()[:-40])
    assert "cut short" in refusal_of(path)
    path.write_bytes(b"%PDF-1.4\nnothing\n%%EOF")
    assert "damaged" in refusal_of(path)


def test_damaged_or_oversized_word_files_are_refused(tmp_path):
    path = write_word(tmp_path / "n.docx")
    path.write_bytes(path.read_bytes()[:5000])
    assert "damaged" in refusal_of(path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", " " * (limits.WORD_XML_BYTES + 1))
    assert "too large" in refusal_of(path)
    with path.open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert "larger than the limit" in refusal_of(path)


def test_without_the_extra_text_is_read_and_word_says_what_to_install(tmp_path, rules, monkeypatch):
    monkeypatch.setattr(reading, "find_spec", lambda name: None)
    assert read_notice(write_markdown(tmp_path / "n.md"), rules=rules).id == "SR_2020_01"
    assert '".[notices]"' in refusal_of(write_word(tmp_path / "n.docx"))


def test_in_a_pdf_a_number_that_follows_a_full_line_heads_nothing(tmp_path, rules):
    page = text(700, "1.1.1. Pay the amount that is set under") + text(688, "2.2.2. That is all.")
    page += text(668, "1.2 [Blank]") + rule(703, 7, 10)
    notice = read_notice(write_pdf(tmp_path / "n.pdf", page), rules=rules)
    assert [each.clause for each in notice.passages] == ["1.1.1", "1.2"]
