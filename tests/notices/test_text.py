import json

import pytest
import wemrules
from notice_files import HEADING, write_markdown
from support import wemrules_command, write_files
from wemrules.notices import limits
from wemrules.notices.reading import read_notice
from wemrules.runtime.warning_codes import warning_codes


@pytest.fixture
def read(tmp_path, rules):
    def read(body, heading=HEADING):
        (tmp_path / "n.md").write_text("\n".join([*heading, "", body]), encoding="utf-8")
        return read_notice(tmp_path / "n.md", rules=rules)

    return read


def placed(notice):
    return [each.clause + "?" * (not each.is_placed) for each in notice.passages]


def test_a_notice_gives_its_heading_and_each_clause_with_its_line(tmp_path, rules):
    notice = read_notice(write_markdown(tmp_path / "n.md"), rules=rules)
    assert (notice.id, notice.made, notice.commences) == ("SR_2020_01", "2020-02-03", "2020-03-01 14:30")
    assert [(x.clause, x.change) for x in notice.passages if x.change != "unchanged"] == [
        ("1.1.1(b)", "amended"),
        ("1.1.1(b)(i)", "inserted"),
        ("1.1.1(b)(ii)", "inserted"),
        ("1.2.1", "amended"),
        ("1.3.1", "deleted"),
        ("1.5.1", "inserted"),
        ("Market Day", "amended"),
    ]
    price = notice.passages[5]
    assert (price.deleted, price.inserted, price.where) == (("$2",), ("$3",), "line 15")
    assert notice.cited == ("9.9.9",) and notice.warnings == ()


@pytest.mark.parametrize(
    "marks",
    [
        "~~a b~~ <u>c</u>",
        "<del>a\nb</del> <INS>c</INS>",
        "[-a b-] {+c+}",
        "{--a b--} {++c++}",
        "<s>a</s> <s>b</s> <u>c</u>",
    ],
)
def test_each_way_of_marking_text(read, marks):
    (passage,) = read(f"1.1.1. Pay {marks}.").passages
    assert (passage.old_words, passage.new_words) == ("Pay a b.", "Pay c.")


@pytest.mark.parametrize(
    "wrapped",
    [
        "as in clause\n2.2.2. The rest follows.",
        "as in clauses 2.2.1 and\n\n2.2.2. The rest follows.",
        "as in\n2.2.2 of these rules.",
        "no more than\n1.5 MW in all.",
        "as in paragraphs (a) and\n(b) of that clause.",
        "on a day before the year\n12. That is all.",
    ],
)
def test_a_number_that_happens_to_begin_a_line_heads_nothing(read, wrapped):
    assert placed(read(f"1.1.1. Pay ~~it~~ {wrapped}")) == ["1.1.1"]


def test_a_lost_number_is_not_guessed(read):
    notice = read("1.1.1. Pay ~~it~~:\n- (a) the sum of:\n- a fee, for:\n- 1. rent; and\n- ii. a tip.")
    assert placed(notice) == ["1.1.1", "1.1.1(a)", "1.1.1(a)?", "1.1.1(a)?", "1.1.1(a)(ii)"]
    assert "number is lost" in notice.passages[2].doubts[0]


def test_parts_after_a_gap_are_not_given_to_the_clause_before_it(read):
    notice = read("1.1.1. Pay ~~it~~ to the\n\n(d) fees; and\n\n(e) tips.\n\n1.1.3. Rest:\n\n(c) daily.")
    assert placed(notice) == ["1.1.1", "?", "?", "1.1.3", "1.1.3(c)"]
    assert "breaks off" in notice.passages[0].doubts[0]


def test_without_marks_nothing_is_called_unchanged(read):
    notice = read("1.1.1. Pay the old new fee.\n\n1.1.2. Pay rent. [Blank]")
    assert [each.change for each in notice.passages] == ["unclear", "deleted"]
    assert "may have been deleted or inserted" in notice.warnings[0] and notice.passages[1].doubts


def test_a_legend_that_has_lost_its_marks_shows_that_the_clauses_may_have(read):
    body = "1.1.1. Pay ~~it~~ <u>all</u>.\n\n1.1.2. Rest."
    assert read(body, [*HEADING, "Key: ~~deleted wording~~, new wording"]).passages[1].change == "unclear"
    assert (
        read(body, [*HEADING, "Key: ~~deleted wording~~, <u>new wording</u>"]).passages[1].change
        == "unchanged"
    )


def test_a_mark_that_is_never_closed_is_reported(read):
    assert "without its partner" in read("1.1.1. Pay ~~it all.").passages[0].doubts[0]


