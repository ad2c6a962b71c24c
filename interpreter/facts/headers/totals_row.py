"""Tells a totals row at the foot of a file from a row about something that is called Total."""

import re
from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

import numpy as np

from ...language.diagnostics import refusal
from ..base.parts import at_line
from ..base.sources_file import SourcesFile

if TYPE_CHECKING:
    from ..values.scan import Scan


def is_totals_label(text: str) -> bool:
    return bool(re.fullmatch(r"(grand |sub-? ?)?totals?:?|sum:?", text.strip(), re.IGNORECASE))


def ends_with_totals(
    scan: "Scan",
    keys: Collection[int],
    periods: Collection[int],
    settings: SourcesFile,
    is_known: Callable[[str], bool],
) -> bool:
    """`keys` are the positions of the cells that every row needs, and `periods` of those that are times."""
    if not scan.length or not scan.part.may_have_totals:
        return False
    if (stated := settings.flag("totals_row")) is not None:
        return stated
    at, label = next(((at, cell) for at, cell in enumerate(scan.last) if cell and cell.strip()), (0, ""))
    if not is_totals_label(label):
        return False
    words = scan.words.get(at)
    if words is not None and np.count_nonzero(words.codes == words.codes[-1]) > scan.part.rows_per_line:
        return False
    filled = {position for position, cell in enumerate(scan.last) if cell and cell.strip()}
    is_dated = not any(is_totals_label(scan.last[position] or "") for position in filled & set(periods))
    if not is_dated or not filled.issuperset(keys):
        return True
    if at not in scan.words or filled & scan.words.keys() != {at}:
        return False
    figures = [scan.numbers[position] for position in filled & scan.numbers.keys()]
    adds_up = all(
        not each.refused and each.values[:-1].sum(dtype=object) == each.values[-1] for each in figures
    )
    if adds_up and any(np.count_nonzero(each.values[:-1]) > 1 for each in figures) and not is_known(label):
        hint = settings.hint("remove it", "totals_row: yes", "totals_row: no")
        cause = f"is left out as a totals row, since it is called {label.strip()!r} and adds up the rest"
        scan.doubts[hint] = at_line(scan.line(scan.length - 1), cause, hint, at, "assumed-totals-row")
        return True
    raise refusal(
        f"the last row of {scan.part.name} may be a totals row, or a row for one called {label.strip()!r}",
        scan.part.place(scan.line(scan.length - 1), at),
        hint=settings.hint("remove it if it is a total", "totals_row: yes", "totals_row: no"),
    )
