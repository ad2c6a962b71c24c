"""Turns a column as it was written into cells of its declared type, noting every fault."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from attrs import frozen

from ...language.diagnostics import Diagnostic
from ...language.numbers import exact_text
from ...runtime.threads import for_each_slice
from ..base.model import Array, Cells, Flags
from ..base.parts import Misread
from ..values.categoricals import SPREADSHEET_ERRORS, Categorical
from ..values.cell_parsers import CellParser, YesNo
from ..values.decimals import Decimals, Refused, narrowest
from .faults import cell_fault, quoted
from .raw_table import Rows

_BLANK = Misread("is blank", "every row needs a value here")
_ERROR = Misread("is a spreadsheet's error", "correct the formula that gave it")
_CHUNK = 1 << 18


@frozen(eq=False)
class Decoded:
    """`bad` marks the rows whose cell has a fault, where a later check must pass them over."""

    cells: Cells
    faults: tuple[Diagnostic, ...] = ()
    bad: Flags | None = None


def decode_words(where: Rows, column: str, words: Categorical, reader: CellParser, required: bool) -> Decoded:
    reader = reader.for_column(column, words.texts)
    values, settled = reader.read_usual(words.texts)
    blank = np.array([not text for text in words.texts], np.bool_)
    misread: dict[Misread, list[int]] = {_BLANK: np.flatnonzero(blank).tolist()} if required else {}
    for code in np.flatnonzero(~settled & ~blank).tolist():
        text = words.texts[code]
        value = _ERROR if text in SPREADSHEET_ERRORS else reader.read(text)
        if isinstance(value, Misread):
            misread.setdefault(value, []).append(code)
        else:
            values[code] = value
    faults, bad = [], None
    for why, codes in misread.items():
        if (wrong := _holding(words.codes, codes)) is not None:
            rows = np.flatnonzero(wrong)
            faults.append(_misread(where, column, why, rows, words, reader))
            bad = wrong if bad is None else bad | wrong
    bound = int(np.abs(values).max(initial=0))
    values = values.astype(np.bool_ if isinstance(reader, YesNo) else narrowest(bound))
    blanks = None if required else _holding(words.codes, np.flatnonzero(blank).tolist())
    return Decoded(Cells(_gather(values, words.codes), blanks, 1, bound), tuple(faults), bad)


def decode_numbers(
    where: Rows,
    column: str,
    numbers: Decimals,
    least: Fraction | None = None,
    most: Fraction | None = None,
    required: bool = False,
) -> Decoded:
    values, denominator = numbers.values, 10**numbers.places
    blank = numbers.blank if numbers.blank is not None and numbers.blank.any() else None
    bad = numbers.bad
    whys = dict.fromkeys(each.why for each in numbers.refused)
    faults = [
        _not_numbers(where, column, [each for each in numbers.refused if each.why == why]) for why in whys
    ]
    if required and blank is not None:
        rows = np.flatnonzero(blank)
        faults.append(cell_fault(where, column, _BLANK.cause, rows, values[rows], lambda _: "", _BLANK.hint))

    def spell(value: Any) -> str:
        return exact_text(Fraction(int(value), denominator))

    def refuse(beyond: Flags, cause: str) -> None:
        beyond[bad] = False
        rows = np.flatnonzero(beyond if blank is None else beyond & ~blank)
        if len(rows):
            faults.append(cell_fault(where, column, cause, rows, values[rows], spell))

    if least is not None:
        refuse(values < math.ceil(least * denominator), f"is below the least allowed, {exact_text(least)}")
    if most is not None:
        refuse(values > math.floor(most * denominator), f"is above the most allowed, {exact_text(most)}")
    return Decoded(Cells(values, blank, denominator, numbers.bound), tuple(faults))


def _not_numbers(where: Rows, column: str, refused: Sequence[Refused]) -> Diagnostic:
    rows, why = np.concatenate([each.rows for each in refused]), refused[0].why
    words = Categorical.end_to_end([Categorical(each.codes, each.texts) for each in refused])
    return cell_fault(
        where, column, why.cause, rows, words.codes, lambda c: quoted(words.texts[int(c)]), why.hint
    )


def _gather(values: Array, codes: Array) -> Array:
    """In chunks, since `take` first widens every code to 64 bits."""
    gathered = np.empty(len(codes), values.dtype)
    for_each_slice(lambda rows: values.take(codes[rows], out=gathered[rows], mode="clip"), len(codes), _CHUNK)
    return gathered


def _holding(codes: Array, wanted: list[int]) -> Flags | None:
    if not wanted:
        return None
    found: Flags = codes == wanted[0] if len(wanted) == 1 else np.isin(codes, wanted)
    return found if found.any() else None


def _misread(
    where: Rows, column: str, why: Misread, rows: Array, words: Categorical, reader: CellParser
) -> Diagnostic:
    codes, texts = words.codes[rows], words.texts
    if why is _BLANK:
        is_first = rows.tolist() == [0] and len(words.codes) > 1
        hint = f"{why.hint}; delete the row if it holds only notes" if is_first else why.hint
        return cell_fault(where, column, why.cause, rows, codes, lambda _: "", hint)
    return cell_fault(
        where,
        column,
        why.cause,
        rows,
        codes,
        lambda c: quoted(texts[c]),
        why.hint,
        lambda c: reader.suggest(texts[c]),
    )
