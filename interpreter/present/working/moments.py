"""The calendar as spreadsheet formulas. A time is a number of days, and a period is its start."""

from collections.abc import Sequence
from typing import Any, Literal, assert_never

from ...language import units
from ...language.calendar import DAY, HOUR, MONTH_NAMES, WEEKDAYS, Period, as_date
from ...language.constructs import Function, MomentPart, Operator
from ...language.tree import Operation
from ...language.types import MOMENTS, Kind
from .grid import SERIAL_OF_EPOCH, Grid, Site, clock_formula
from .live import NOT_WORKED, TOO_FINE, BeyondSpreadsheet, Binds, Live

# A day to this many places tells seconds apart, and has lost its binary error.
SECOND_PLACES = 7
_COUNT_PLACES = 5
# Some spreadsheets count a 29 February 1900.
_FIRST_AGREED_SERIAL = 61

CalendarOperator = (
    Literal[
        Operator.MINUS,
        Operator.AFTER,
        Operator.BEFORE,
        Operator.ON,
        Operator.PREVIOUS,
        Function.DATE,
        Function.IS_BUSINESS_DAY,
    ]
    | MomentPart
)
Piece = tuple[str, Binds]


class Moments:
    def __init__(self, grid: Grid, site: Site, node: Operation) -> None:
        self.grid, self.site, self.node, self.schema = grid, site, node, grid.schema
        starts = self.schema.calendar.day_starts
        self.day_starts = f"+{clock_formula(starts)}" if starts else ""

    def formula(self, name: CalendarOperator, parts: Sequence[Live], value: Any) -> Piece:
        for each, type_ in [*((part.value, part.type) for part in parts), (value, self.node.type)]:
            if type_.kind in MOMENTS and self.grid.number(each, type_) < _FIRST_AGREED_SERIAL:
                raise BeyondSpreadsheet("spreadsheets disagree about dates before March 1900")
        if any(part.type.kind is Kind.NUMBER and part.error > 1e-6 for part in parts):
            raise BeyondSpreadsheet(TOO_FINE)
        first, last = parts[0], parts[-1]
        match name:
            case Operator.MINUS:
                gap = f"{first.within(Binds.SUM)}-{last.within(Binds.PRODUCT)}"
                return (_hours(gap), Binds.PRODUCT) if first.type.kind is Kind.TIME else (gap, Binds.SUM)
            case Operator.AFTER | Operator.BEFORE:
                return self._shifted(last, "+" if name is Operator.AFTER else "-", first, value)
            case Operator.ON:
                return f"{last.within(Binds.SUM)}+{first.within(Binds.PRODUCT)}", Binds.SUM
            case Operator.PREVIOUS:
                return self._stepped(first, "-"), Binds.SUM
            case Function.DATE:
                return self._date(parts), Binds.WHOLE
            case Function.IS_BUSINESS_DAY:
                return self._business("NETWORKDAYS({0},{0}{1})=1", first, first.value), Binds.WHOLE
            case MomentPart():
                return self._part(name, first)
            case _:
                assert_never(name)

    def _part(self, part: MomentPart, whole: Live) -> Piece:
        is_date = whole.type.kind is Kind.DATE
        start = whole.within(Binds.SUM) + (self.day_starts if is_date else "")
        date = whole.text if is_date else _date_of(start)
        match part:
            case MomentPart.START:
                return start, Binds.SUM
            case MomentPart.END:
                return self._stepped(whole, "+"), Binds.SUM
            case MomentPart.DATE:
                return date, min(whole.binds, Binds.WHOLE) if is_date else Binds.WHOLE
            case MomentPart.TIME:
                return f"MOD(ROUND(({start})*{DAY},0),{DAY})/{DAY}", Binds.PRODUCT
            case MomentPart.YEAR:
                return f"YEAR({date})", Binds.WHOLE
            case MomentPart.WEEKDAY:
                return _choose(f"WEEKDAY({date},2)", WEEKDAYS), Binds.WHOLE
            case MomentPart.MONTH:
                return _choose(f"MONTH({date})", MONTH_NAMES), Binds.WHOLE
            case MomentPart.LENGTH:
                return _hours(f"{self._stepped(whole, '+')}-({start})"), Binds.PRODUCT
            case MomentPart.PERIOD:
                return self._containing(self.schema.period(self.node.type), start), Binds.SUM
            case _:
                assert_never(part)

    def _stepped(self, moment: Live, sign: str) -> str:
        """When the next period or date starts, or the one before."""
        text = moment.within(Binds.SUM)
        if moment.type.kind is Kind.DATE:
            return f"{text}{sign}1{self.day_starts}"
        if moment.type.kind is not Kind.PERIOD:
            return f"{text}{sign}1/{DAY}"
        period = self.schema.period(moment.type)
        if period.months:
            return f"EDATE({_date_of(text)},{sign.strip('+')}{period.months}){self.day_starts}"
        return f"{text}{sign}{_length(period)}"

    def _containing(self, period: Period, start: str) -> str:
        since = start + self.day_starts.replace("+", "-")
        if period.months:
            date = _date_of(since)
            month = f"MONTH({date})"
            if period.months > 1:
                month += f"-MOD(YEAR({date})*12+{month}-{period.first_month + 1},{period.months})"
            return f"DATE(YEAR({date}),{month},1){self.day_starts}"
        if period.seconds == DAY:
            return f"{_date_of(since)}{self.day_starts}"
        origin = SERIAL_OF_EPOCH + period.first_date
        count = f"INT(ROUND(({since}-{origin})*{DAY},0)/{period.seconds})"
        return f"{origin}+{count}*{period.seconds}/{DAY}{self.day_starts}"

    def _shifted(self, origin: Live, sign: str, amount: Live, value: int) -> Piece:
        unit, size = amount.type.unit, amount.within(Binds.WHOLE)
        if unit == units.HOURS:
            return f"{origin.within(Binds.SUM)}{sign}{size}/24", Binds.SUM
        count = sign.strip("+") + _whole(amount)
        if unit == units.MONTHS:
            return f"EDATE({origin.text},{count})", Binds.WHOLE
        if unit == units.DAYS:
            return f"{origin.within(Binds.SUM)}{sign}{_whole(amount)}", Binds.SUM
        return self._business("WORKDAY({0},{2}{1})", origin, value, count), Binds.WHOLE

    def _business(self, form: str, date: Live, reached: int, count: str = "") -> str:
        """Holidays are listed for the years around ours, and a date beyond them has no answer."""
        date = self.grid.cell(date, self.site)
        years = sorted(as_date(each).year for each in (date.value, reached))
        first, last = max(years[0] - 1, 1901), years[1] + 1
        listed = self.grid.holidays(range(first, last + 1))
        text = form.format(date.text, listed and f",{listed}", count)
        self.site.row.note(f"Holidays are listed under Inputs for {first} to {last}; other years give #N/A.")
        ends = f"{date.text},{text}" if count else date.text
        return f"IF(AND(YEAR(MIN({ends}))>={first},YEAR(MAX({ends}))<={last}),{text},{NOT_WORKED})"

    def _date(self, parts: Sequence[Live]) -> str:
        """A spreadsheet would take 31 June for 1 July, and the year 11 for 1911."""
        year, month, day = map(_whole, parts)
        date = f"DATE({year},{month},{day})"
        is_fixed = not any(part.varies for part in parts[1:]) and (parts[1].value, parts[2].value) != (2, 29)
        tests = [] if is_fixed else [f"MONTH({date})={month}", f"DAY({date})={day}"]
        if parts[0].varies:
            tests.append(f"YEAR({date})={year}")
        return f"IF(AND({','.join(tests)}),{date},{NOT_WORKED})" if tests else date


def _whole(count: Live) -> str:
    """Spreadsheets cut 2.9999 down to 2. A count that is changed to 2.5 has no answer."""
    if count.varies:
        whole = f"ROUND({count.text},0)"
        return f"IF(ROUND({count.text},{_COUNT_PLACES})={whole},{whole},{NOT_WORKED})"
    return f"ROUND({count.text},0)" if count.error else count.within(Binds.WHOLE)


def _date_of(time: str) -> str:
    return f"INT(ROUND({time},{SECOND_PLACES}))"


def _hours(days: str) -> str:
    return f"ROUND(({days})*{DAY},0)/{HOUR}"


def _length(period: Period) -> str:
    days, seconds = divmod(period.seconds, DAY)
    return f"{period.seconds}/{DAY}" if days and seconds else str(days) if days else clock_formula(seconds)


def _choose(position: str, names: Sequence[str]) -> str:
    listed = ",".join(f'"{name}"' for name in names)
    return f"CHOOSE({position},{listed})"
