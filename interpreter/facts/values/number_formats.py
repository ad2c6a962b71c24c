"""Numbers as people write them: `$1,234.50`, `(12.50)`, `12,5`. The whole file decides the decimal mark."""

import re
from collections.abc import Mapping

import numpy as np
import polars as pl

from ...language import limits
from ..base.parts import Measure, Misread, Notation
from ..base.sources_file import SourcesFile
from .categoricals import Categorical
from .date_formats import DASHES
from .decimals import NO_NUMBER, Decimals, Refused, read_decimal
from .text_decimals import read_decimals

_GAPS = " \N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}'\N{RIGHT SINGLE QUOTATION MARK}"
_DIGITS = rf"[.,]?[0-9](?:[0-9.,{_GAPS}]*[0-9])?\.?"
_WRITTEN = {
    mark: rf"^([0-9]*|[1-9][0-9]{{0,2}}(([{other}][0-9]{{3}})+|([{_GAPS}][0-9]{{3}})+))([{mark}][0-9]*)?$"
    for mark, other in (".,", ",.")
}
_NAMES = {".": "point", ",": "comma"}
_CURRENCY = "[$€£¥]"
_SIGNS = {"#": "", "+#": "", "-#": "-", "#-": "-", "(#)": "-"}
_TOO_LONG = Misread(
    f"is beyond the limit of {limits.NUMBER_DIGITS} characters and an exponent of {limits.NUMBER_EXPONENT}"
)


class _Column:
    """Each distinct text, as its digits and what is around them: `($12.50)` is `12.50` in `($#)`."""

    def __init__(self, words: Categorical, measure: Measure) -> None:
        self.words, self.texts = words, pl.Series(words.texts, dtype=pl.String)
        self.digits = self.texts.str.extract(_DIGITS, 0).fill_null("")
        self.around = self.texts.str.replace(_DIGITS, "#")
        # By the text around a number: the sign and the exponent that it gives, or else why it is wrong.
        self.signs, self.exponents = dict[str, str](), dict[str, str]()
        self.wrong: dict[Misread, list[str]] = {}
        for text in self.around.unique():
            found = _sign_and_exponent(text, measure)
            if isinstance(found, Misread):
                self.wrong.setdefault(found, []).append(text)
            else:
                self.signs[text], self.exponents[text] = found
        sound = self.around.is_in(list(self.signs))
        self.fits = {mark: sound & self.digits.str.contains(pattern) for mark, pattern in _WRITTEN.items()}
        self.only = {mark: self.fits[mark] & ~self.fits[other] for mark, other in (".,", ",.")}
        either = self.fits["."] & self.fits[","]
        self.open = {mark: either & self.digits.str.contains(mark, literal=True) for mark in ".,"}
        self.priced = self.around.str.contains(r"\$.*#")

    def read(self, mark: str, refused: list[tuple[pl.Series, Misread]]) -> Decimals:
        texts, good = self.texts, self.fits[mark]
        for flags, _ in refused:
            good = good & ~flags
        sign, exponent = (
            self.around.replace_strict(meanings, default="", return_dtype=pl.String)
            for meanings in (self.signs, self.exponents)
        )
        digits = self.digits.str.replace_all(f"[^0-9{mark}]", "").str.replace(",", ".", literal=True)
        numbers = read_decimals((sign + digits + exponent).set(~good, None))
        causes = [(flags.to_numpy(), why) for flags, why in refused]
        causes += [(self.around.is_in(arounds).to_numpy(), why) for why, arounds in self.wrong.items()]
        causes += [(np.isin(np.arange(len(texts)), numbers.bad), _TOO_LONG), (~good.to_numpy(), NO_NUMBER)]
        codes, blank, found = self.words.codes, (texts == "").to_numpy(), []
        unexplained = ~blank
        for marked, why in causes:
            if (marked & unexplained).any() and len(rows := np.flatnonzero((marked & unexplained)[codes])):
                found.append(Refused(why, rows, codes[rows], self.words.texts))
            unexplained = unexplained & ~marked
        return Decimals(numbers.values[codes], numbers.places, numbers.bound, blank[codes], found)


