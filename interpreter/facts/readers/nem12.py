"""NEM12, the Australian format for interval meter data, as rows of net energy sent out.

Read directly, since the `nemreader` package gives floats with no line numbers, and only logs a
record that it leaves out. The files of a table are read together, as one meter may span several.
"""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Context, Decimal, localcontext

from attrs import define, frozen

from ...language import limits
from ...language.calendar import DAY, as_date, instant_text, read_moment
from ...language.diagnostics import Diagnostic, Place, WemrulesError, capped, refusal
from ...runtime import progress
from ..base.model import Origin
from ..base.parts import BATCH_ROWS, Batch, TablePart, text_columns
from ..headers.headings import Headings
from .unpacking import File

_TO_MWH = {"wh": -6, "kwh": -3, "mwh": 0}
# B is energy sent to the network, and E is energy taken from it.
_SIGNS = {"B": 1, "E": -1}
_QUALITIES = {"A": "", "S": "substituted", "F": "final substituted", "E": "estimated", "N": "null"}
_READING = re.compile(r"[0-9]{1,20}(\.[0-9]{0,20})?|\.[0-9]{1,20}")
_SKIP = "skip"
_MOST_FAULTS = 10


@frozen
class _Channel:
    """`siblings` are the energy channels that the meter is said to have."""

    nmi: str
    suffix: str
    siblings: frozenset[str]
    exponent: int
    seconds: int


@define
class _Day:
    """One channel's readings for one date. A quality is "V" until a 400 record gives it."""

    channel: _Channel
    place: Place
    readings: str
    qualities: list[str]


