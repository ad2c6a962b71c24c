"""Copies a workbook, streaming rows into the sheets that were left empty for them."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from shutil import copyfileobj
from zipfile import ZIP_DEFLATED, ZipFile

from attrs import frozen

from ...facts.xlsx_writer import DATE_FORMATS

# Beneath its header, such a sheet has one row for each field of Styles, with a blank cell in that style.
_MODEL_ROWS = 2 + len(DATE_FORMATS)
# The rows repeat themselves so much that the quickest compression does nearly as well as any.
_COMPRESSION = 1


@frozen(kw_only=True)
class Styles:
    """The numbers that the workbook gave to one column's formats. `dates` are by the length of the text."""

    text: int
    number: int
    dates: Mapping[int, int]


@frozen(kw_only=True)
class SheetBody:
    """`rows` gives the XML beneath the header, down to `last_cell`. `most_bytes` is a generous estimate."""

    last_cell: str
    most_bytes: int
    rows: Callable[[Sequence[Styles]], Iterable[bytes]]


def fill_sheets(outline: Path, path: Path, bodies: Mapping[int, SheetBody]) -> None:
    """`bodies` are by the position of their sheets, from 1."""
    parts = {f"xl/worksheets/sheet{number}.xml": body for number, body in bodies.items()}
    with ZipFile(outline) as source, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=_COMPRESSION) as book:
        for name in source.namelist():
            if (body := parts.pop(name, None)) is None:
                with source.open(name) as given, book.open(name, "w") as part:
                    copyfileobj(given, part)
                continue
            head, styles, tail = _around_rows(source.read(name).decode(), body.last_cell)
            # Some readers refuse ZIP64, so only a sheet that may need it has it. The choice comes first.
            with book.open(name, "w", force_zip64=body.most_bytes >= 1 << 31) as part:
                part.write(head.encode())
                part.writelines(body.rows(styles))
                part.write(tail.encode())
    assert not parts, "a sheet was not where XlsxWriter puts it"


def _around_rows(xml: str, last_cell: str) -> tuple[str, list[Styles], str]:
    start, stop = xml.index('<row r="2"'), xml.index("</sheetData>")
    models = [
        map(int, re.findall(r' s="(\d+)"', row)) for row in xml[start:stop].split("</row>")[:_MODEL_ROWS]
    ]
    styles = [
        Styles(text=text, number=number, dates=dict(zip(DATE_FORMATS, dates, strict=True)))
        for text, number, *dates in zip(*models, strict=True)
    ]
    head = re.sub('<dimension ref="[^"]*"', f'<dimension ref="A1:{last_cell}"', xml[:start], count=1)
    return head, styles, xml[stop:]
