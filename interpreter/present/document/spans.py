"""What a sentence or a cell is made of. A link names what it is about, and each writer finds the address."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Literal, TypeAlias

from attrs import frozen


@frozen
class ExactValue:
    """An exact value, rounded only when it is written. None is a value that does not exist.

    It needs a `unit` only where no column's heading gives one.
    """

    value: Fraction | str | None
    places: int
    signed: bool = False
    unit: str = ""


@frozen
class Styled:
    """Words set apart from those around them.

    `code` is a name or a command, `aside` is less important, and `mark` is a label such as `legible`.
    `extra` speaks of a table's extra columns, and is dropped where they are.
    """

    style: Literal["code", "strong", "aside", "mark", "extra"]
    text: str


@frozen
class ClauseLink:
    clause: str


@frozen
class AmendmentLink:
    """Several amendments are joined by `+`."""

    amendment: str


@frozen
class KeyLink:
    """A member or a period. It leads to the same result narrowed to `keys`, if there are any."""

    text: str
    keys: Mapping[str, str]


@frozen
class AmountName:
    amount: str
    clause: str
    unit: str = ""
    title: str = ""


Span: TypeAlias = str | ExactValue | Styled | ClauseLink | AmendmentLink | KeyLink | AmountName
Phrase: TypeAlias = Span | tuple[Span, ...]


def spans(phrase: Phrase) -> tuple[Span, ...]:
    return phrase if isinstance(phrase, tuple) else (phrase,)


def key_links(names: Iterable[str], texts: Iterable[str]) -> list[Phrase]:
    """A cell for each key of a row. The last leads to the row."""
    keys = dict(zip(names, texts, strict=True))
    return [KeyLink(text, keys if at == len(keys) else {}) for at, text in enumerate(keys.values(), 1)]


def whole_number(count: int) -> ExactValue:
    return ExactValue(Fraction(count), 0)


def titled_code(name: str, title: str | None) -> Phrase:
    """As in "Retail price (`price`)", or the name alone if it has no title."""
    code = Styled("code", name)
    return (f"{title} (", code, ")") if title else code
