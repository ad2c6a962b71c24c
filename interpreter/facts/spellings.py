"""How each type of value may be spelt. Equal readers read alike, so they also key the cache."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl
from attrs import frozen
from numpy.typing import NDArray

from ..language import limits
from ..language.calendar import DAY, Period, clock_text, read_clock, read_moment
from ..language.diagnostics import capped, did_you_mean
from ..language.schema import Schema
from ..language.types import Kind, Type
from .parts import folded

_YES_NO = {"yes": 1, "y": 1, "true": 1, "1": 1, "no": 0, "n": 0, "false": 0, "0": 0}
_ISO_TIME = r"^[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{2}:[0-9]{2}(:00)?$"


@frozen
class Misread:
    """Why a text has no value. `cause` completes "the cell ..."."""

    cause: str
    hint: str = ""


class Reader:
    """Reads text that is not blank. This one accepts anything, as a text column does."""

    def read(self, text: str) -> int | Misread:
        return 0

    def read_usual(self, texts: pl.Series) -> tuple[NDArray[Any], NDArray[Any]]:
        """A shortcut: values, and which of them are settled without `read`."""
        return np.zeros(len(texts), np.int64), np.zeros(len(texts), np.bool_)

    def suggest(self, text: str) -> str:
        return ""

    def spell(self, value: int) -> str:
        return str(value)


@frozen
class AnyText(Reader):
    pass


@frozen
class YesNo(Reader):
    def read(self, text: str) -> int | Misread:
        return _YES_NO.get(text.casefold(), Misread("is neither yes nor no"))


@frozen
class Clock(Reader):
    def read(self, text: str) -> int | Misread:
        seconds = read_clock(text)
        return Misread("is not a time of day", "write 14:30") if seconds is None else seconds


@frozen(slots=False)
class Choice(Reader):
    """One of `names`: exactly, or if `loose` whatever its case and spacing."""

    names: tuple[str, ...]
    unknown: Misread
    loose: bool

    @cached_property
    def _codes(self) -> dict[str, int]:
        return {name: code for code, name in enumerate(self.names)}

    def read(self, text: str) -> int | Misread:
        if text in self._codes or not self.loose:
            return self._codes.get(text, self.unknown)
        alike = [code for code, name in enumerate(self.names) if folded(name) == folded(text)]
        return alike[0] if len(alike) == 1 else self.unknown

    def suggest(self, text: str) -> str:
        return did_you_mean(text, self.names)

    def spell(self, value: int) -> str:
        return self.names[value]


@frozen
class Date(Reader):
    def read(self, text: str) -> int | Misread:
        instant = read_moment(text, 0)
        if instant is None or ":" in text:
            return Misread("is not a date", "write 2011-10-01, with no time of day")
        return instant // DAY


@frozen
class Instant(Reader):
    """A time, or a date for the start of that day. It must be a start of `boundary`, if given."""

    day_starts: int
    boundary: Period | None = None

    def read(self, text: str) -> int | Misread:
        instant = read_moment(text, self.day_starts)
        if instant is None:
            return Misread("is not a date or a time", "write 2011-10-01, or 2011-10-01 14:30")
        if self.boundary and self.boundary.start(self.boundary.containing(instant)) != instant:
            return Misread(f"is not the start of any {self.boundary.label}")
        return instant


@frozen
class Ordinal(Reader):
    """A period, spelt by its start. If `strict`, it cannot be spelt as a finer one would be."""

    period: Period
    strict: bool = False

    def read(self, text: str) -> int | Misread:
        period = self.period
        ordinal = period.read(text)
        if ordinal is not None and not (self.strict and self._too_fine(text)):
            return ordinal
        hint = f"write it like {period.text(period.containing(15_248 * DAY + period.day_starts))}"
        if ordinal is None and ":" in text and read_moment(text, 0) is not None:
            hint += f"; days start at {clock_text(period.day_starts)}" * (period.size >= DAY)
            return Misread(f"is not the start of any {period.label}", hint)
        return Misread(f"names no {period.label}", hint)

    def read_usual(self, texts: pl.Series) -> tuple[NDArray[Any], NDArray[Any]]:
        if not 0 < self.period.seconds < DAY:
            return super().read_usual(texts)
        times = texts.str.head(16).str.to_datetime(
            "%Y-%m-%d %H:%M", time_unit="ms", strict=False, cache=False
        )
        usual = texts.str.contains(_ISO_TIME) & times.dt.year().is_between(
            limits.FIRST_YEAR, limits.LAST_YEAR
        )
        instants = times.to_physical().fill_null(0).to_numpy() // 1000
        ordinals = self.period.containing(instants)
        settled = usual.fill_null(False).to_numpy() & (self.period.start(ordinals) == instants)
        return ordinals * settled, settled

    def spell(self, value: int) -> str:
        return self.period.text(value)

    def _too_fine(self, text: str) -> bool:
        return self.period.size >= DAY and len(text) > len(self.period.text(self.period.containing(0)))


def reader_for(type_: Type, schema: Schema, members: Callable[[str], Sequence[str]]) -> Reader:
    if type_.kind is Kind.ENTITY:
        entity, names = schema.entities[type_.name], tuple(members(type_.name))
        listed = " or ".join(f"the {column} column of {table}" for table, column in entity.listed_in)
        hint = f"each {entity.key} must be listed in {listed}" + ("" if names else ", and none is")
        return Choice(names, Misread(f"is not a known {entity.key}", hint), loose=False)
    if type_.kind is Kind.ENUMERATION:
        names = schema.enumerations[type_.name]
        hint = f"choose from {', '.join(capped(names, 12))}"
        return Choice(names, Misread(f"is not a value of {type_.name}", hint), loose=True)
    if type_.kind is Kind.PERIOD:
        return Ordinal(schema.period(type_))
    return {
        Kind.BOOLEAN: YesNo(),
        Kind.DATE: Date(),
        Kind.TIME: Instant(schema.calendar.day_starts),
        Kind.CLOCK: Clock(),
        Kind.TEXT: AnyText(),
    }[type_.kind]
