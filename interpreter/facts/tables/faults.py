"""One diagnostic for each column and cause, with its lines grouped and capped."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...language.diagnostics import Diagnostic, counted
from ..base.model import Array
from .raw_table import Rows

MOST_GROUPS = 10
_MOST_LINES = 5
_MOST_ROWS = 1500
_LONGEST_TEXT = 60


def quoted(text: str) -> str:
    return repr(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…")


def lines_text(where: Rows, rows: Sequence[int] | Array, column: str) -> str:
    """Such as `a.csv:2, 5, b.csv:3 and 12 more`."""
    shown, last, taken = list[str](), None, 0
    # One line gives several rows if it holds a day's intervals.
    for row in rows[:_MOST_ROWS]:
        origin = where.origin(int(row), column)
        if last is None or str(origin) != str(last):
            if len(shown) == _MOST_LINES:
                break
            is_same_file = last is not None and origin.file == last.file and not origin.sheet
            shown.append(str(origin.line) if is_same_file else str(origin))
        last, taken = origin, taken + 1
    return ", ".join(shown) + (f" and {len(rows) - taken:,} more" if len(rows) > taken else "")


def cell_fault(
    where: Rows,
    column: str,
    cause: str,
    rows: Array,
    values: Array,
    spell: Callable[[Any], str],
    hint: str = "",
    suggest: Callable[[Any], str] = lambda value: "",
) -> Diagnostic:
    """`rows` hold `values`, which are wrong for one `cause`. Rows with equal values share a line."""
    place = where.place(int(rows[0]), column)
    if len(rows) == 1:
        message = " ".join(filter(None, (f"column {column}:", spell(values[0]) or "this cell", cause)))
        return Diagnostic(message, (place,), hint=suggest(values[0]) or hint)
    message, details = f"column {column}: each of {len(rows):,} cells {cause}", list[str]()
    while len(rows) and len(details) < MOST_GROUPS:
        same = values == values[0]
        words = (lines_text(where, rows[same], column), spell(values[0]), suggest(values[0]))
        details.append("  ".join(filter(None, words)))
        rows, values = rows[~same], values[~same]
    if len(rows):
        details.append(f"and {counted(len(rows), 'more row')}")
    return Diagnostic(message, (place,), details=tuple(details), hint=hint)


def pair_fault(
    where: Rows, column: str, message: str, pairs: Array, spell: Callable[[int], str], hint: str
) -> Diagnostic:
    """Each pair of rows is in conflict."""
    pairs = pairs[np.argsort(pairs.max(axis=1), kind="stable")]
    details = [
        f"{where.origin(first, column)} and {where.origin(second, column)}  {spell(second)}".rstrip()
        for first, second in pairs[:MOST_GROUPS].tolist()
    ]
    if len(pairs) > MOST_GROUPS:
        details.append(f"and {len(pairs) - MOST_GROUPS:,} more")
    places = tuple(where.place(row, column) for row in pairs[0].tolist())
    return Diagnostic(message, places, details=tuple(details), hint=hint)
