"""A number is far outside its column's `usual` range, or a whole column seems to have the wrong unit or sign.

For example, a price that is usually 5,000 to 20,000 is 1,100,000, since it was exported in cents. A value is
far outside if it passes the range by more than twice its width, or is above zero and under a tenth of its
lowest. Correct the values, or give their unit under `units:` in `sources.yaml`.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ....facts.base.model import Cells, Flags
from ....language.diagnostics import Diagnostic, counted
from ....language.numbers import exact_text
from ....language.schema import Column
from ...account.input_audit import InputAudit
from ...account.keyed_rows import KeyedRows
from ..common import table_warning

_SCALES = {
    Fraction(100): "100 times too large",
    Fraction(1000): "1,000 times too large",
    Fraction(1, 100): "100 times too small",
    Fraction(1, 1000): "1,000 times too small",
}


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    for table in audit.written.values():
        for column in table.rows.declared.columns:
            if any(column.name in use.columns for use in table.uses):
                yield from unusual_values(table.rows, column, table.used)


def unusual_values(rows: KeyedRows, column: Column, among: Flags) -> Iterator[Diagnostic]:
    """The column is judged as a whole, but only the rows `among` these are warned of."""
    cells = rows.table.columns.get(column.name)
    if column.usual is None or cells is None or not rows.table.length:
        return
    low, high = column.usual
    least, most = (
        Fraction(int(each), cells.denominator) for each in (cells.values.min(), cells.values.max())
    )
    if low <= least and most <= high:
        return
    # A blank holds zero, and zero is the same in any unit.
    written = cells.values != 0
    outside = written & ~_between(cells, low, high)
    far = outside & ~_between(cells, low - 2 * (high - low), high + 2 * (high - low))
    if low > 0:
        far |= written & _between(cells, Fraction(0), low) & ~_between(cells, low / 10, low)
    verdict = _whole_column(cells, column.usual, written, outside, far)
    if not len(found := np.flatnonzero((outside if verdict else far) & among)):
        return
    first = exact_text(Fraction(int(cells.values[found[0]]), cells.denominator))
    usual = f"{exact_text(low)} to {exact_text(high)} {rows.facts.schema.unit_text(column.type)}".rstrip()
    if verdict:
        message = f"the {column.name} column of {rows.table.source} {verdict}: it has {first}"
    else:
        message = (
            f"{column.name} is far outside its range in {counted(len(found), 'row')} of {rows.table.source}: "
            f"{'it' if len(found) == 1 else 'the first'} is {first}"
        )
    yield table_warning(
        rows.facts,
        rows.name,
        f"{message}, and is usually {usual}",
        code="unusual-values",
        remedy="check the figures, their unit and their sign",
        places=rows.places(found, column.name),
        names=[column.name],
    )


def _whole_column(
    cells: Cells, usual: tuple[Fraction, Fraction], written: Flags, outside: Flags, far: Flags
) -> str:
    """What one slip would explain most of a column's values, or "" if none would."""
    (low, high), half = usual, np.count_nonzero(written) / 2
    if np.count_nonzero(outside) <= half:
        return ""
    is_mostly_far = np.count_nonzero(far) > half
    if (is_mostly_far or half >= 1) and np.count_nonzero(outside & _between(cells, -high, -low)) > half:
        return "seems to have the wrong sign"
    fitting = [
        words
        for scale, words in _SCALES.items()
        if np.count_nonzero(outside & _between(cells, low * scale, high * scale)) > half
    ]
    return f"looks {' or '.join(fitting)}" if fitting and is_mostly_far else ""


def _between(cells: Cells, low: Fraction, high: Fraction) -> Flags:
    least, most = math.ceil(low * cells.denominator), math.floor(high * cells.denominator)
    return (cells.values >= least) & (cells.values <= most)
