"""Whatever a notice holds is read or reported. All of these notices are synthetic."""

import random

import pytest
import wemrules
from notice_files import HEADING, W, needs_office, rule, saved_by_office, text, write_pdf
from support import wemrules_command, write_files
from wemrules.notices.symbols import from_symbol_font

docx = pytest.importorskip("docx")
pytest.importorskip("pdfplumber")
M = 'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
STRUCK, UNDERLINED = "<w:strike/>", '<w:u w:val="single"/>'
RAISED, LOWERED = (f'<w:vertAlign w:val="{each}script"/>' for each in ("super", "sub"))


def run(words, look=""):
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{words}</w:t></w:r>'


def element(tag, *children):
    return f"<{tag}>{''.join(children)}</{tag.split()[0]}>"


def math(words, mark=""):
    return element("m:r", element(f"w:{mark}", element("m:t", words)) if mark else element("m:t", words))


def layout(name, settings="", **parts):
    inner = (element(f"m:{part}", words) for part, words in parts.items())
    return element("m:oMath", element(f"m:{name}", element(f"m:{name}Pr", settings), *inner))


def field(code, result=""):
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{x}"/></w:r>' for x in ("begin", "separate", "end")
    )
    return (
        begin
        + element("w:r", element("w:instrText", code))
        + (separate + run(result) if result else "")
        + end
    )


def paragraph(*runs, own=""):
    return element("w:p", element("w:pPr", own), *runs)


def row(*cells, own=""):
    return element("w:tr", element("w:trPr", own), *(element("w:tc", paragraph(run(x))) for x in cells))


def listed(depth, more=""):
    return f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="90"/>{more}</w:numPr>'


OPENING = [paragraph(run(each)) for each in HEADING] + [
    paragraph(run("1.1.1. Pay "), run("it", STRUCK), run("."))
]


def write_blocks(path, blocks):
    file = docx.Document()
    file.styles.add_style("Hyperlink", docx.enum.style.WD_STYLE_TYPE.CHARACTER).font.underline = True
    levels = (
        f'<w:lvl w:ilvl="{at}"><w:start w:val="1"/>'
        f'<w:numFmt w:val="{form}"/><w:lvlText w:val="{shown}"/></w:lvl>'
        for at, (form, shown) in enumerate([("lowerLetter", "(%1)"), ("lowerRoman", "%2.")])
    )
    numbering = file.part.numbering_part.element
    numbering.insert(0, docx.oxml.parse_xml(element(f'w:abstractNum {W} w:abstractNumId="90"', *levels)))
    numbering.append(docx.oxml.parse_xml(f'<w:num {W} w:numId="90"><w:abstractNumId w:val="90"/></w:num>'))
    for block in list(docx.oxml.parse_xml(element(f"w:body {W} {M}", *blocks))):
        file.element.body.sectPr.addprevious(block)
    file.save(path)
    return path


@pytest.fixture
def word(tmp_path, rules):
    def read(*blocks):
        return wemrules.read_notice(
            write_blocks(tmp_path / "n.docx", [*OPENING, *blocks]), rules=rules
        ).passages[1:]

    return read


