import pytest
import wemrules
from support import shop_rulebook, write_files
from wemrules.timeline.model import clause_order
from wemrules.timeline.resolving.clause_lists import is_listed, listed_parts

LISTS = """
format: 1
provisions:
  8:
    summary: Whole.
    evidence: legible
    lists: [2.1 to 2.24, 2.31.5(a), 4.1.3A to 4.1.12, 5(a)(iv) to 5(a)(ix)]
  9: {summary: Partly lost., evidence: legible, lists: [3.3], lists_all: no}
"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = shop_rulebook(tmp_path_factory.mktemp("lists"), {"1": "fee: $ = 1 $"})
    return wemrules.Rules(write_files(folder, {"rulebook/lists.yaml": LISTS}))._timeline.latest


@pytest.mark.parametrize(
    ("answer", "clauses"),
    [
        ("yes", "2.1 2.3.7(b) 2.9A.1 2.24 2.24.3(c) 2.31.5(a)(i) 4.1.3A 4.1.10 4.1.12(b) 5(a)(v) 5(a)(viiA)"),
        ("no", "2 1.9 2.24A 2.25 2.240 2.31.5 2.31.5(b) 4.1.3(a) 4.1.12A 5(a)(iii) 5(a)(x) Glossary"),
    ],
)
def test_parts_and_ranges_count(book, answer, clauses):
    assert {clause: is_listed(book, "8", clause) for clause in clauses.split()} == dict.fromkeys(
        clauses.split(), answer
    )


def test_a_list_that_is_partly_lost_never_says_no(book):
    assert [is_listed(book, "9", clause) for clause in ("3.3.1", "3.4")] == ["yes", "unknown"]


def test_a_list_that_never_existed_is_refused(book):
    with pytest.raises(wemrules.WemrulesError, match="no provision 7"):
        is_listed(book, "7", "2.1")


def test_listed_parts_of_a_clause(book):
    assert listed_parts(book, "8", "2.31.5") == ["2.31.5(a)"]


def test_clauses_sort_as_the_rules_do():
    ordered = [
        "1.2",
        "1.2(a)",
        "1.2(a)(i)",
        "1.2(a)(iA)",
        "1.2(a)(v)",
        "1.2(a)(ix)",
        "1.2(i)",
        "1.2(j)",
        "1.2A",
        "1.10",
        "Term",
    ]
    assert sorted(set(ordered), key=clause_order) == ordered
