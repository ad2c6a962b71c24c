"""The published instruments, and files from other writers. None of them is part of the project."""

import re

import pytest
from support import SHARED, needs_shared, wemrules_command
from wemrules.analysis.amending.from_notice import draft_from_notice
from wemrules.notices.reading import read_notice

pytestmark = needs_shared
# The numbers at the head of a clause or section, model-labelled by reading each text. 5.1.1-4 is a run.
INSTRUMENTS = {
    "RC_2008_20": ("2008-11-24", "2011-10-01 08:00", "6.17.6 7.7.5D"),
    "RC_2008_38": ("2009-05-12", "2009-06-01 08:00", "3.11.8E 6.17.6"),
    "RC_2010_11": (
        "2011-04-08",
        "2011-07-01 08:00",
        """2.1.2 2.8.13 2.17.1 2.22.1 2.37.6-8 2.38.1-5 5.1 5.1.1-4 5.2 5.2.1-7 5.2A 5.2A.1-2 5.3 5.3.1-9 5.3A
        5.3A.1-4 5.4 5.4.1-14 5.5 5.5.1-4 5.6 5.6.1-3 5.7 5.7.1-2 5.8 5.8.1-8 5.9 5.9.1-3 6.17.6 7.1.1 7.6.1A
        7.6.6 7.13.1 9.12 9.12.1-2 9.14.1-2 9.18.3 9.24.3A 10.5.1""",
    ),
    "RC_2010_29": (
        "2011-06-17",
        "2011-10-01 08:00",
        """2.27.1 2.29.5C 2.29.5G 2.29.5H 2.29.5I 2.29.5J 2.29.5K 2.29.5L 2.29.5M 2.29.8A 2.29.8B 2.29.9A
        2.29.9B 2.29.9C 2.30.3 2.30.5 2.30B.2 2.30B.5 2.33.1 2.33.4 4.10.1 4.11.4 4.11.4A 4.18.2 4.25.1
        4.25.4E 4.25.4F 4.25.9 4.25.10 4.25A 4.25A.1-2 4.26.1B 4.26.3 4.26.3A 6.15.2 7.7.3 7.7.4 7.7.4A 7.7.10
        9.3.7 9.13.1 10.5.1""",
    ),
}


def instrument(name):
    return SHARED / "instruments" / f"{name}.txt"


def spelt_out(heads):
    for head in heads.split():
        run = re.fullmatch(r"(.*\.)(\d+)-(\d+)", head)
        yield from (f"{run[1]}{n}" for n in range(int(run[2]), int(run[3]) + 1)) if run else [head]


@pytest.mark.parametrize("name", INSTRUMENTS)
def test_an_instrument_gives_its_id_its_dates_and_every_clause_head(name):
    made, commences, heads = INSTRUMENTS[name]
    notice = read_notice(instrument(name))
    assert (notice.id, notice.made, notice.commences) == (name, made, commences)
    found = [x.clause for x in notice.passages if x.is_placed and re.fullmatch(r"\d[\w.]*", x.clause)]
    assert found == list(spelt_out(heads))
    assert notice.has_lost_markup and {x.new_words for x in notice.passages if x.change == "unchanged"} <= {
        "..."
    }


@pytest.mark.parametrize("name", INSTRUMENTS)
def test_an_instrument_starts_a_draft_under_its_own_id(name):
    started = draft_from_notice(instrument(name))
    assert f"\nid: {name}\n" in started.text and f"already have {name}" in started.warnings[-1]


def test_parts_that_follow_a_lost_page_are_put_under_no_clause():
    passages = {each.where: each for each in read_notice(instrument("RC_2010_29")).passages}
    # These are parts of 2.29.5B, 4.8.3, 4.26.1A, 6.12.1 and 6.17.6, whose heads are lost.
    assert [passages[f"line {n}"].clause for n in (21, 95, 163, 224, 250)] == [""] * 5


@pytest.mark.parametrize(
    ("name", "deleted", "inserted"),
    [
        ("track_changes_insertion.docx", [], ["two exciting"]),
        ("track_changes_deletion.docx", ["n excessively modified"], []),
        ("paragraph_insertion_deletion.docx", ["\n"], ["\n"]),
        ("inline_formatting.docx", ["strikethrough"], ["single underlines for emphasis"]),
        ("lists_level_override.docx", [], []),
        ("RP009-Deleted-Table-Row.docx", ["4"], []),
        ("RP013-Deleted-Math-Control-Char.docx", ["2"], []),
        ("RP014-Inserted-Math-Control-Char.docx", [], ["2"]),
        ("RP021-Inserted-Numbering-Properties.docx", [], ["1."]),
        ("RP023-NumberingChange.docx", [], ["1."]),  # it had a bullet
        ("types-of-type.pdf", ["strikeout text"], ["Underlined text"]),
    ],
)
def test_files_from_other_writers_give_their_changes(name, deleted, inserted):
    pytest.importorskip("docx" if name.endswith("docx") else "pdfplumber")
    passages = read_notice(SHARED / "marked-up" / name).passages
    assert [words for each in passages for words in each.deleted] == deleted
    assert [words for each in passages for words in each.inserted] == inserted


def test_a_moved_paragraph_is_inserted_and_deleted_and_a_restarted_list_counts_on():
    pytest.importorskip("docx")
    moved = read_notice(SHARED / "marked-up" / "track_changes_move.docx").passages
    assert [each.change for each in moved] == ["unchanged", "inserted", "unchanged", "deleted"]
    assert moved[1].new_words == moved[3].old_words != ""
    listed = read_notice(SHARED / "marked-up" / "lists_level_override.docx").passages
    assert [x.new_words[:2] for x in listed if x.new_words[0].isdigit()] == [
        "1.",
        "2.",
        "3.",
        "4.",
        "5.",
        "6.",
    ]


def test_unnumbered_words_are_doubted_once_for_their_number():
    asked = "history", "6.17.6(d)(i)", "--notices", SHARED / "instruments"
    shown = wemrules_command(*asked).stdout
    assert "unnumbered words that may be it" in shown and "is lost; it is within" not in shown