UNDERSTOOD = [
    (element("m:oMath", math("R="), math("0.2", "del"), math("0.7", "ins")), "R=0.2", "R=0.7"),
    (layout("f", num=math("a") + math("+b", "ins"), den=math("12")), "(a)/(12)", "(a+b)/(12)"),
    (layout("f", "<m:ctrlPr><w:ins/></m:ctrlPr>", num=math("a"), den=math("2", "ins")), "a", "(a)/(2)"),
    (layout("sSup", e=math("r"), sup=math("2", "del") + math("3", "ins")), "r²", "r³"),
    (layout("sSub", e=math("P"), sub=math("t") + math("-1", "del")), "P_(t-1)", "P_(t)"),
    (
        layout("nary", '<m:chr m:val="∑"/>', sub=math("t"), sup="", e=math("Q", "del") + math("P", "ins")),
        "∑_(t)(Q)",
        "∑_(t)(P)",
    ),
    (run("x") + element("w:ins", run("n", RAISED)), "x", "x^(n)"),
    (run("P") + run("peak", LOWERED + STRUCK), "P_(peak)", "P"),
    (run("1") + run("st", RAISED) + run("!", STRUCK), "1st!", "1st"),
    (run("\uf0b3 \xb4", '<w:rFonts w:ascii="Symbol"/>' + UNDERLINED), "", "≥ \u00d7"),
    ('<w:del><w:r><w:sym w:font="Symbol" w:char="F0A3"/></w:r></w:del>', "≤", ""),
    (element("w:ins", field(" REF _Ref1 \\r \\h ", "1.4.1")), "", "1.4.1"),
    ("<w:r><w:delText>not</w:delText></w:r>", "not", ""),
    (run("a", "<w:del/>") + run("b", "<w:ins/>"), "a", "b"),
    (layout("d", f"<m:ctrlPr><w:rPr>{STRUCK}</w:rPr></m:ctrlPr>", e=math("x+1")), "(x+1)", "x+1"),
    (layout("d", "<m:ctrlPr><w:ins><w:del/></w:ins></m:ctrlPr>", e=math("x") + math("y", "ins")), "x", "xy"),
    (run("\xb3", '<w:rFonts w:hAnsi="Symbol"/>' + UNDERLINED), "", "≥"),
]
NOT_UNDERSTOOD = [
    field(" EQ \\f(a,12) "),
    field(" REF _Ref1 "),
    layout("rad", deg=math("3"), e=math("x")),
    layout("acc", e=math("x")),
    run("x", "<w:vanish/>"),
    run("2", '<w:position w:val="8"/>'),
    run("a", '<w:rFonts w:ascii="Wingdings"/>'),
    run("\uf0b3"),
    run("2", f"<w:rPrChange><w:rPr>{RAISED}</w:rPr></w:rPrChange>"),
    element("w:hyperlink", run("site", UNDERLINED + '<w:color w:val="1155CC"/>')),
    *(f"<w:r><w:{name}/></w:r>" for name in ("drawing", "object", "commentReference", "ruby", "invented")),
    "<w:invented/>",
    run("1") + element("w:del", run(" ")) + run("5"),
    run("not", '<w:color w:val="FFFFFF"/>'),
    element("w:r", element("w:instrText", "EQ \\f(a,12)")),
    layout("sSup", "<m:ctrlPr><w:ins/></m:ctrlPr>", e=math("x"), sup=math("2")),
    field(" REF a ", "it").replace("</w:instrText>", "</w:instrText><w:delInstrText>b</w:delInstrText>"),
    field(" HYPERLINK a ", "@").replace(run("@"), run("site", UNDERLINED + '<w:color w:val="0000FF"/>')),
]


@pytest.mark.parametrize(("xml", "old", "new"), UNDERSTOOD)
def test_what_is_common_in_formulas_is_read_from_word(word, xml, old, new):
    (passage,) = word(paragraph(run("1.2.1. Is "), xml))
    assert (passage.old_words, passage.new_words) == (f"Is {old}".strip(), f"Is {new}".strip())
    assert (passage.change, passage.doubts) == ("amended", ())


@pytest.mark.parametrize("xml", NOT_UNDERSTOOD)
def test_anything_else_in_word_makes_its_passage_unclear(word, xml):
    (passage,) = word(paragraph(run("1.2.1. It is:")), paragraph(xml))
    assert passage.change == "unclear" and passage.doubts


