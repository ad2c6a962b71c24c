"""A workbook's number as text. Its format says whether it is a date, a time or a percentage."""

import datetime as dt
import re
from decimal import Decimal

from ....language.calendar import DAY, as_date, clock_text
from ...values.date_formats import LAST_SERIAL, serial_date

NUMBER, PERCENT, MONTH, DATE, DATE_TIME, TIME, DURATION = range(7)
BUILT_IN = (
    dict.fromkeys((9, 10), PERCENT)
    | dict.fromkeys((14, 15, 16, *range(27, 32), 36, *range(50, 59)), DATE)
    | dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 47), TIME)
    | {17: MONTH, 22: DATE_TIME, 46: DURATION}
)
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[+-]')
_SHOWN_DIGITS = 15
_DAY_ZERO = dt.datetime(1899, 12, 30)


def kind_of_format(code: str) -> int:
    tokens = _LITERAL.sub("", code[:255].lower())
    has_time = "h" in tokens or "s" in tokens
    if "[" in tokens:
        return DURATION
    if "d" in tokens or "y" in tokens or ("m" in tokens and not has_time):
        return DATE_TIME if has_time else DATE if "d" in tokens else MONTH
    return TIME if has_time else PERCENT if "%" in tokens else NUMBER


def caption_of_format(code: str) -> str:
    """The words that it puts after a number, unless a trailing comma makes it show thousands."""
    found = re.fullmatch(
        r'(?:general|[#0,.]*[#0])((?:"[^"]*"|\\.| )+)', code[:255].split(";")[0], re.IGNORECASE
    )
    return re.sub(r'["\\]', "", found[1]).strip() if found else ""


def number_text(value: float, kind: int, date_system: int) -> str:
    """A cell holds a double, which means the shortest decimal that gives it: 1.02 is exactly 1.02."""
    if kind == NUMBER or not abs(value) < LAST_SERIAL:
        text = repr(value + 0.0).removesuffix(".0")
        return f"{text}%" if kind == PERCENT else text
    if kind == PERCENT:
        return f"{Decimal(repr(value)).scaleb(2):f}%"
    # Times are fractions of a day, which few doubles give exactly.
    days, seconds = divmod(round(value * DAY), DAY)
    if kind == DURATION or (kind == TIME and (days == 0 or (days, seconds) == (1, 0))):
        return clock_text(days * DAY + seconds)
    date = as_date(serial_date(days, date_system))
    if seconds or kind in (DATE_TIME, TIME):
        return f"{date} {clock_text(seconds)}"
    return str(date)[:7] if kind == MONTH and date.day == 1 else str(date)


def iso_text(raw: str, kind: int) -> tuple[str, bool]:
    """A date stored as ISO 8601, and whether it has an offset. A spreadsheet shows its clock unshifted."""
    try:
        if re.match("T?[0-9]{2}:", raw):
            moment = dt.datetime.combine(_DAY_ZERO, dt.time.fromisoformat(raw))
        else:
            moment = dt.datetime.fromisoformat(raw)
    except ValueError:
        return raw, False
    days = (moment.replace(tzinfo=None) - _DAY_ZERO) / dt.timedelta(days=1)
    kind = TIME if 0 <= days < 1 else DATE if kind in (NUMBER, PERCENT) else kind
    return number_text(days, kind, 1900), bool(moment.utcoffset())


def shown_instead(text: str) -> str:
    """What a spreadsheet shows for a number with a stray last digit, such as 0.1 + 0.2; else ""."""
    if len(text) <= _SHOWN_DIGITS + 1 or not re.fullmatch(r"-?[0-9]+\.[0-9]+(e[+-][0-9]+)?", text):
        return ""
    shown = f"{float(text):.{_SHOWN_DIGITS}g}"
    return shown if len(shown) < _SHOWN_DIGITS - 2 else ""
