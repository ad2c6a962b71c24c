"""What the public functions accept."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from attrs import evolve, frozen

from ...facts.source import Facts
from ...language.calendar import Calendar
from ...timeline.selection import When, read_days

FactsLike = Facts | str | os.PathLike[str] | Mapping[str, Any]
Only = Mapping[str, When | Sequence[When]]
Keys = str | Sequence[str]


@frozen(kw_only=True)
class Selection:
    """The part of the facts that a question covers: from day `start` to day `end`, and `only` some keys."""

    start: When | None = None
    end: When | None = None
    only: Only | None = None

    def days(self, calendar: Calendar) -> tuple[int | None, int | None]:
        """The instant at which the first day starts, and the one at which the last day ends."""
        return read_days(self.start, self.end, calendar)

    def narrowed(self, keys: Only) -> "Selection":
        return evolve(self, only={**(self.only or {}), **keys})

    def arguments(self) -> dict[str, Any]:
        """As the public functions take it."""
        return {"start": self.start, "end": self.end, "only": self.only}


EVERYTHING = Selection()


def key_list(keys: Keys) -> list[str]:
    listed = keys.split(",") if isinstance(keys, str) else keys
    return list(dict.fromkeys(key.strip().lower() for key in listed if key.strip()))
