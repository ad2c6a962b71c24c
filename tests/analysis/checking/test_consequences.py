"""What else a draft must amend."""

import pytest
import wemrules
from support import amendment_yaml, wemrules_command, write_files
from wemrules import Draft

SAID = "summary: Synthetic., evidence: legible"
CITING = """
format: 1
tables:
  sales: {columns: {tare: {type: kg, clause: 7.1}, spare: {type: kg, clause: 7.2}}}
provisions:
  7.1: {summary: Sets the tare., evidence: supplied}
  7.2: {summary: Sets what nothing reads., evidence: supplied}
  7.3: {summary: Sets the hours., evidence: supplied}
  7.3(a): {summary: Weekdays., evidence: supplied}
  7.3(b): {summary: "Any day that is not under (a).", evidence: supplied}
  7.30: {summary: Not a part of any other., evidence: supplied}
  8.1: {summary: Weighs., evidence: legible, formula: "boxed(s: Shop, d: Day): kg = tare(s, d)"}
  8.2: {summary: "Shops open as 7.3(a) says.", evidence: legible}
  8.3: {summary: Protected., evidence: legible, lists: [7.30 to 7.40]}
  8.4:
    summary: Small shops.
    evidence: legible
    formula: "is_small(s: Shop, d: Day): yes/no = size(s, d) is small"
"""
FEE = "{action: insert, " + SAID + ", formula: 'fee(s: Shop, d: Day): $ = 1 $'}"


@pytest.fixture
def book(shop):
    return write_files(shop, {"rulebook/citing.yaml": CITING})


def drafted(provisions, head=""):
    return f"format: 1\nid: D\n{head}\nprovisions:\n  {provisions}\n"


def checked(book, provisions, head=""):
    return wemrules.check(rules=wemrules.Rules(book, drafts=Draft(drafted(provisions, head))))


@pytest.mark.parametrize("action", ["repeal", "renumber, to: 9.9"])
@pytest.mark.parametrize(
    ("clause", "citing"),
    [("7.1", ["8.1"]), ("7.2", []), ("7.3", ["8.2"]), ("7.3(a)", ["7.3(b)", "8.2"]), ("7.30", ["8.3"])],
)
def test_what_still_cites_a_clause_that_goes(book, action, clause, citing):
    found = checked(book, f"{clause}: {{action: {action}, {SAID}}}").failures
    assert [(each.kind, each.clause) for each in found] == [("absent reference", each) for each in citing]


def test_citations_can_be_mended_in_the_draft(book):
    moves = f"7.1: {{action: renumber, to: 9.1, {SAID}}}\n  7.3: {{action: renumber, to: 9.3, {SAID}}}"
    mended = moves + "\n  8.2: {action: reword, summary: Shops open as 9.3(a) says., evidence: legible}"
    assert checked(book, mended, "tables: {sales: {columns: {tare: {clause: 9.1}}}}").findings == ()


def test_a_number_that_is_used_again_is_still_a_stale_citation(book):
    found = checked(book, f"7.1: [{{action: renumber, to: 9.1, {SAID}}}, {{action: insert, {SAID}}}]")
    assert [each.clause for each in found.failures] == ["8.1"]


def test_a_citation_in_a_later_amendment(book):
    later = "format: 1\nid: L\nmade: 2019-01-01\ncommences: 2031-01-01\nprovisions:\n"
    write_files(
        book, {"amendments/l.yaml": later + "  9: {action: insert, summary: See 7.2., evidence: legible}"}
    )
    found = checked(book, f"7.2: {{action: repeal, {SAID}}}", "commences: 2030-01-01")
    assert [each.clause for each in found.failures] == ["9"]


def test_a_paragraph_that_nothing_adds_in(book, sales):
    (found,) = checked(book, f"1(c): {FEE}").consequences
    assert (found.kind, found.clause) == ("nothing uses it", "1(c)") and "into 1," in found.message
    excuse = "acknowledges: [{finding: nothing uses it, clause: 1(c), reason: It is only reported.}]"
    excused = checked(book, f"1(c): {FEE}", excuse)
    assert (excused.failures, excused.consequences[0].acknowledged_by) == ((), "D")


def test_a_payment_that_comes_second_in_its_paragraph(book):
    formulas = "rent: $ = 1 $\n\nfee(s: Shop, d: Day): $ = rent"
    text = amendment_yaml("D", {"1(c)": formulas}, action="insert")
    (found,) = wemrules.check(rules=wemrules.Rules(book, drafts=Draft(text))).consequences
    assert "1(c) (fee)" in found.message


def test_a_paragraph_that_is_no_longer_added_in(book):
    text = amendment_yaml("D", {"1": "bill(o: Owner, m: Month): $ = 0 $"})
    found = wemrules.check(rules=wemrules.Rules(book, drafts=Draft(text))).consequences
    assert [each.clause for each in found] == ["1(a)", "1(b)"]


