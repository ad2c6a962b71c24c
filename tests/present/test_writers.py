"""A document that no command makes, in every format: a new result needs only its layout."""

import ast
import re
from fractions import Fraction
from itertools import count

import openpyxl
from support import ROOT
from wemrules.present.document import blocks as b
from wemrules.present.document.spans import ExactValue, Styled
from wemrules.present.document.tables import DataSheet, RowTable, TableColumn, TableRow
from wemrules.present.writers.html import document_html
from wemrules.present.writers.text import document_text
from wemrules.present.writers.workbook import write_workbook

COLUMNS = [TableColumn("Shop", "key"), TableColumn("Rent", "figure", "$", 2)]
THIRD = ExactValue(Fraction(4000, 3), 2)


def rents(*more):
    table = RowTable(COLUMNS, [TableRow(["<NORTH>", THIRD])], TableRow(["Total", THIRD]))
    blocks = [
        b.Warnings(["a lease is lost"]),
        b.Section("Nothing here", []),
        b.Section("By shop", [table, b.Paragraph(("See ", Styled("code", "rent"), "."), "aside")]),
        b.Folded("More", [b.ItemList("Empty shops:", ["SOUTH"])]),
    ]
    return b.ResultDocument(title="Rents", terms=[("Year", "2020")], blocks=[*blocks, *more])


def never():
    raise AssertionError("this format has no use for it")


def test_as_text():
    assert "\n".join(document_text(rents(b.InFull(never)))).split("\n\n") == [
        "Rents\n  year: 2020",
        "warning: a lease is lost",
        "By shop\n═══════\nshop      rent, $\n───────  ────────\n<NORTH>  1,333.33\n"
        "───────  ────────\ntotal    1,333.33",
        "See rent.",
        "More\nEmpty shops:\n  SOUTH",
    ]


def test_as_a_page():
    page = document_html(rents(b.InFull(never))).partition("</style>")[2]
    words = " ".join(re.sub(r"<[^>]*>", " ", page).split())
    assert "By shop Shop Rent, $ &lt;NORTH&gt; 1,333.33 Total 1,333.33 See rent ." in words
    assert "a lease is lost" in words and "SOUTH" in words and "Nothing here" not in words
    assert 'title="Exactly 4000/3"' in page


def test_as_a_workbook(tmp_path):
    every = b.InFull(lambda: DataSheet("Shops", COLUMNS, lambda: iter([("EAST", "1/4")]), count=1))
    write_workbook(rents(b.Excerpt(never), every), tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert list(book["Shops"].values) == [("Shop", "Rent, $", "Exact"), ("EAST", 0.25, "1/4")]
    summary = {row[0]: row for row in book["Summary"].values}
    assert summary["<NORTH>"][2] == "4000/3" and summary["Shops"][1] == "1 line"
    assert {"a lease is lost", "By shop", "See rent.", "SOUTH"} <= summary.keys()
    assert "Nothing here" not in summary


def test_a_page_reads_only_the_rows_that_it_has_room_for():
    endless = (TableRow([f"S{number}", THIRD]) for number in count())
    table = RowTable(COLUMNS, endless, rest=lambda shown: TableRow([f"all after {shown}", ""]))
    page = document_html(b.ResultDocument(title="Rents", blocks=[table]))
    assert "S299<" in page and "S300<" not in page and "all after 300" in page


def test_presenting_reads_no_private_attribute():
    folders = [ROOT / "interpreter" / name for name in ("present", "commands")]
    read = [
        f"{path.name}: {ast.unparse(node)}"
        for folder in folders
        for path in folder.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Attribute) and re.match("_[a-z]", node.attr)
        if ast.unparse(node.value) not in ("self", "os")
    ]
    templates = folders[0].rglob("*.html")
    assert read + [path.name for path in templates if re.search(r"\._[a-z]", path.read_text())] == []
