"""Plain text for a terminal. Nothing is read as markup, and no number is ever cut short."""

import re
import shutil
import sys
import textwrap
from collections.abc import Container, Iterable, Iterator, Sequence

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_WIDTH = 100
# Stands for a space at which no line may end.
NO_BREAK = "\ue000"


def safe(text: str) -> str:
    """Spells out control characters, so that a name in a file cannot drive the terminal."""
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def width() -> int:
    return max(60, min(_WIDTH, shutil.get_terminal_size().columns)) if sys.stdout.isatty() else _WIDTH


def wrapped(text: str, first: str = "", rest: str | None = None) -> list[str]:
    """The lines of a text, which start with `first` and then with `rest`. An empty text has none."""
    following = " " * len(first) if rest is None else rest
    room = max(width(), len(following) + 30)
    lines = textwrap.wrap(
        text,
        room,
        initial_indent=first,
        subsequent_indent=following,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(NO_BREAK, " ") for line in lines]


def unbroken(text: str, indent: int = 2) -> str:
    """Makes `wrapped` keep a text on one line, unless it is too long for any."""
    return text.replace(" ", NO_BREAK) if indent + len(text) <= width() else text


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[str]],
    *,
    right: Container[int] = (),
    footer: Sequence[str] | None = None,
    wrap_last: bool = False,
) -> Iterator[str]:
    """Aligned columns, with those at the positions in `right` aligned as numbers are."""
    listed = [
        [safe(cell).replace("\n", "\\n") for cell in row]
        for row in (header, *rows, *([footer] if footer else []))
    ]
    widths = [max(map(len, column)) for column in zip(*listed, strict=True)]
    if wrap_last:
        widths[-1] = min(widths[-1], max(30, width() - sum(widths[:-1]) - 2 * len(widths[:-1])))
    rule = "  ".join("─" * size for size in widths).rstrip()
    for number, row in enumerate(listed):
        cells = [cell.rjust(widths[i]) if i in right else cell.ljust(widths[i]) for i, cell in enumerate(row)]
        if number == 1 or (footer and number == len(listed) - 1):
            yield rule
        if wrap_last and row[-1].strip():
            yield from wrapped(row[-1], "  ".join([*cells[:-1], ""]))
        else:
            yield "  ".join(cells).rstrip()


def trim_zeros(rows: Sequence[list[str]], columns: Sequence[int]) -> None:
    """Drops the last places, if no figure uses them."""
    if cells := [(row, at) for row in rows for at in columns if "." in row[at]]:
        spare = min(len(row[at]) - len(row[at].rstrip("0")) for row, at in cells)
        for row, at in cells:
            row[at] = row[at][: len(row[at]) - spare].rstrip(".")