def test_a_new_value_lists_the_clauses_that_do_not_name_it(book):
    (found,) = checked(book, "{}", "enumerations: {Size: [huge]}").consequences
    assert (found.kind, found.details) == ("new value", ("8.4: size(s, d) is small",))
    formula = "is_small(s: Shop, d: Day): yes/no = size(s, d) is not one of (large, huge)"
    named = f"8.4: {{action: replace, {SAID}, formula: '{formula}'}}"
    assert checked(book, named, "enumerations: {Size: [huge]}").consequences == ()


@pytest.mark.parametrize(
    ("head", "months"),
    [
        ("made: 2020-07-10\ncommences: 2020-04-15", "4 Months would be settled again: 2020-04 to 2020-07"),
        (
            "made: 2020-07-10\ncommences: 2020-04-15\nexpires: 2020-05-01",
            "1 Month would be settled again: 2020-04",
        ),
        ("commences: 2019-04-01", "at least 2 Months would be settled again: 2019-04 to 2019-05"),
        ("made: 2020-07-10\ncommences: 2020-07-10", ""),
    ],
)
def test_backdating_names_the_months(book, head, months):
    change = f"1(b): {{action: replace, {SAID}, formula: 'tip(s: Shop, d: Day): $ = 2 $'}}"
    found = checked(book, change, head).consequences
    assert [each.message.endswith(months) for each in found] == [True] * bool(months)


@pytest.mark.slow
def test_check_speaks_of_the_draft_and_counts_the_rest(tmp_path):
    formula = "odd(t: Interval): yes/no = date of t >= 2011-10-01"
    path = write_files(tmp_path, {"d.yaml": amendment_yaml("D", {"99": formula}, action="insert")}) / "d.yaml"
    shown = wemrules_command("check", "--no-solver", "--draft", path).stdout
    assert shown.startswith("D: nothing to resolve, and 1 warning") and "calendar date" in shown
    assert "RC_2008_20" not in shown and "2 acknowledged" in shown
    assert [each.kind for each in wemrules.preview(path).consequences] == ["calendar date"]


def test_a_preview_opens_with_the_answer(book, tmp_path):
    files = {
        "d.yaml": drafted(f"1(c): {FEE}", "commences: 2030-01-01\nenumerations: {Size: [huge]}"),
        "facts/shops.csv": "shop,owner\nA,ANN\n",
        "facts/sales.csv": "shop,day,weight\nA,2020-04-10,100\n",
    }
    write_files(tmp_path, files)
    done = wemrules_command(
        "preview",
        tmp_path / "d.yaml",
        "--rulebook",
        book,
        "--facts",
        tmp_path / "facts",
        "--from",
        "2020-04-10",
        "--to",
        "2020-04-10",
    )
    opening = " ".join(done.stdout.partition("Effect\n")[0].split())
    assert "D inserts 1(c). It declares the value huge. It commences at 2030-01-01 00:00." in opening
    assert "would come to $1.00, but it is added into no other amount" in opening and "rises" not in opening


def citing(book, summary, change):
    names = ("5.1", "5.2", "5.2(a)", "5.2(a)(i)", "5.2(a)(ii)", "5.2(b)", "5.2(c)", "5.3", "Big Shop")
    lines = [f"  {name}: {{{SAID}}}" for name in names]
    lines.append(f'  5.2(d): {{summary: "{summary}", evidence: legible}}')
    write_files(book, {"rulebook/more.yaml": "format: 1\nprovisions:\n" + "\n".join(lines)})
    clause, action = change.split(": ", 1)
    found = checked(book, f"{clause}: {{action: {action}, {SAID}}}")
    return [each.kind for each in (*found.failures, *found.consequences)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("summary", "change", "kinds"),
    [
        ("Under 7.2 to 7.30.", "7.3(b): repeal", []),
        ("Under 5.1 to 5.3.", "5.2: renumber, to: 9.9", ["in a cited range"]),
        ("Under 5.1 to 5.3.", "5.2: renumber, to: 5.2A", []),
        ("Under 5.1 to 5.3.", "5.3: repeal", ["absent reference"]),
        ("Under (a) to (c).", "5.2(b): repeal", ["in a cited range"]),
        ("Under 5.2(a)-(c).", "5.2(b): repeal", ["in a cited range"]),
        ("From 4.5 to 6.5 kg.", "5.3: repeal", []),
        ("Under 7.3(a) and (b).", "7.3(b): repeal", ["absent reference"]),
        ("Under 7.3(a) and (b).", "5.2(b): repeal", []),
        ("Under 5.2(a)(i) or (ii).", "5.2(a)(ii): repeal", ["absent reference"]),
        ("Under 5.2(a)(i), (b) or (c).", "5.2(c): repeal", ["absent reference"]),
        ("For Big Shops.", "Big Shop: repeal", ["absent reference"]),
    ],
)
def test_ranges_and_short_forms_are_citations(book, summary, change, kinds):
    assert citing(book, summary, change) == kinds
