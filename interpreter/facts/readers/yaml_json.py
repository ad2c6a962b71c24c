"""Tables in a YAML or JSON file, as lists of rows or as lists of columns. Numbers keep their digits."""

import json
import re
from collections.abc import Mapping, Sequence

from ...language.diagnostics import Place, counted
from ...timeline.yaml_nodes import Node, parse_yaml, read_document
from ..base.model import Origin
from ..base.parts import Batch, Batches, TablePart, text_columns
from .unpacking import File

_NULL = ("~", "null", "Null", "NULL")
# JSON spells an emoji as two escapes, which YAML refuses.
_ESCAPES = re.compile(r"\\\\|(\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2})")
_SHAPE = "give a list of rows, each as `{heading: value, heading: value}`"


def load_document(file: File) -> Node:
    document = read_document(file.path, file.name)
    if file.suffix == ".json":
        text = _ESCAPES.sub(
            lambda found: json.loads(f'"{found[1]}"') if found[1] else found[0], document.text
        )
        document.text = text.replace("\t", " ")
    return parse_yaml(document)


class DocumentTable(TablePart):
    """Its lines are its rows, counted from 0, and each cell knows its own line in the file."""

    first_line = 0
    sparse = True

    def __init__(self, node: Node) -> None:
        self.name, self._node = node.document.name, node
        self._rows = _rows(node)
        self._firsts = {name: cell for row in reversed(self._rows) for name, cell in row.items()}
        self.headings = list(dict.fromkeys(name for row in self._rows for name in row))
        if "<<" in self._firsts:
            raise self._firsts["<<"].error("rows cannot be merged with <<", "write out each row's values")

    def batches(self, positions: Sequence[int]) -> Batches:
        rows = [[_text(row.get(self.headings[at])) for at in positions] for row in self._rows]
        columns = dict(zip(positions, text_columns(rows, range(len(positions))).values(), strict=True))
        yield lambda: Batch(columns, len(rows), len(rows))

    def origin(self, line: int, position: int | None) -> Origin:
        return Origin(self.name, self.place(line, position).line)

    def place(self, line: int, position: int | None) -> Place:
        row = self._rows[line]
        return row.get("" if position is None else self.headings[position], next(iter(row.values()))).place

    def heading_place(self, position: int | None) -> Place:
        return (self._node if position is None else self._firsts[self.headings[position]]).key_place


def _rows(node: Node) -> list[dict[str, Node]]:
    if isinstance(node.content, list):
        for item in node.content:
            if not isinstance(item.content, dict) or not item.content:
                raise item.error("this is not a row", _SHAPE)
        return [item.mapping() for item in node.content]
    if isinstance(node.content, str):
        if _text(node):
            raise node.error("this is not a table", _SHAPE)
        return []
    if _is_by_row_number(node.content):
        numbered = {name: column.mapping() for name, column in node.content.items()}
        return [{name: each[row] for name, each in numbered.items()} for row in next(iter(numbered.values()))]
    columns = {}
    for name, column in node.content.items():
        if not isinstance(column.content, list):
            raise column.error("this is not a table's row or column", _SHAPE)
        columns[name] = column.content
        first = next(iter(columns))
        if len(column.content) != len(columns[first]):
            raise column.error(
                f"{name} has {counted(len(column.content), 'value')}, but {first} has {len(columns[first]):,}"
            )
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]


def _is_by_row_number(columns: Mapping[str, Node]) -> bool:
    """As pandas writes JSON unless told otherwise: each column maps the same row numbers to values."""
    rows = {tuple(each.content) if isinstance(each.content, dict) else None for each in columns.values()}
    return len(rows) == 1 and (numbers := rows.pop()) is not None and all(map(str.isdigit, numbers))


def _text(cell: Node | None) -> str:
    return "" if cell is None or (not cell.style and cell.content in _NULL) else cell.text()
