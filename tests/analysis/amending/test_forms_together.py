"""A trial in stages that expires, whose clause another draft renumbers meanwhile."""

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, table, wemrules_command, write_files

SAID = "summary: Synthetic., evidence: legible"
TIP = "tip(s: Shop, d: Day): $ where sold(s, d) = "
TRIAL = f"""format: 1
id: T
commences: 2020-02-01
expires: 2020-04-01
provisions:
  1(b):
  - {{action: replace, {SAID}, formula: '{TIP}3 $'}}
  - {{action: replace, commences: 2020-03-01, {SAID}, formula: '{TIP}7 $'}}
"""
ROOM = f"""format: 1
id: make-room
made: 2020-02-10
commences: 2020-03-01
provisions:
  1(b):
  - {{action: renumber, to: 1(c), {SAID}}}
  - {{action: insert, {SAID}, text: New words.}}
"""
FACTS = {
    "shops": table("shop,owner A,ANN"),
    "sales": table("shop,day,weight A,2020-01-31,1 A,2020-02-01,1 A,2020-03-01,1 A,2020-04-01,1"),
}


@pytest.fixture
def book(tmp_path):
    later = amendment_yaml("LATE", {"2": "price: $/kg = 9 $/kg"}, made="2020-01-01", commences="2020-06-01")
    charge = "charge(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * price"
    formulas = {"1(a)": charge, "1(b)": TIP + "1 $", "1(b)(i)": "spare: $ = 1 $", "2": "price: $/kg = 2 $/kg"}
    return shop_rulebook(tmp_path / "book", formulas, LATE=later)


@pytest.fixture
def both(book):
    trial = TRIAL.replace("id: T", "id: T\nmade: 2020-01-15")
    return wemrules.Rules(book, drafts=[wemrules.Draft(trial), wemrules.Draft(ROOM)])


def test_a_renumbering_is_credited_with_no_money(both):
    found = wemrules.diff("tip", FACTS, rules=both, by="amendment")
    assert [(row.keys, row.change) for row in found.rows.changed] == [(("T",), (3 - 1) + (7 - 1))]


def test_history_shows_the_expiry_under_the_new_number(both):
    steps = [(each.revision.clause, each.revision.action) for each in wemrules.history("tip", rules=both)]
    assert ("1(c)", "expire") in steps


def test_a_later_stage_is_no_cause_for_a_warning(book):
    found = wemrules.preview(wemrules.Draft(TRIAL), FACTS, rules=wemrules.Rules(book, rules_at="2020-03-15"))
    assert found.effects[0].diff.total.change == 4 * (7 - 1) and found.warnings == ()


def test_a_value_varied_under_earlier_rules_has_no_stale_base(book):
    rules = wemrules.Rules(book, rules_at="2020-01-01")
    (option,) = wemrules.preview_options(facts=FACTS, vary={"price": [5]}, rules=rules).options
    assert option.diff("charge").total.change == 4 * (5 - 2) and option.preview.findings == ()


def test_a_renumbering_and_any_id_come_back_from_word(book, tmp_path):
    pytest.importorskip("docx")
    (book / "rulebook" / "notices.yaml").write_text(
        "format: 1\nnotices: {heading: ['RULES {id}'], made: ['MADE ON {date}'], "
        "commences: ['These commence at {time} on {date}'], id: 'R\\d+', clause: '\\d+'}"
    )
    file, out = write_files(tmp_path, {"room.yaml": ROOM}) / "room.yaml", tmp_path / "room.docx"
    assert wemrules_command("report", "--preview", file, "--rulebook", book, "--out", out).exit_code == 0
    rules = wemrules.Rules(book)
    again = wemrules.draft_from_notice(out, rules=rules)
    first, second = (wemrules.preview(each, rules=rules) for each in (file, again))
    assert (second.amendment, second.made, second.commences) == (
        "make-room",
        "2020-02-10",
        "2020-03-01 00:00",
    )
    assert [(x.clause, x.action, x.new_number) for x in second.revisions] == [
        (x.clause, x.action, x.new_number) for x in first.revisions
    ]
    assert "file:" not in again.text
