"""The public handle on a rulebook and a choice of its amendments."""

import datetime as dt
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Self

from attrs import evolve

from ..language.calendar import DAY, Calendar, as_date, beyond_years, instant_text, read_moment
from ..language.diagnostics import choose_from, refusal
from ..runtime.options import option
from .loading.readings import with_corrections, with_readings
from .loading.rule_files import load_library
from .loading.shipped import rulebook_folder
from .model import Library
from .resolving.drafts import Drafts, with_drafts
from .resolving.timeline import Timeline

When = str | dt.date
PathLike = str | os.PathLike[str]


class Rules:
    """A rulebook, and which of its amendments apply. Files are read once, when it is made.

    With no arguments, each period is settled under the bundled rules in force at its start.

    Args:
        rulebook: A folder that holds `rulebook/` and `amendments/`, or the name of a shipped rulebook.
        rules_at: Settle every period under the rules in force at this date or time.
        known_at: Leave out amendments and drafts made after this date.
        without: Ids of amendments to leave out.
        drafts: Further amendments: files, or `Draft`s held in memory.
        notices: A folder of the amending notices themselves, whose words are then shown beside the formulas.
        readings: Names of rival readings to follow in place of ours.
        corrections: Files that correct or confirm versions, from a clean copy of the text.
    """

    def __init__(
        self,
        rulebook: PathLike | None = None,
        *,
        rules_at: When | None = None,
        known_at: When | None = None,
        without: str | Iterable[str] = (),
        drafts: Drafts = (),
        notices: PathLike | None = None,
        readings: str | Iterable[str] = (),
        corrections: PathLike | Iterable[PathLike] = (),
    ) -> None:
        library = load_library(None if rulebook is None else rulebook_folder(rulebook))
        library = with_drafts(with_readings(with_corrections(library, corrections), readings), drafts)
        library = evolve(library, notices=None if notices is None else Path(notices))
        self._timeline = _chosen(library, _listed(without), rules_at, known_at)

    @classmethod
    def _of(cls, timeline: Timeline) -> Self:
        rules = cls.__new__(cls)
        rules._timeline = timeline
        return rules

    def with_drafts(self, drafts: Drafts) -> Self:
        """These rules with further drafts. It is quick, as it reads only those; these rules are unchanged."""
        old = self._timeline
        library = with_drafts(old.library, drafts)
        added = library.amendments[len(old.library.amendments) :]
        kept = (each for each in library.amendments if each.id in self.amendments)
        chosen = [*kept, *(each for each in added if each.is_known_on(old.known))]
        return self._of(Timeline(library, chosen, old.at, known=old.known))

    @property
    def amendments(self) -> tuple[str, ...]:
        """The ids of the chosen amendments and drafts, in legal order."""
        return tuple(amendment.id for amendment in self._timeline.amendments)


def chosen_further(
    rules: Rules,
    *,
    rules_at: When | None = None,
    known_at: When | None = None,
    without: str | Iterable[str] = (),
    drafts: Drafts = (),
    readings: str | Iterable[str] = (),
) -> Rules:
    """These rules with more choices made. A date takes the place of theirs, and a list adds to theirs."""
    if rules_at is None and known_at is None and not (without or drafts or readings):
        return rules
    old = rules._timeline
    library = with_drafts(with_readings(old.library, [*old.library.readings, *_listed(readings)]), drafts)
    left_out = [a.id for a in old.library.amendments if a.is_known_on(old.known) and a not in old.amendments]
    if rules_at is None and old.at is not None:
        rules_at = instant_text(old.at)
    if known_at is None and old.known is not None:
        known_at = as_date(old.known)
    return Rules._of(_chosen(library, left_out + _listed(without), rules_at, known_at))


def _listed(names: str | Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _chosen(library: Library, left_out: list[str], rules_at: When | None, known_at: When | None) -> Timeline:
    calendar, ids = library.schema.calendar, [amendment.id for amendment in library.amendments]
    for name in left_out:
        if name not in ids:
            raise refusal(f"there is no amendment {name} to leave out", hint=choose_from(name, ids))
    known = None if known_at is None else read_when(known_at, calendar, option("known_at")) // DAY
    chosen = [each for each in library.amendments if each.id not in left_out and each.is_known_on(known)]
    at = None if rules_at is None else read_when(rules_at, calendar, option("rules_at"))
    return Timeline(library, chosen, at, known=known)


def timeline_of(rules: Rules | None) -> Timeline:
    return (rules or Rules())._timeline


def when_text(when: When, calendar: Calendar) -> str:
    if isinstance(when, dt.datetime) and when.tzinfo is not None and calendar.utc_offset is not None:
        when = when.astimezone(dt.timezone(dt.timedelta(seconds=calendar.utc_offset))).replace(tzinfo=None)
    return str(when)


def read_when(when: When, calendar: Calendar, given_to: str) -> int:
    """An instant that the user gave. A bare date means the start of the rulebook's day."""
    instant = read_moment(when_text(when, calendar), calendar.day_starts)
    if instant is None:
        hint = beyond_years(str(when)) or "write the year first, as in 2011-10-01 or '2011-10-01 14:30'"
        raise refusal(f"{given_to} needs a date, but is given '{when}'", hint=hint)
    return instant


def read_days(start: When | None, end: When | None, calendar: Calendar) -> tuple[int | None, int | None]:
    """The instant at which the first day starts, and the one at which the last day ends."""
    first, last = _read_day(start, calendar, "start"), _read_day(end, calendar, "end")
    if first is not None and last is not None and first > last:
        raise refusal(f"{option('start', start)} is after {option('end', end)}")
    return first, None if last is None else last + DAY


def _read_day(when: When | None, calendar: Calendar, argument: str) -> int | None:
    if when is None:
        return None
    text = when_text(when, calendar)
    if ":" in text or (instant := read_moment(text, calendar.day_starts)) is None:
        hint = beyond_years(text) or "write the year first, as in 2011-10-01"
        raise refusal(f"{option(argument)} needs a day, but is given '{when}'", hint=hint)
    return instant
