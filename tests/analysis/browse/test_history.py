import json

import pytest
import wemrules
from hypothesis import given
from hypothesis import strategies as st
from support import amendment_yaml, csv_rows, wemrules_command
from wemrules import Draft, history
from wemrules.analysis.browse.redline import marked, redline

TEXT = st.text("ab1.,() \n-", max_size=30)


def statuses(clause, **options):
    return [
        (each.revision.amendment, each.status) for each in history(clause, rules=wemrules.Rules(**options))
    ]


@pytest.mark.slow
def test_versions_come_in_legal_order_with_their_dates():
    rows = csv_rows("history", "6.17.6(d)(i)")
    assert [(row["amendment"], row["made"], row["commences"], row["status"]) for row in rows] == [
        ("base", "", "", "superseded"),
        ("RC_2010_11", "2011-04-08", "2011-07-01 08:00", "superseded"),
        ("RC_2008_20", "2008-11-24", "2011-10-01 08:00", "never in force"),
        ("RC_2010_29", "2011-06-17", "2011-10-01 08:00", "in force"),
    ]
    assert "{+- ncs_mwh(f, t)+}" in rows[1]["formula"]


def test_the_options_choose_the_history():
    assert statuses("curtailment_quantity", without="RC_2010_29")[-1] == ("RC_2008_20", "in force")
    assert statuses("6.17.6(e)(ii)", rules_at="2011-06-30") == [
        ("base", "in force"),
        ("RC_2010_11", "not commenced"),
    ]
    assert statuses("7.7.5D") == [("base", "superseded"), ("RC_2008_20", "repealed")]


def test_a_part_ends_when_its_parent_is_repealed(shop):
    rules = wemrules.Rules(shop, drafts=Draft(amendment_yaml("END", {"1": None}, commences="2030-01-01")))
    *_, current, last = history("1(a)(ii)", rules=rules)
    assert (current.status, current.ended_by, last.status) == ("in force", "END", "draft")
    assert {piece.kind for piece in last.revision.formula} == {"removed"}


def test_every_line_closes_its_own_marks():
    lines = wemrules_command("history", "6.17.6").stdout.splitlines()
    assert sum("{+" in line for line in lines) > 10 and max(map(len, lines)) <= 100
    assert [
        line for line in lines if (line.count("{+"), line.count("[-")) != (line.count("+}"), line.count("-]"))
    ] == []


def test_json_gives_the_pieces():
    document = json.loads(wemrules_command("history", "6.17.6(d)(i)", "--format", "json").stdout)
    assert document[1]["formula"][-1] == {"kind": "added", "text": " - ncs_mwh(f, t)"}
    assert not any(key.startswith("_") or key == "revision" for key in document[1])


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("pay 1.25 a day", "pay 1.75 a day", "pay [-1.25-] {+1.75+} a day"),
        ("a(f, t) + b(f, t)", "a(f,t)\n  + b(f, t)", "a(f,t)\n  + b(f, t)"),
        ("x <= y", "x < y", "x [-<=-] {+<+} y"),
        ("Only loads pay", "loads pay", "[-Only-] loads pay"),
        ("under 2.1(a) alone", "under 2.1(b) alone", "under [-2.1(a)-] {+2.1(b)+} alone"),
    ],
)
def test_whole_words_are_marked(old, new, expected):
    assert marked(redline(old, new)) == expected


@given(TEXT, TEXT)
def test_a_redline_holds_both_texts(old, new):
    pieces = redline(old, new)
    assert "".join(p.text for p in pieces if p.kind != "removed") == new.rstrip()
    assert "".join("".join(p.text for p in pieces if p.kind != "added").split()) == "".join(old.split())


def test_an_unknown_clause_is_refused():
    done = wemrules_command("history", "6.17.66")
    assert done.exit_code == 2 and "did you mean 6.17.6" in done.stderr