@pytest.mark.parametrize(
    ("before", "after", "change", "old"),
    [
        (run(" under "), run(" only"), "unchanged", "Pay under 1.4.1 only"),
        (run(" under ", UNDERLINED), run(" only", UNDERLINED), "amended", "Pay"),
        (run(" under ", UNDERLINED), run("."), "unclear", "Pay 1.4.1."),
        (element("w:ins", run(" under ")), run("."), "amended", "Pay 1.4.1."),
    ],
)
def test_a_link_is_inserted_if_the_underlined_words_around_it_are(word, before, after, change, old):
    link = element("w:hyperlink", run("1.4.1", '<w:rStyle w:val="Hyperlink"/>'))
    (passage,) = word(paragraph(run("1.2.1. Pay"), before, link, after))
    assert (passage.change, passage.old_words.replace("Pay1", "Pay 1")) == (change, old)


@pytest.mark.parametrize(
    "own",
    ['<w:ind w:left="1440"/><w:pPrChange><w:pPr/></w:pPrChange>', listed(0) + f"<w:rPr>{STRUCK}</w:rPr>"],
    ids=["indent", "struck number"],
)
def test_a_mark_on_the_paragraph_itself_may_move_its_words(word, own):
    assert word(paragraph(run("1.2.1. Pay:")), paragraph(run("less tax."), own=own))[-1].change == "unclear"


def test_the_symbol_font_has_each_sign_at_its_code():
    assert from_symbol_font("\x53\x61\x70\x7e\xa5\xb1\xb8\xd6\xe5\xf2") == "Σ\u03b1π\u223c∞±÷√∑∫"


def test_rows_are_tracked_and_a_figure_in_a_table_heads_nothing(word):
    rows = row("1.25", "Peak"), row("Day", "$2", own="<w:del/>"), row("Night", "$1", own="<w:ins/>")
    (passage,) = word(paragraph(run("1.2.1. The rates are")), element("w:tbl", *rows))
    assert (passage.deleted, passage.inserted) == (("Day $2",), ("Night $1",))


def test_a_clause_may_begin_after_a_line_break(word):
    found = word(paragraph(run("1.2.1. Pay."), "<w:r><w:br/></w:r>", run("1.2.2. Rest"), run(" now", STRUCK)))
    assert [(x.clause, x.change) for x in found] == [("1.2.1", "unchanged"), ("1.2.2", "amended")]


@pytest.mark.parametrize(
    ("first", "second", "numbers"),
    [
        (
            listed(0),
            listed(1) + f"<w:pPrChange><w:pPr>{listed(0)}</w:pPr></w:pPrChange>",
            ["(a)", "(b)i.", "(c)(b)"],
        ),
        (listed(0) + "<w:rPr><w:ins/></w:rPr>", listed(0), ["(a)", "(b)", "(b)(c)"]),
        (listed(0) + "<w:rPr><w:del/></w:rPr>", listed(0), ["(a)", "(b)", "(c)(b)"]),
        (listed(0), listed(0, "<w:ins/>"), ["(a)", "(b)", "(b)(c)"]),
    ],
    ids=["demoted", "split", "joined", "numbered"],
)
def test_tracked_changes_of_numbering(word, first, second, numbers):
    parts = (paragraph(run("a fee;"), own=own) for own in (first, second, listed(0)))
    found = word(paragraph(run("1.2.1. Pay:")), *parts)[1:]
    assert [x.old_number + x.number for x in found] == numbers
    assert "unchanged" not in [x.change for x in found[1:]]


TOP = text(720, HEADING[0]) + text(700, HEADING[1]) + text(660, "1.1.1. Pay it.") + rule(663, 11, 13)
LINE = text(600, "1.2.1. Pay ten six")


def annotation(subtype, first, stop, more=""):
    return f"<</Subtype/{subtype}/Rect[{60 + 6 * first} 597 {60 + 6 * stop} 609]{more}>>"


@pytest.fixture
def pdf(tmp_path, rules):
    def read(*pages, entries=""):
        path = write_pdf(tmp_path / "n.pdf", TOP + pages[0], *pages[1:], entries=entries)
        return wemrules.read_notice(path, rules=rules)

    return read


