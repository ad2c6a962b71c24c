"""The figures and dates in a provision's text, matched with those in its formula."""

import datetime as dt
import re
from collections.abc import Iterator
from fractions import Fraction

from attrs import frozen

from ..language.calendar import MONTH_NAMES
from .heading import date_in
from .reading import citation_pattern
from .style import NoticeStyle

_UNITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven")
_TEENS = ("twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen")
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_SPELT = dict(zip((*_UNITS, *_TEENS, *_TENS), (*range(20), *range(20, 100, 10)), strict=True))
_SCALES = {"hundred": 100, "thousand": 1000, "million": 10**6, "billion": 10**9}
_SHARES = {"half": 2, "twice": 2, "double": 2, "third": 3, "quarter": 4}
_MONTH = "|".join(MONTH_NAMES)
_FIGURE = re.compile(
    rf"(?P<date>\b\d{{1,2}} (?:{_MONTH}) \d{{4}}|\b\d{{4}}-\d\d-\d\d)"
    # A time, or a day of the year, has no one spelling in a formula.
    rf"|(?P<loose>\b\d{{1,2}} (?:{_MONTH})|\b\d{{1,2}}(?:[.:]\d\d)? ?[ap]\.?m\b"
    rf"|\b\d\d?:\d\d|\b(?:{'|'.join(_SHARES)})\b)"
    rf"|(?:(?<![\w.])(?P<digits>(?:\d{{1,3}}(?:[,_]\d{{3}}){{1,9}}|\d{{1,30}})(?:\.\d{{1,30}})?)(?!\.?\d)"
    rf"|\b(?P<words>(?:{'|'.join(_SPELT)})(?:-(?:{'|'.join(_SPELT)}))?)\b)"
    rf"(?: (?P<scale>{'|'.join(_SCALES)}))?(?P<share> ?%| per ?cent\b| cents?\b)?",
    re.IGNORECASE,
)


@frozen
class _Figure:
    """`values` are what it may stand for. One that `is_loose` can match another, but needs no match."""

    text: str
    values: frozenset[Fraction | dt.date | None]
    is_loose: bool


def unmatched_figures(
    text: str, formula: str, formulas_within: str, explained: str, style: NoticeStyle
) -> tuple[list[str], list[str]]:
    """Those only in the text, and those only in the formula. Any that `explained` mentions are let pass."""
    in_text, excused = list(_figures(_prose(text, style))), list(_figures(_prose(explained, style)))

    def lone(figures: list[_Figure], others: list[_Figure]) -> list[str]:
        known = {value for each in (*others, *excused) for value in each.values}
        return list(dict.fromkeys(x.text for x in figures if not x.is_loose and not x.values & known))

    own, within = (list(_figures(re.sub(r'#.*|"[^"\n]*"', " ", each))) for each in (formula, formulas_within))
    return lone(in_text, within), lone(own, in_text)


def _prose(text: str, style: NoticeStyle) -> str:
    """Without the numbers that only name something."""
    for level in style.parts:
        text = re.sub(f"(?m)^{level.pattern.pattern} ", " ", text)
    text = citation_pattern(style).sub(" ", text)
    return re.sub(
        rf"\b(?:{style.citing.pattern}|Appendix|Step|Table|Part) \d[\w.]*"
        rf"|\d+(?:\.\d+\w*){{2,}}|\(\d\w?\)",
        " ",
        text,
    )


def _figures(text: str) -> Iterator[_Figure]:
    for found in _FIGURE.finditer(text):
        values: set[Fraction | dt.date | None]
        if found["date"]:
            values = {date_in(found["date"])}
        elif found["loose"]:
            share = _SHARES.get(found["loose"].lower())
            values = (
                {Fraction(share), Fraction(1, share)}
                if share
                else set(map(Fraction, re.findall(r"\d+", found[0])))
            )
        else:
            words = (found["words"] or "").lower().split("-")
            number = Fraction(
                re.sub("[,_]", "", found["digits"] or "") or sum(_SPELT[each] for each in words)
            )
            number *= _SCALES.get((found["scale"] or "").lower(), 1)
            values = {number, number / 100} if found["share"] else {number}
        # Formulas need 0 and 1 where prose has no figure, and prose says "one" where it means "a".
        yield _Figure(found[0], frozenset(values), bool(found["loose"]) or (values <= {0, 1}))