class Nem12Files(TablePart):
    """Its lines are its own rows, counted from 0."""

    headings = ("NEM12 meter", "NEM12 start", "NEM12 net MWh")
    first_line = 0
    notation = "typed"

    def __init__(self, files: Sequence[File], headings: Headings) -> None:
        self.name = ", ".join(capped([file.name for file in files], 3))
        self._settings, self._seconds = headings.settings, headings.wanted.seconds
        if not 0 < self._seconds < DAY or len(headings.recognised(self.headings)) < len(self.headings):
            raise refusal(f"{self.name} is a NEM12 meter file, which cannot give {self._settings.table}")
        self._meters = {nmi: node.text() for nmi, node in self._settings.mapping("meters").items()}
        self._chosen = {suffix.upper() for suffix in self._settings.texts("channels")}
        self._faults: dict[str, Diagnostic] = {}
        self._days: dict[tuple[str, int], list[_Day]] = {}
        for file in files:
            self._read(file)
        if not self._faults:
            self._require_whole()
        if self._faults:
            faults = list(self._faults.values())
            more = [Diagnostic(f"{self.name} has {len(faults) - _MOST_FAULTS:,} more faults")]
            raise WemrulesError(*faults[:_MOST_FAULTS], *more * (len(faults) > _MOST_FAULTS))
        self._keys, self._per_day = list(self._days), DAY // self._seconds

    def batches(self, positions: Sequence[int]) -> Iterator[Callable[[], Batch]]:
        step = BATCH_ROWS // self._per_day + 1
        for start in range(0, len(self._keys), step):
            progress.report(f"Adding up {self.name}", start, len(self._keys))
            rows = [row for key in self._keys[start : start + step] for row in self._rows(*key)]
            batch = Batch(text_columns(rows, positions), len(rows), len(rows))
            yield lambda batch=batch: batch  # type: ignore[misc]

    def origin(self, line: int, position: int | None) -> Origin:
        days, index = self._days[self._keys[line // self._per_day]], line % self._per_day
        notes = []
        for day in days:
            marks = dict.fromkeys(day.qualities[self._within(day, index)])
            note = f"{day.channel.nmi} {day.channel.suffix}"
            note += f" at {day.place}" * (day is not days[0])
            notes.append(note + "".join(f", {_QUALITIES[m[0]]} reading ({m})" for m in marks if m[0] != "A"))
        return Origin(days[0].place.file, days[0].place.line, note="; ".join(notes))

    def place(self, line: int, position: int | None) -> Place:
        return self._days[self._keys[line // self._per_day]][0].place

    def heading_place(self, position: int | None) -> Place:
        return Place(self.name)

    def _within(self, day: _Day, index: int) -> slice:
        count = self._seconds // day.channel.seconds
        return slice(index * count, (index + 1) * count)

    def _rows(self, name: str, date: int) -> list[list[str]]:
        """A null reading leaves its period blank, never zero."""
        totals: list[Decimal | None] = [Decimal(0)] * self._per_day
        with localcontext(Context(prec=limits.NUMBER_DIGITS)):
            for day in self._days[name, date]:
                scale = Decimal(_SIGNS[day.channel.suffix[0]]).scaleb(day.channel.exponent)
                readings = [
                    None if quality[0] == "N" or not text else Decimal(text)
                    for text, quality in zip(day.readings.split(","), day.qualities, strict=True)
                ]
                for index, total in enumerate(totals):
                    within = readings[self._within(day, index)]
                    known = [reading for reading in within if reading is not None]
                    totals[index] = (
                        None if total is None or len(known) < len(within) else total + scale * sum(known)
                    )
        return [
            [name, instant_text(date * DAY + index * self._seconds), "" if total is None else f"{total:f}"]
            for index, total in enumerate(totals)
        ]

    def _fault(self, message: str, *places: Place, hint: str = "") -> None:
        self._faults.setdefault(
            f"{message} {places[0] if not hint else ''}", Diagnostic(message, places, hint=hint)
        )

    def _read(self, file: File) -> None:
        channel: _Channel | None = None
        day: _Day | None = None
        last, place = "", Place(file.name)
        for place, cells in _records(file):
            if len(self._faults) > limits.BROKEN_LINES:
                return
            if cells[0] == "200":
                channel, day = self._channel([*cells, *[""] * 9], place), None
            elif cells[0] not in ("100", "300", "400", "500", "900") or (
                cells[0] in ("300", "400") and last in ("", "100", "900")
            ):
                self._fault(f"a NEM12 file cannot have a record {cells[0][:20]!r} here", place)
            elif cells[0] == "300" and channel:
                day = self._day(channel, cells, place)
            elif cells[0] == "400" and day:
                self._event(day, [*cells, *[""] * 4], place)
            last = cells[0]
        if last != "900":
            self._fault(
                f"{file.name} ends with no 900 record", place, hint="it may be cut short; get it again"
            )

    def _channel(self, cells: Sequence[str], place: Place) -> _Channel | None:
        """None for a channel that is not read."""
        nmi, suffix, unit, minutes = cells[1], cells[4].upper(), cells[7].lower(), cells[8]
        listed = [each for each in re.findall("..", cells[2].upper()) if each[0] in _SIGNS]
        if nmi not in self._meters:
            lines = f"meters: {{{nmi}: NAME}}", f"meters: {{{nmi}: {_SKIP}}}"
            self._fault(f"the NMI {nmi} is not mapped to a name", place, hint=self._settings.hint("", *lines))
        elif self._meters[nmi] == _SKIP or (self._chosen and suffix not in self._chosen):
            pass
        elif suffix[:1] not in _SIGNS:
            if unit in _TO_MWH:
                hint = self._settings.hint("", f"channels: [{', '.join(listed) or 'E1, B1'}]")
                self._fault(f"the channel {suffix} of {nmi} is energy, but neither E nor B", place, hint=hint)
        elif unit not in _TO_MWH:
            self._fault(f"the channel {suffix} of {nmi} is in {cells[7]!r}, not Wh, kWh or MWh", place)
        elif not re.fullmatch("[1-9][0-9]{0,3}", minutes) or self._seconds % (int(minutes) * 60):
            self._fault(f"readings of {minutes!r} minutes do not add up to {self._seconds // 60}", place)
        else:
            siblings = frozenset(each for each in listed if not self._chosen or each in self._chosen)
            return _Channel(nmi, suffix, siblings, _TO_MWH[unit], int(minutes) * 60)
        return None

    def _day(self, channel: _Channel, cells: Sequence[str], place: Place) -> _Day | None:
        count, text = DAY // channel.seconds, cells[1] if len(cells) > 1 else ""
        start = read_moment(f"{text[:4]}-{text[4:6]}-{text[6:]}", 0) if len(text) == 8 else None
        readings, quality = cells[2 : 2 + count], "".join(cells[2 + count : 3 + count]).upper()
        if start is None:
            self._fault(f"{text[:20]!r} is not a date such as 20111001", place)
        elif not re.fullmatch("[AEFNSV][0-9]{0,2}", quality):
            self._fault(f"this record does not have {count} readings and then their quality", place)
        elif bad := [reading for reading in readings if reading and not _READING.fullmatch(reading)]:
            self._fault(f"the reading {bad[0][:20]!r} is not a number of zero or more", place)
        else:
            day = _Day(channel, place, ",".join(readings), [quality] * count)
            days = self._days.setdefault((self._meters[channel.nmi], start // DAY), [])
            for other in days:
                if (other.channel.nmi, other.channel.suffix) == (channel.nmi, channel.suffix):
                    message = f"{channel.nmi} {channel.suffix} has two records for {as_date(start // DAY)}"
                    self._fault(
                        message, other.place, place, hint="keep one; a later file may revise an earlier"
                    )
                    return None
            days.append(day)
            return day
        return None

    def _event(self, day: _Day, cells: Sequence[str], place: Place) -> None:
        found = re.fullmatch("([0-9]{1,4}),([0-9]{1,4}),([AEFNS][0-9]{0,2})", ",".join(cells[1:4]).upper())
        if found and 1 <= int(found[1]) <= int(found[2]) <= len(day.qualities):
            for index in range(int(found[1]) - 1, int(found[2])):
                day.qualities[index] = found[3]
        else:
            self._fault(
                "this 400 record does not give a range of the day's readings and their quality", place
            )

    def _require_whole(self) -> None:
        """A sum that lacked one channel or one meter would look like any other."""
        meters: dict[str, list[str]] = {}
        for nmi, name in self._meters.items():
            meters.setdefault(name, []).append(nmi)
        for (name, date), days in self._days.items():
            held = {(day.channel.nmi, day.channel.suffix) for day in days}
            for day in days:
                if any(quality[0] == "V" for quality in day.qualities):
                    self._fault("the 400 records after this one do not cover all its readings", day.place)
                for suffix in sorted(day.channel.siblings):
                    if (day.channel.nmi, suffix) not in held:
                        others = ", ".join(sorted(day.channel.siblings - {suffix}))
                        hint = self._settings.hint("add its readings", f"channels: [{others}]")
                        message = f"{day.channel.nmi} has no record of its {suffix} for {as_date(date)}"
                        self._fault(message, day.place, hint=hint)
            for nmi in meters[name]:
                if all(nmi != other for other, _ in held):
                    hint = "add its readings, or settle the days with and without it apart"
                    self._fault(
                        f"{name} has no record of {nmi} for {as_date(date)}", days[0].place, hint=hint
                    )


def _records(file: File) -> Iterator[tuple[Place, list[str]]]:
    with file.opened() as raw:
        size, number = file.path.stat().st_size, 0
        while line := raw.readline(limits.LINE_BYTES):
            number += 1
            if number % 1000 == 0:
                progress.report(f"Reading {file.name}", raw.tell(), size)
            try:
                cells = [cell.strip() for cell in next(csv.reader([line.decode("utf-8-sig", "replace")]), ())]
            except csv.Error:
                cells = ["?"]
            if any(cells):
                yield Place(file.name, number), cells