def read_written_numbers(
    given: Mapping[int, tuple[Categorical, Measure]], notation: Notation, settings: SourcesFile
) -> dict[int, Decimals]:
    """`1,234` and `1.234` can each be read two ways, so other numbers in the file must show which."""
    columns = {at: _Column(*each) for at, each in given.items()}
    stated = next((mark for mark, name in _NAMES.items() if name == settings.text("decimal_mark")), "")
    shown = {mark: sum(int(column.only[mark].sum()) for column in columns.values()) for mark in ".,"}
    mark = stated or ("," if shown[","] > shown["."] else ".")
    other = "," if mark == "." else "."
    grouped = any((c.only[mark] & c.digits.str.contains(other, literal=True)).any() for c in columns.values())
    if stated:
        settled = {".", ","}
    elif shown[other]:
        settled = set() if notation == "either" or mark == "," else {"."}
    elif mark == ",":
        settled = set() if notation != "either" else {",", "."} if grouped else {","}
    else:
        settled = {"."} if shown["."] or notation != "either" else set()
        settled |= {","} if grouped or (shown["."] and notation != "typed") else set()
    lines = "decimal_mark: point", "decimal_mark: comma"
    unclear = settings.hint("write numbers like 1234.5", *lines)
    why = f"has a decimal {_NAMES[other]}, but the file's decimal mark is a {_NAMES[mark]}"
    clash = Misread(why, "write every number the same way")
    read = {}
    for at in given:
        column = columns.pop(at)
        refused = [(column.only[other], clash)]
        for each in {".", ","} - settled:
            # An amount that starts with $ has its thousands marked by commas.
            flags = (
                column.open[each] & ~column.priced if mark == "." and not shown[","] else column.open[each]
            )
            cause = f"is ambiguous: its {_NAMES[each]} may mark decimals or thousands"
            refused.append((flags, Misread(cause, unclear)))
        read[at] = column.read(mark, refused)
    return read


def _sign_and_exponent(around: str, measure: Measure) -> tuple[str, str] | Misread:
    """The sign and the exponent that the text around a number's digits gives it."""
    text, unit = "".join(around.translate(DASHES).split()), measure.unit
    if unit and text.endswith(unit) and "#" in text:
        text = text.removesuffix(unit)
    if currency := re.search(_CURRENCY, text):
        text = text.replace(currency[0], "", 1)
    found = re.fullmatch(r"([(+-]?#)(?:([eE][+-]?[0-9]+)|(%))?([)-]?)", text)
    if unit and (other := re.fullmatch(rf"[+-]?#([kMG]?{re.escape(unit.lstrip('kMG'))})", text)):
        line = f"units: {{{measure.column}: {other[1]}}}"
        hint = f"if the whole column is in {other[1]}, put `{line}` under the table's name in sources.yaml"
        return Misread(f"is in {other[1]}, but {measure.column} is in {unit}", hint)
    if not found or found[1] + found[4] not in _SIGNS:
        return NO_NUMBER
    expected = f"{measure.column} is in {unit}" if unit else f"{measure.column} has no unit"
    if currency and unit is not None and not unit.startswith(currency[0]):
        return Misread(f"is in {currency[0]}, but {expected}", "check the column, and leave the sign out")
    if found[3] and (unit != "" or re.search("percent|pct", measure.column)):
        hint = "write the figure that is meant, and in a spreadsheet give the cell a plain format"
        return Misread("is a percentage, which this column does not take", hint)
    if found[2] and read_decimal(f"1{found[2]}") is None:
        return _TOO_LONG
    return _SIGNS[found[1] + found[4]], "e-2" if found[3] else found[2] or ""