@pytest.mark.parametrize(
    ("when", "expected"),
    [
        ("at 12.00am on 1 March 2020", "2020-03-01 00:00"),
        ("at 12:15 pm on 1st March 2020", "2020-03-01 12:15"),
        ("on 1 March 2020 at 17:00", "2020-03-01 17:00"),
        ("on 1 Mar 2020", "2020-03-01"),
        ("on 1/3/2020", ""),
        ("on 30 February 2020", ""),
        ("at 8 on 1 March 2020", ""),
        ("on 1 March 2020. These Amending Rules commence on 2 March 2020", ""),
        ("when the Warden says", ""),
    ],
)
def test_a_commencement_is_read_only_if_it_is_certain(read, when, expected):
    notice = read("1.1.1. Pay ~~it~~.", [HEADING[0], f"These Amending Rules commence {when}"])
    assert notice.commences == expected and bool(notice.warnings) == (not expected)


def test_two_notices_in_one_file_are_refused(read):
    with pytest.raises(wemrules.WemrulesError, match="more than one notice: SR_2020_01, SR_2"):
        read("1.1.1. Pay.\n\nAMENDING RULES SR_2 MADE ON 4 May 2020\n\n1.1.2. Rest.")


STYLE = r"""
format: 1
notices:
  heading: Order {id}
  made: signed {date}
  commences: in force from {date}
  id: '\d+-\d+'
  clause: '§\d+'
  parts: [{pattern: '(\d+)\)', counts: numbers}]
"""


def test_a_rulebook_declares_its_own_wording_and_numbering(stall):
    text = "Order 20-7, signed 2020-01-02, in force from 2020-02-01\n\n§4 Pay:\n1) ~~rent~~ <u>fees</u>."
    write_files(stall, {"rulebook/notices.yaml": STYLE, "order.txt": text})
    notice = read_notice(stall / "order.txt", rules=wemrules.Rules(stall))
    assert (notice.id, notice.made, notice.commences) == ("20-7", "2020-01-02", "2020-02-01")
    assert placed(notice) == ["§4", "§4(1)"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("'§\\d+'", "'§('", "not a regular expression"),
        ("(\\d+)\\)", "\\d\\)", "one group"),
        ("{id}", "{name}", "{id} once"),
    ],
)
def test_a_faulty_declaration_is_pointed_at(stall, old, new, message):
    write_files(stall, {"rulebook/notices.yaml": STYLE.replace(old, new), "order.txt": "x"})
    with pytest.raises(wemrules.WemrulesError, match=f"(?s){message}.*notices.yaml:"):
        read_notice(stall / "order.txt", rules=wemrules.Rules(stall))


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.txt", b"", "no text"),
        ("a.txt", b"\x89PNG\x00\xff", "not UTF-8"),
        ("a.txt", b"a" * (limits.TEXT_BYTES + 1), "larger than the limit"),
        ("a.doc", b"\xd0\xcf\x11\xe0", "old Word format"),
        ("none.md", None, "no such file"),
    ],
    ids=["empty", "picture", "large", "old", "absent"],
)
def test_a_file_that_cannot_be_a_notice_is_refused(tmp_path, name, data, message):
    if data is not None:
        (tmp_path / name).write_bytes(data)
    result = wemrules_command("notice", tmp_path / name)
    assert result.exit_code == 2 and message in result.stderr


def test_the_command_shows_one_clause_and_says_when_it_is_only_cited(tmp_path, stall):
    arguments = "notice", write_markdown(tmp_path / "n.md"), "--rulebook", stall
    assert "[-$2-]{+$3+}" in wemrules_command(*arguments, "1.2.1").stdout
    assert "only cites it" in wemrules_command(*arguments, "9.9.9").stderr
    passage = json.loads(wemrules_command(*arguments, "1.2.1", "--format", "json").stdout)["passages"][0]
    assert passage["pieces"][1] == {"kind": "removed", "text": "$2"}


def test_each_warning_is_also_a_record_with_a_documented_code(tmp_path):
    path = tmp_path / "letter.txt"
    path.write_text("Some words with no heading and no number.\n")
    notice = read_notice(path)
    codes = [each.code for each in notice.diagnostics]
    assert codes == ["no-notice-heading", "no-clause-numbers"] and set(codes) <= set(warning_codes())
    assert notice.warnings == tuple(each.text for each in notice.diagnostics)
    assert [each["code"] for each in notice.to_dict()["diagnostics"]] == codes
