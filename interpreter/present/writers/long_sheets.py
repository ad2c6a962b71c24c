"""Spells a data sheet's rows as XML, a column at a time. Cell by cell, a year's ledger takes minutes."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from html import escape
from itertools import chain, groupby, islice

import polars as pl

from ...language.numbers import exact_value_text
from ...runtime.threads import in_order
from ..document.tables import DataRow
from .sheet_bodies import Styles
from .sheets import (
    LARGEST_NUMBER,
    MOST_CHARACTERS,
    SAMPLE_ROWS,
    Book,
    SheetColumn,
    column_widths,
    day_serial,
    nearest_double,
    row_height,
    sheet_lengths,
    shortened,
)

_BATCH_ROWS = 10_000
# One thread spells the next batch while this one is compressed.
_THREADS = 2
# All other text goes into the XML just as it is.
_NEEDS_CARE = r"[^ -~]|[&<>]|_x|^ | $"
# A spreadsheet reads _x0041_ as A, so an underscore that could start such a code is itself given as one.
_NEEDS_CODE = re.compile("_(?=x[0-9a-fA-F]{4})|[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def text_batches(rows: Iterable[DataRow | pl.DataFrame], sources: Sequence[int]) -> Iterator[pl.DataFrame]:
    """The columns at these positions, as frames of text."""
    for is_frame, run in groupby(rows, lambda each: isinstance(each, pl.DataFrame)):
        while some := list(islice(run, 1 if is_frame else _BATCH_ROWS)):
            frame = some[0] if isinstance(some[0], pl.DataFrame) else _as_frame(some)
            named = pl.DataFrame({str(n): frame.to_series(at) for n, at in enumerate(sources)})
            yield from named.iter_slices(_BATCH_ROWS)


def _as_frame(rows: Sequence[DataRow | pl.DataFrame]) -> pl.DataFrame:
    def text(cell: str | Fraction | None) -> str:
        return cell if isinstance(cell, str) else exact_value_text(cell)

    return pl.DataFrame([[*map(text, column)] for column in zip(*rows, strict=True)], orient="col")


def long_table(
    book: Book, name: str, columns: Sequence[SheetColumn], batches: Iterator[pl.DataFrame], count: int | None
) -> None:
    """As `Book.table`, for `count` rows. Most of them are not read until the book is closed."""
    first, read = [], 0
    for batch in batches:
        first.append(batch)
        if (read := read + len(batch)) >= SAMPLE_ROWS and count is not None:
            break
    count = read if count is None else count
    widths = column_widths(columns, pl.concat(first).head(SAMPLE_ROWS).rows() if first else [])
    dealer = _RowDealer(chain(first, batches), count)

    def body(length: int, styles: Sequence[Styles]) -> Iterator[bytes]:
        jobs = (partial(_rows_xml, *each, columns, widths, styles) for each in dealer.take(length))
        return in_order(jobs, _THREADS)

    for number, length in enumerate(sheet_lengths(count), 1):
        book.reserve(
            name if number == 1 else f"{name} {number}", columns, widths, length, partial(body, length)
        )


class _RowDealer:
    """Deals rows out among sheets. The sheets were sized beforehand, so the count must prove right."""

    def __init__(self, batches: Iterator[pl.DataFrame], count: int) -> None:
        self._batches, self._left, self._held = batches, count, pl.DataFrame()

    def take(self, length: int) -> Iterator[tuple[pl.DataFrame, int]]:
        """Each batch, with how many of the sheet's rows come before it."""
        done = 0
        while done < length:
            if (batch := self._held if len(self._held) else next(self._batches, None)) is None:
                raise AssertionError("a sheet has fewer rows than were counted")
            batch, self._held = batch.head(length - done), batch.slice(length - done)
            yield batch, done
            done += len(batch)
        self._left -= length
        if not self._left and (len(self._held) or any(map(len, self._batches))):
            raise AssertionError("a sheet has more rows than were counted")


def _rows_xml(
    batch: pl.DataFrame,
    before: int,
    columns: Sequence[SheetColumn],
    widths: Sequence[int],
    styles: Sequence[Styles],
) -> bytes:
    """No cell gives its address, which is optional and would double the file. So a blank is a bare cell."""
    batch = batch.fill_null("")
    cells = [_cells(*each) for each in zip(batch, columns, styles, strict=True)]
    number = pl.int_range(before + 2, before + 2 + len(batch))
    start = pl.lit('<row r="'), number, _heights(batch, columns, widths)
    xml = batch.select(pl.concat_str(*start, *cells, pl.lit("</row>")).str.join(""))
    return bytes(xml.to_series().cast(pl.Binary).item())


def _heights(batch: pl.DataFrame, columns: Sequence[SheetColumn], widths: Sequence[int]) -> pl.Expr:
    """The rest of each row's opening tag."""
    wrapping = [
        _mapped(texts, partial(row_height, width=width), pl.Float64)
        for texts, column, width in zip(batch, columns, widths, strict=True)
        if column.wraps
    ]
    if not wrapping:
        return pl.lit('">')
    return pl.format('" ht="{}" customHeight="1">', pl.max_horizontal(wrapping)).fill_null('">')


def _cells(texts: pl.Series, column: SheetColumn, styles: Styles) -> pl.Expr:
    def one(text: str) -> str:
        if column.kind == "number" and (value := nearest_double(text)) is not None:
            return f'<c s="{styles.number}"><v>{value!r}</v></c>'
        if column.kind == "date" and (days := day_serial(text)) is not None:
            return f'<c s="{styles.dates[len(text)]}"><v>{days:.16G}</v></c>'
        spelt = _NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(shortened(text), quote=False))
        spelt = f'<c s="{styles.text}" t="inlineStr"><is><t xml:space="preserve">{spelt}</t></is></c>'
        return spelt if text else "<c/>"

    if column.kind == "date":
        return _mapped(texts, one, pl.String)
    if column.kind == "number":
        values = texts.cast(pl.Float64, strict=False)
        is_plain = (values.abs() < LARGEST_NUMBER).fill_null(False)
        plain = pl.format(f'<c s="{styles.number}"><v>{{}}</v></c>', pl.lit(values))
    else:
        is_plain = texts.str.len_bytes().is_between(1, MOST_CHARACTERS) & ~texts.str.contains(_NEEDS_CARE)
        plain = pl.format(f'<c s="{styles.text}" t="inlineStr"><is><t>{{}}</t></is></c>', pl.col(texts.name))
    if is_plain.all():
        return plain
    return _mapped(texts.filter(~is_plain), one, pl.String, plain)


def _mapped(
    texts: pl.Series, spell: Callable[[str], object], type_: type[pl.DataType], others: pl.Expr | None = None
) -> pl.Expr:
    """The column of that name, with each of these texts spelt once."""
    distinct = texts.unique()
    spelt = pl.Series([spell(text) for text in distinct.to_list()], dtype=type_)
    return pl.col(texts.name).replace_strict(distinct, spelt, default=others, return_dtype=type_)
