"""Each reader's warning has a documented code and its table, and can be acknowledged."""

import ast
from pathlib import Path

import pytest
import wemrules.facts
from wemrules.facts.tables.statement import read_statement
from wemrules.runtime import progress
from wemrules.runtime.warning_codes import check_files, listed_warnings

SALES = "shop,sale_hour,amount\n"
SERIAL = {"leases": "shop,from,rent\nA,40817,1\n"}
OWNERS = {"owners": "owner\nWattle\n", "shops": "shop,owner\nA,Watle\n"}


@pytest.fixture
def warned(facts, schema):
    def read(**tables):
        opened = facts(**tables)
        opened.load(schema.tables)
        return opened.warnings

    return read


@pytest.mark.parametrize(
    ("code", "table", "files"),
    [
        ("assumed-date-system", "leases", SERIAL),
        ("empty-file", "leases", {"leases": ""}),
        ("assumed-encoding", "owners", {"owners": b"owner\nRen\xe9e\n"}),
        ("stray-year", "sales", {"sales": SALES + "A,2011-10-01 10:00,1\nA,2191-10-01 10:00,1\n"}),
        ("unread-file", "sales", {"sales": SALES, "sales (2)": SALES}),
        ("unknown-column", "shops", {"sources": "shops: {columns: {xyz: shop}}\n"}),
        ("unknown-table", "", {"sources": "xyz: {absent: yes}\n"}),
        ("similar-names", "shops", OWNERS),
    ],
)
def test_a_warning_has_its_code_and_table(warned, code, table, files):
    assert [(each.code, each.table, each.acknowledged_by) for each in warned(**files)] == [(code, table, "")]


def test_the_codes_in_the_readers_are_those_that_are_documented():
    given = set()
    for path in Path(wemrules.facts.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call):
                name = getattr(node.func, "id", getattr(node.func, "attr", ""))
                codes = [each.value for each in node.keywords if each.arg == "code"]
                assert codes or name != "warning", f"{path}:{node.lineno}"
                codes += {"at_line": node.args[4:], "warn": node.args[:1]}.get(name, [])
                given |= {each.value for each in codes if isinstance(each, ast.Constant)}
    assert given - check_files().keys() == listed_warnings()["facts"].keys()


@pytest.mark.parametrize("under", ["leases", "all tables"])
@pytest.mark.parametrize(
    ("stated", "reason"),
    [("[assumed-date-system]", ""), ("\n    assumed-date-system: From Excel.", "From Excel.")],
)
def test_a_list_of_codes_or_a_reason_for_each(warned, under, stated, reason):
    noted = {}
    token = progress.doubts.set(noted)
    [found] = warned(**SERIAL, sources=f"{under}:\n  acknowledge: {stated}\n")
    progress.doubts.reset(token)
    assert (found.acknowledged_by, found.reason) == ("sources.yaml", reason)
    assert not noted, "it would be printed if the run then failed"


@pytest.mark.parametrize(
    "sources",
    [
        "shops: {acknowledge: [assumed-date-system]}",
        "leases: {acknowledge: [stray-year]}",
        "all tables: {acknowledge: [assumed-date-system]}\nleases: {acknowledge: [stray-year]}",
    ],
)
def test_another_table_or_code_acknowledges_nothing(warned, sources):
    assert [each.acknowledged_by for each in warned(**SERIAL, sources=sources)] == [""]


@pytest.mark.parametrize("under", ["owners", "shops", "all tables"])
def test_similar_names_are_acknowledged_under_either_table(warned, under):
    [found] = warned(**OWNERS, sources=f"{under}: {{acknowledge: [similar-names]}}")
    assert (found.names, found.acknowledged_by) == (("Wattle", "Watle"), "sources.yaml")


@pytest.mark.parametrize(
    ("stated", "message"),
    [
        ("\n    stray-year:", "stray-year is acknowledged without a reason"),
        ("{stray-year: ' '}", "stray-year is acknowledged without a reason"),
        ("{stray-yeer: It is meant.}", "did you mean stray-year?"),
        ("[stray-yeer]", "did you mean stray-year?"),
    ],
)
def test_a_blank_reason_or_an_unknown_code_is_refused(refused, stated, message):
    assert message in refused(sources=f"shops:\n  acknowledge: {stated}\n")


def test_a_statement_s_warning_is_acknowledged_beside_it(tmp_path, schema):
    path = tmp_path / "bill.csv"
    path.write_text("day,value\n40817,1\n")

    def read():
        [found] = read_statement(path, schema, lambda key: (), ()).warnings
        return found.code, found.table, found.acknowledged_by

    assert read() == ("assumed-date-system", "statement", "")
    (tmp_path / "bill.sources.yaml").write_text("statement: {acknowledge: [assumed-date-system]}")
    assert read() == ("assumed-date-system", "statement", "bill.sources.yaml")


@pytest.mark.parametrize("owners", [{}, {"owners": "owner\nKARRI\nMARRI\n"}])
def test_two_true_names_may_be_a_letter_apart(warned, owners):
    assert warned(shops="shop,owner\nA,KARRI\nB,MARRI\n", **owners) == ()
