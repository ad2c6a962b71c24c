"""The signs in formulas: the Symbol font, powers and subscripts."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ..timeline.markup import KEPT, Piece

POWER, SUBSCRIPT = "^", "_"
UNKNOWN = "\ufffd"
# Adobe's encoding, from codes 32 and 160. The pieces of tall brackets mean nothing on their own.
_LOW = " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_�αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼"  # noqa: RUF001
_HIGH = "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…��↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑�����������〉∫"  # noqa: RUF001
SYMBOL_FONT = dict(enumerate(_LOW, 32)) | dict(enumerate(_HIGH, 160))
# A font of signs is often stored at these private codes, which mean nothing without it.
PRIVATE_CODES = 0xF000
UNREADABLE = re.compile(r"[\ue000-\uf8ff\ufffd]|\(cid:\d")


def from_symbol_font(text: str) -> str:
    codes = (ord(each) - PRIVATE_CODES if ord(each) > PRIVATE_CODES else ord(each) for each in text)
    return "".join(SYMBOL_FONT.get(code, UNKNOWN if 32 < code < 256 else chr(code)) for code in codes)


def raised(text: str) -> str:
    """Digits in superscript, so that a power or a footnote's mark cannot join the figure before it."""
    return text.translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def shared_kind(pieces: Iterable[Piece]) -> str:
    """The kind that all the words have, or else `kept`."""
    kinds = {each.kind for each in pieces if each.text.strip()}
    return kinds.pop() if len(kinds) == 1 else KEPT


def in_script(script: str, pieces: Sequence[Piece]) -> Sequence[Piece]:
    """A power as `²` or `^(n)`, or a subscript as `_(t)`. The end of `1st` is neither."""
    text = "".join(each.text for each in pieces).strip()
    if not (script and text) or (script == POWER and text in ("st", "nd", "rd", "th")):
        return pieces
    if script == POWER and text.isdecimal():
        return [Piece(each.kind, raised(each.text)) for each in pieces]
    kind = shared_kind(pieces)
    return [Piece(kind, script + "("), *pieces, Piece(kind, ")")]


def on_one_line(pieces: Iterable[tuple[str, Piece]]) -> Iterator[Piece]:
    """Each piece comes with its script, which is "" if it is neither raised nor lowered."""
    for script, group in groupby((each for each in pieces if each[1].text), lambda each: each[0]):
        yield from in_script(script, [piece for _, piece in group])