@pytest.mark.parametrize(
    ("drawn", "links", "old", "new"),
    [
        (
            text(604.3, "23", 6, 168) + "168 606 m 171.6 606 l S 171.6 603.7 m 175.2 603.7 l S",
            "",
            "six²",
            "six³",
        ),
        (text(599, "pk", 6, 168) + "168 600.6 m 175.2 600.6 l S", "", "six_(pk)", "six"),
        (text(604.3, "2", 6, 168) + rule(603, 15, 19), "", "six²", ""),
        (text(600, " " * 8, x=168) + rule(599, 15, 26), "", "", "six"),
        (text(600, " am", x=168) + rule(599, 15, 21), annotation("Link", 19, 21), "", "six am"),
        (
            "0 0 1 rg " + text(600, " am", x=168) + rule(599, 19, 21),
            annotation("Link", 19, 21),
            "six am",
            "six am",
        ),
    ],
    ids=["power", "subscript", "struck whole", "spaces", "inserted link", "plain link"],
)
def test_what_is_common_in_formulas_is_read_from_a_pdf(pdf, drawn, links, old, new):
    passage = pdf(LINE + drawn, entries=f"/Annots[{links}]").passages[1]
    assert (passage.old_words, passage.new_words) == (f"Pay ten {old}".strip(), f"Pay ten {new}".strip())
    assert not passage.doubts


@pytest.mark.parametrize(
    ("drawn", "annotations"),
    [
        (text(606.5, "Fee", x=180) + "178 604 m 200 604 l S " + text(592, "12", x=183), ""),
        (text(604, "2", 6, 168) + text(598, "t", 6, 168), ""),
        (text(600, "Deleted: two", 7, 480), ""),
        ("126 598 m 144 608 l S", ""),
        ("126 601 18 4 re f", ""),
        (rule(601, 11, 14), ""),
        (text(600, "two", x=126), ""),
        (text(600, "   one", x=168) + "172 603 m 182 603 l S", ""),
        (rule(599, 15, 40), ""),
        ("q 20 0 0 12 180 598 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q", ""),
        ("1 g " + text(600, "hidden", x=180), ""),
        (rule(599, 15, 18), annotation("Link", 15, 18)),
        *(("", annotation(each, 11, 14)) for each in ("Caret", "FreeText", "Squiggly", "Ink")),
        ("", annotation("Highlight", 11, 14, "/Contents(Make it nine)")),
    ],
)
def test_anything_else_in_a_pdf_makes_its_passage_unclear(pdf, drawn, annotations):
    first, passage = pdf(LINE + drawn, entries=f"/Annots[{annotations}]").passages
    assert (first.change, passage.change) == ("amended", "unclear")
    assert passage.doubts and not passage.inserted and "Deleted" not in passage.new_words


@pytest.mark.parametrize(
    ("turn", "matrix", "box"),
    [
        (90, "0 1 -1 0 600 0", "291 126 303 144"),
        (180, "-1 0 0 -1 600 800", "456 491 474 503"),
        (270, "0 -1 1 0 0 800", "297 656 309 674"),
    ],
)
def test_annotations_turn_with_their_page(tmp_path, rules, turn, matrix, box):
    entries = f"/Rotate {turn}/Annots[<</Subtype/StrikeOut/Rect[{box}]>>]"
    path = write_pdf(tmp_path / "n.pdf", f"{matrix} cm " + text(300, "1.2.1. Pay ten six"), entries=entries)
    assert wemrules.read_notice(path, rules=rules).passages[0].deleted == ("ten",)


def test_a_change_bar_beside_unmarked_words_is_doubted(pdf):
    bar = "40 557 m 40 569 l S " + LINE + text(560, "1.2.2. Pay two")
    assert [pdf(bar + mark).passages[2].change for mark in ("", rule(563, 11, 14))] == ["unclear", "amended"]


def test_a_figure_that_ends_a_page_is_not_taken_for_its_number(pdf):
    found = pdf(LINE + text(114, "at a rate of") + text(100, "25"), text(700, "dollars.")).passages[1]
    assert found.new_words.endswith("a rate of 25 dollars.") and found.doubts


