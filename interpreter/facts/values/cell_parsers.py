"""How each type of value may be spelt. Equal readers read alike, so they also key the cache."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import takewhile

import numpy as np
from attrs import evolve, frozen

from ...language.calendar import DAY, HOUR, Period, clock_text
from ...language.diagnostics import capped, did_you_mean
from ...language.schema import Schema
from ...language.types import Kind, Type
from ..base.model import Array
from ..base.parts import Misread, folded
from .date_formats import RANGE, DateStyle, Moment, clock_time, read_time_of_day, read_written
from .iso_times import is_in_pieces, read_iso_pieces, read_iso_times

# pandas writes 1.0 and 0.0 in a column that has blanks.
_YES_NO = {"yes": 1, "y": 1, "true": 1, "1": 1, "1.0": 1, "no": 0, "n": 0, "false": 0, "0": 0, "0.0": 0}
_PIECES = r"(.+?), (?:(at|time) (.*)|(?:hour ([0-9]{1,2}), |(from midnight) )?number ([0-9]{1,4}))"


def name_key(name: str) -> str:
    """Names are one name if they differ only in case, spacing, a closing stop or what cannot be seen."""
    seen = re.sub(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f]", "", unicodedata.normalize("NFKC", name))
    return re.sub(r"[\s_]+", " ", seen).casefold().rstrip(".,; ")


class CellParser:
    """Reads text that is not blank. This one accepts anything, as a text column does."""

    def read(self, text: str) -> int | Misread:
        return 0

    def read_usual(self, texts: Sequence[str]) -> tuple[Array, Array]:
        """A shortcut: values, and which of them are settled without `read`."""
        return np.zeros(len(texts), np.int64), np.zeros(len(texts), np.bool_)

    def for_column(self, column: str, texts: Sequence[str]) -> "CellParser":
        """With what `sources.yaml` states of that column alone, and what its texts show together."""
        return self

    def suggest(self, text: str) -> str:
        return ""

    def spell(self, value: int) -> str:
        return str(value)


@frozen
class AnyText(CellParser):
    pass


@frozen
class YesNo(CellParser):
    def read(self, text: str) -> int | Misread:
        return _YES_NO.get(text.casefold(), Misread("is neither yes nor no"))


@frozen
class TimeOfDay(CellParser):
    def read(self, text: str) -> int | Misread:
        seconds = read_time_of_day(text)
        return Misread("is not a time of day", "write 14:30") if seconds is None else seconds


@frozen(slots=False)
class OneOf(CellParser):
    """One of `names`: in any case, and if `loose` whatever its spacing and punctuation too."""

    names: tuple[str, ...]
    unknown: Misread
    loose: bool

    @cached_property
    def _alike(self) -> dict[str, list[int]]:
        alike: dict[str, list[int]] = {}
        for code, name in enumerate(self.names):
            alike.setdefault(self._key(name), []).append(code)
        return alike

    def _key(self, text: str) -> str:
        return folded(text) if self.loose else name_key(text)

    def read(self, text: str) -> int | Misread:
        alike = self._alike.get(self._key(text), [])
        found = [code for code in alike if self.names[code] == text] or alike
        return found[0] if len(found) == 1 else self.unknown

    def suggest(self, text: str) -> str:
        return did_you_mean(text, self.names)

    def spell(self, value: int) -> str:
        return self.names[value]


@frozen
class Date(CellParser):
    """Midnight is how many programs write a date."""

    style: DateStyle = DateStyle()

    def read(self, text: str) -> int | Misread:
        moment = read_written(text, self.style)
        if isinstance(moment, Moment) and not (moment.seconds or moment.is_month or moment.ends_day):
            return moment.date
        unread = Misread("is not a date", "write 2011-10-01, with no time of day")
        return moment if isinstance(moment, Misread) else unread


@frozen
class Instant(CellParser):
    """A time, or a date for the start of that day. It must be a start of `boundary`, if given."""

    day_starts: int
    boundary: Period | None = None
    style: DateStyle = DateStyle()

    def for_column(self, column: str, texts: Sequence[str]) -> CellParser:
        return evolve(self, style=self.style.for_column(column))

    def read(self, text: str) -> int | Misread:
        moment = read_written(text, self.style)
        if not isinstance(moment, Moment) or moment.is_month:
            unread = Misread("is not a date or a time", "write 2011-10-01, or 2011-10-01 14:30")
            return moment if isinstance(moment, Misread) else unread
        is_day = moment.seconds is None or (
            not moment.seconds and self.style.settings.text("midnight") == "day"
        )
        instant = moment.date * DAY + (self.day_starts if is_day else moment.seconds or 0)
        if self.boundary and self.boundary.start(self.boundary.containing(instant)) != instant:
            return Misread(f"is not the start of any {self.boundary.label}")
        return instant


@frozen
class Ordinal(CellParser):
    """A period, spelt by its start. If `strict`, it cannot be spelt as a finer one would be."""

    period: Period
    strict: bool = False
    style: DateStyle = DateStyle()

    def for_column(self, column: str, texts: Sequence[str]) -> CellParser:
        """14:00-14:30 is a range if all are as long, and otherwise a time with its offset from UTC."""
        reader = evolve(self, style=self.style.for_column(column))
        ranges = list(takewhile(bool, (RANGE.search(text) for text in texts if text)))
        lengths = {_length(found) for found in ranges if found}
        is_ranges = len({found[1] for found in ranges if found}) > 1 or lengths == {self.period.size}
        is_ranges = is_ranges and len(lengths) == 1 and len(ranges) == len(texts) - texts.count("")
        if self.period.size >= DAY or not is_ranges:
            return reader
        # A range is read by its start, whatever `times` says.
        settings = self.style.settings
        fields = {name: each for name, each in settings.fields.items() if name != "times"}
        return TimeRange(evolve(reader, style=evolve(reader.style, settings=evolve(settings, fields=fields))))

    @property
    def _by_ends(self) -> bool:
        return self.period.size < DAY and self.style.settings.text("times") == "end"

    def read(self, text: str) -> int | Misread:
        period, settings = self.period, self.style.settings
        if (year := period.read_years(text)) is not None:
            return year
        moment = self._from_pieces(text) or read_written(text, self.style)
        if (
            isinstance(moment, Moment)
            and period.size < DAY
            and moment.seconds is None
            and not moment.is_month
        ):
            if not moment.is_serial and settings.text("midnight") != "time":
                hint = settings.hint("add the time", "midnight: time", when="a date alone is its midnight")
                return Misread(f"names no {period.label}", hint)
            moment = clock_time(moment.date, 0, self.style)
        if isinstance(moment, Misread):
            return moment
        if moment and moment.ends_day and period.size < DAY and "times" not in settings.fields:
            cause = f"has the time 24:00, which suggests that each time is the end of its {period.label}"
            return Misread(cause, settings.hint(f"give the start of each {period.label}", "times: end"))
        instant = None if moment is None else self._start(moment)
        # An end may be written as the period's last minute or second.
        for shift in (0, 1, 60) if self._by_ends else (0,):
            if instant is not None and period.start(period.containing(instant + shift)) == instant + shift:
                return period.containing(instant + shift) - self._by_ends
        hint = f"write it like {period.text(period.containing(15_248 * DAY + period.day_starts))}"
        if moment is None or instant is None:
            return Misread(f"names no {period.label}", hint)
        if period.size >= DAY and moment.seconds:
            hint += f"; days start at {clock_text(period.day_starts)}"
        if period.size < DAY and instant % 300 == 0:
            hint += f"; shorter intervals are not added up, so give one row for each {period.label}"
        return Misread(f"is not the {'end' if self._by_ends else 'start'} of any {period.label}", hint)

    def _start(self, moment: Moment) -> int | None:
        period = self.period
        if period.size < DAY:
            return None if moment.seconds is None else moment.date * DAY + moment.seconds
        is_finer = moment.seconds is not None or (period.months and not moment.is_month)
        if (self.strict and is_finer) or (moment.is_month and not period.months) or moment.ends_day:
            return None
        return moment.date * DAY + (moment.seconds or period.day_starts)

    def _from_pieces(self, text: str) -> Moment | Misread | None:
        """A time that `layouts` put together from several columns."""
        pieces = re.fullmatch(_PIECES, re.sub(r"(hour|number) ([0-9]+)\.0+\b", r"\1 \2", text[:200]))
        if not pieces:
            return None
        if isinstance(date := Date(evolve(self.style, zone=None)).read(pieces[1]), Misread):
            return date
        period, (_, kind, time, hour, from_midnight, number) = self.period, pieces.groups()
        if kind:
            if (seconds := read_time_of_day(time, may_end_day=True)) is None:
                return Misread("has no time of day", "write 14:30")
            moment = clock_time(date, seconds, self.style)
            if kind == "at" or isinstance(moment, Misread):
                return moment
            is_next = (moment.seconds or 0) < period.day_starts + self._by_ends
            return evolve(moment, date=date + is_next)
        count = (HOUR if hour else DAY) // period.size
        if not 1 <= int(number) <= count or int(hour or 0) > 23:
            hint = f"numbers run from 1 to {count}"
            if hour:
                hint = f"hours run from 0 to 23, and {hint}"
            return Misread(f"names no {period.label}", hint)
        # A number names the same period by either end.
        seconds = (int(number) - 1 + self._by_ends) * period.size
        if hour or from_midnight:
            return clock_time(date, seconds + int(hour or 0) * HOUR, self.style)
        return Moment(*divmod(date * DAY + period.day_starts + seconds, DAY))

    def read_usual(self, texts: Sequence[str]) -> tuple[Array, Array]:
        zone, ours = self.style.zone, self.style.utc_offset
        offset = zone.utcoffset(None) if zone else None
        if not 0 < self.period.seconds < DAY or (zone and (offset is None or ours is None)):
            return super().read_usual(texts)
        if not zone and not DAY % self.period.size and any(map(is_in_pieces, texts[:2])):
            return read_iso_pieces(texts, self.read, DAY // self.period.size)
        instants, usual = read_iso_times(texts, is_day_first=bool(self.style.day_first))
        if offset is not None and ours is not None:
            instants = instants + ours - int(offset.total_seconds())
        ordinals = self.period.containing(instants)
        settled = usual & (self.period.start(ordinals) == instants)
        return (ordinals - self._by_ends) * settled, settled

    def spell(self, value: int) -> str:
        return self.period.text(value)


@frozen
class TimeRange(CellParser):
    """A short period, spelt by its start and its end."""

    ordinal: Ordinal

    def read(self, text: str) -> int | Misread:
        found, period = RANGE.search(text), self.ordinal.period
        if not found or _length(found) != period.size:
            return Misread(f"is not as long as one {period.label}", f"give one row for each {period.label}")
        return self.ordinal.read(text[: found.end(1)])


def _length(times: re.Match[str]) -> int:
    start, end = (read_time_of_day(times[at], may_end_day=True) or 0 for at in (1, 3))
    return (end - start) % DAY


def reader_for(
    type_: Type, schema: Schema, members: Callable[[str], Sequence[str]], style: DateStyle
) -> CellParser:
    if type_.kind is Kind.ENTITY:
        entity, names = schema.entities[type_.name], tuple(members(type_.name))
        listed = " or ".join(f"the {column} column of {table}" for table, column in entity.listed_in)
        hint = f"each {entity.key} must be listed in {listed}" + ("" if names else ", and none is")
        return OneOf(names, Misread(f"is not a known {entity.key}", hint), loose=False)
    if type_.kind is Kind.ENUMERATION:
        names = schema.enumerations[type_.name]
        hint = f"choose from {', '.join(capped(names, 12))}"
        return OneOf(names, Misread(f"is not a value of {type_.name}", hint), loose=True)
    if type_.kind is Kind.PERIOD:
        return Ordinal(schema.period(type_), style=style)
    return {
        Kind.BOOLEAN: YesNo(),
        Kind.DATE: Date(style),
        Kind.TIME: Instant(schema.calendar.day_starts, style=style),
        Kind.CLOCK: TimeOfDay(),
        Kind.TEXT: AnyText(),
    }[type_.kind]
