"""Notices that are worded, numbered or marked up in other ways than the rulebook declares."""

import pytest
import wemrules

OPENING = "IMO AMENDING RULES SYN_1 MADE ON 1 February 2012\nThese Amending Rules commence on 1 March 2012"
PRICE = "6.17.7. The price is ~~5~~ <u>6</u>."


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path, rules = tmp_path_factory.mktemp("unusual") / "n.md", wemrules.Rules()

    def read(*paragraphs, tail=""):
        path.write_text("\n\n".join([OPENING + tail, *paragraphs]), encoding="utf-8")
        return wemrules.read_notice(path, rules=rules)

    return read


@pytest.mark.parametrize(
    "tail", [", at 2.00pm", " at midnight", ", except clause 6.17.7, which comes later."]
)
def test_a_commencement_that_runs_on_is_not_taken(read, tail):
    notice = read(PRICE, tail=tail)
    assert notice.commences == "" and "does not say for certain when it commences" in notice.warnings[0]


@pytest.mark.parametrize(
    ("tail", "said"),
    [
        (". They cease on 1 July 2012.", "also speaks of 1 July 2012"),
        (" (2.00pm)", "also speaks of 2.00pm"),
        ("\n\nStrike out ~~all of it~~.", "marked before its first clause (line 4)"),
    ],
)
def test_what_else_the_opening_says_is_named(read, tail, said):
    (warning,) = read(PRICE, tail=tail).warnings
    assert said in warning


@pytest.mark.parametrize(
    "words",
    [
        "{~~50~>60~~}",
        "~~50~~ ++60++",
        '[50]{.deletion author="A"}[60]{.insertion author="A"}',
        "~~50~~[60]{.underline}",
        '<span style="text-decoration: line-through">50</span><u>60</u>',
        "5\u03360\u03366\u03320\u0332",
        "~~50~~<u>60</u>{>>Is this right?<<}<!-- Yes. -->",
    ],
)
def test_other_marks(read, words):
    (passage,) = read(f"6.17.7. It is {words} now.").passages
    assert (passage.old_words, passage.new_words, passage.doubts) == ("It is 50 now.", "It is 60 now.", ())


def test_arithmetic_is_no_mark_and_a_power_joins_no_figure(read):
    (passage,) = read("6.17.7. It is max[-5, x] ~~or~~ y[t-] 10<sup>3</sup>.").passages
    assert passage.new_words == "It is max[-5, x] y[t-] 10³."


def test_a_tag_runs_over_paragraphs(read):
    notice = read("<u>6.17.8. New:", "(a) first; and", "(b) second.</u>")
    assert [each.change for each in notice.passages] == ["inserted"] * 3


@pytest.mark.parametrize("words", ["<u>new", "~old~"])
def test_words_with_a_broken_mark_are_not_called_unchanged(read, words):
    assert read(PRICE, f"6.17.8. It is {words}.").passages[1].change == "unclear"


def test_numbers_in_a_table_or_in_italics(read):
    notice = read("| 6.17.7. | It is ~~5~~: |\n|---|---|\n| (a) | one; |", "*(b)* two.")
    assert [each.clause for each in notice.passages] == ["6.17.7", "6.17.7(a)", "6.17.7(b)"]


def test_numerals_in_brackets_are_not_taken_for_letters(read):
    notice = read("6.17.6. The sum of:", "(e) the product of:", "(i) ~~a~~ b; and", "(ii) c;", "(f) d.")
    assert [each.clause + "?" * (not each.is_placed) for each in notice.passages[1:]] == [
        *("6.17.6(e)", "6.17.6(e)?", "6.17.6(e)?", "6.17.6(f)")
    ]


@pytest.mark.parametrize(
    ("paragraph", "doubt"),
    [
        ("Clause 6.17.8. The cap is ~~5~~.", "another clause"),
        ("Delete clause 6.17.8.", "another clause"),
        ("6.17.8.1. The cap is ~~5~~.", "another clause"),
        ("a) one ~~more~~.", "seems to be numbered"),
        ("The following clauses commence on 1 July 2012", "a commencement of their own"),
        ("6.17.7. The price is ~~6~~ <u>7</u>.", "changed at line 4 too"),
    ],
)
def test_a_paragraph_that_may_not_belong_is_doubted(read, paragraph, doubt):
    assert doubt in " ".join(read(PRICE, paragraph).passages[-1].doubts)


def test_a_power_in_word_joins_no_figure(tmp_path):
    document = pytest.importorskip("docx").Document()
    paragraph = document.add_paragraph("6.17.7. It is 10")
    paragraph.add_run("3").font.superscript = True
    document.save(tmp_path / "n.docx")
    assert wemrules.read_notice(tmp_path / "n.docx").passages[0].new_words == "It is 10³"