def test_inserted_words_that_recur_at_the_top_of_a_page_are_kept(pdf):
    again = text(750, "unless waived.") + rule(749, 0, 14)
    found = pdf(LINE, again + text(700, "1.2.2. Pay two"), again).passages[1:]
    assert [x.inserted for x in found] == [("unless waived.",)] * 2 and all(x.doubts for x in found)


@pytest.mark.slow
def test_whatever_is_added_to_a_word_file_the_reading_changes_or_a_doubt_appears(tmp_path, rules):
    chance, path = random.Random(29), tmp_path / "n.docx"
    lines = [*HEADING, "These are amended:", "1.1.1. Pay:", "(a) rent; and", "...", "(c) tax.", "Stall Fees"]
    lines += ["1.2.1. Rest.", "Glossary", "Market Day: A day."]

    def read(at=0, addition="", is_apart=False):
        blocks = [paragraph(run(x), run(" Now.", STRUCK) * (x == "1.2.1. Rest.")) for x in lines]
        blocks[at] = (
            blocks[at] + paragraph(addition)
            if is_apart
            else blocks[at].replace("</w:p>", addition + "</w:p>")
        )
        return wemrules.read_notice(write_blocks(path, blocks), rules=rules).to_dict()

    before = read()
    for addition in [
        *(each[0] for each in UNDERSTOOD),
        *NOT_UNDERSTOOD,
        run(" or 5"),
        run("x", UNDERLINED),
    ] * 2:
        place = chance.randrange(len(lines)), addition, chance.random() < 0.5
        assert read(*place) != before, place


@pytest.mark.slow
def test_whatever_is_added_to_a_pdf_the_reading_changes_or_a_doubt_appears(pdf):
    chance = random.Random(29)
    page = LINE + text(586, "days after it.") + text(560, "1.2.2. Rest.")
    before = pdf(page).to_dict()
    for _ in range(150):
        x, y = chance.uniform(30, 300), chance.choice([chance.uniform(20, 780), chance.uniform(555, 612)])
        right, top = x + chance.uniform(8, 200), y + chance.uniform(3, 30)
        drawn = [
            f"{x} {y} m {right} {y} l S",
            f"{x} {y} m {x} {top} l S",
            f"{x} {y} m {right} {top} l S",
            f"{x} {y} {right - x} {top - y} re {chance.choice('Sf')}",
            f"{x} {y} m {x} {top} {right} {top} {right} {y} c S",
            f"q 20 0 0 12 {x} {y} cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q",
            text(y, chance.choice(["7", "Not", "or more."]), chance.choice([6, 10]), x),
            f"BT /F 10 Tf 0.7 0.7 -0.7 0.7 {x} {y} Tm (Draft) Tj ET",
        ]
        notes = [
            f"/Annots[<</Subtype/{each}/Rect[{x} {y} {right} {top}]>>]" for each in ("StrikeOut", "Text")
        ]
        more, entries = chance.choice([*((each, "") for each in drawn), *(("", each) for each in notes)])
        assert pdf(page + more, entries=entries).to_dict() != before, (more, entries)


def test_whatever_is_added_to_a_text_the_reading_changes_or_a_doubt_appears(tmp_path, rules):
    chance, path = random.Random(29), tmp_path / "n.md"
    words = "\n\n".join(
        [*HEADING, "1.1.1. Pay ~~it~~:", "(a) rent.", "...", "Glossary", "Market Day: A day."]
    )
    additions = [
        "5",
        "~~a~~",
        "<u>b</u>",
        "<u>",
        "{++",
        "<sub>t</sub>",
        "![](a.png)",
        "<!-- no -->",
        "\uf0b3",
    ]
    additions += ['<span class="gone">', "\n\nDelete clause 1.3.1.\n\n", "\n\nOmit the last clause.\n\n"]

    def read(whole):
        path.write_text(whole, encoding="utf-8")
        return wemrules.read_notice(path, rules=rules).to_dict()

    before = read(words)
    for _ in range(200):
        at, addition = chance.randrange(len(words) + 1), chance.choice(additions)
        assert read(words[:at] + addition + words[at:]) != before, (at, addition)


@pytest.mark.parametrize(
    ("paragraphs", "said"),
    [
        (["Clause 1.1.1. Pay <u>more</u>.", "1.2.1. Pay ~~it~~."], "marked before its first clause"),
        (
            ["1.2.1. Pay ~~it~~.", "Glossary", "Site: A site.", "<u>Peak (kW): A rate.</u>"],
            "may define a term",
        ),
        (["<u>Rate = 5</u>", "1.2.1. Pay ~~it~~."], "marked before its first clause"),
        (["Clause 1.3.1 shall no longer apply.", "1.2.1. Pay ~~it~~."], "may change one"),
        (["1.2.1. Pay ~~it~~.[^1]"], "not understood"),
        (["1.2.1. Pay ~~it~~.", "8.8.8. Pay ![](sum.png)."], "a picture"),
        (["1.2.1. Pay ~~it~~. <!-- or not -->"], "has comments"),
    ],
)
def test_a_doubt_reaches_draft_check_and_strict(stall, paragraphs, said):
    entry = "{1.2.1: {action: reword, summary: Paid., evidence: legible}}"
    amendment = (
        f"format: 1\nid: SR_2020_01\nmade: 2020-02-03\ncommences: 2020-03-01 14:30\nprovisions: {entry}"
    )
    write_files(stall, {"notices/n.md": "\n\n".join([*HEADING, *paragraphs])})
    options = "--rulebook", stall, "--strict"
    for command in (["notice"], ["draft", "--notice"]):
        result = wemrules_command(*command, stall / "notices/n.md", *options)
        assert result.exit_code == 1 and said in " ".join(
            (result.stdout + result.stderr).replace("#", "").split()
        )
    write_files(stall, {"amendments/SR.yaml": amendment})
    checked = wemrules_command("check", "--no-solver", "--notices", stall / "notices", *options)
    assert checked.exit_code == 1 and "not compared" in checked.stdout


@pytest.mark.slow
@needs_office
def test_an_ordinary_notice_printed_by_libreoffice_draws_no_doubt(tmp_path, rules):
    borders = (
        f'<w:{x} w:val="single" w:sz="4"/>' for x in ("top", "left", "bottom", "right", "insideH", "insideV")
    )
    grid = element("w:tblPr", element("w:tblBorders", *borders)) + element(
        "w:tblGrid", '<w:gridCol w:w="2000"/>' * 2
    )
    long = "The Warden keeps a note of each stall that is open, and shows it to any Owner. " * 6
    tight = '<w:spacing w:line="240" w:lineRule="auto"/><w:jc w:val="both"/>'
    blocks = [
        *OPENING,
        paragraph(run("1.2.1. The rates are:")),
        element("w:tbl", grid, row("Band", "Rate"), row("1.25", "Peak.")),
    ]
    for at in range(1, 13):
        price = run("P") + run("peak", LOWERED + STRUCK) + run("t", LOWERED + UNDERLINED) + run("2", RAISED)
        blocks.append(
            paragraph(run(f"2.1.{at}. {long}"), price, run(f" {long}".rstrip(), UNDERLINED), own=tight)
        )
    source = write_blocks(tmp_path / "n.docx", blocks)
    (printed,) = saved_by_office([source], "pdf", tmp_path / "saved")
    found, expected = (wemrules.read_notice(path, rules=rules) for path in (printed, source))
    assert found.warnings == () and [x.doubts for x in found.passages] == [()] * 14
    assert [(x.old_words, x.new_words) for x in found.passages] == [
        (x.old_words, x.new_words) for x in expected.passages
    ]
