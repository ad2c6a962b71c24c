"""The records of NEM12 files, each checked, as one channel's readings for one date."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Context, Decimal

from attrs import define, field, frozen

from ....language import limits
from ....language.calendar import DAY, as_date, read_moment
from ....language.diagnostics import Diagnostic, Place, WemrulesError, refusal, warning
from ....runtime import progress
from ..unpacking import File
from .recognition import nem13_refusal

TO_MWH = {"wh": -6, "kwh": -3, "mwh": 0}
# B is energy sent to the network, and E is energy taken from it.
SIGNS = {"B": 1, "E": -1}
# Wide enough that no sum of readings is rounded.
EXACT = Context(prec=120)
_READING = re.compile(r"\+?([0-9]{1,20}(\.[0-9]{0,20})?|\.[0-9]{1,20})([eE][+-]?0?[01]?[0-9])?|-0\.?0*")
# Joining files leaves one's end and the next's start on one line, if the first had no last line break.
_RUN_TOGETHER = re.compile(r'"?900"?,*\ufeff?(?="?[12]00"?,)')
_HEADER_WITHIN = re.compile(r'100"?,"?NEM1[23]\b', re.IGNORECASE)
_BY_CERTAINTY = "AFSEN"
_ASK_AGAIN = "ask the meter data provider for a corrected file"
_MOST_FAULTS = 10


@frozen
class Channel:
    """A 200 record. `listed` are the energy channels that the NMI is said to have."""

    nmi: str
    suffix: str
    listed: frozenset[str]
    serial: str
    unit: str
    minutes: str
    place: Place = field(eq=False)

    @property
    def seconds(self) -> int:
        return int(self.minutes) * 60

    def __str__(self) -> str:
        return f"{self.nmi} {self.suffix}"


@define(eq=False)
class DayRecord:
    """A 300 record. A quality is "V" until a 400 record gives it. `updated` is "" if it is not known."""

    channel: Channel
    date: int
    place: Place
    readings: str
    qualities: list[str]
    updated: str

    def mwh(self) -> list[Decimal | None]:
        """None for a null reading."""
        exponent = TO_MWH[self.channel.unit.lower()]
        return [
            None if quality[0] == "N" or not text else Decimal(text).scaleb(exponent, EXACT)
            for text, quality in zip(self.readings.split(","), self.qualities, strict=True)
        ]

    def read_span(self, *, with_zeros: bool = True) -> range:
        """The instants from the start of its first reading that is not null to the end of its last."""
        pairs = enumerate(zip(self.readings.split(","), self.qualities, strict=True))
        known = [
            index
            for index, (text, quality) in pairs
            if text and quality[0] != "N" and (with_zeros or Decimal(text))
        ]
        start, seconds = self.date * DAY, self.channel.seconds
        return range(start + known[0] * seconds, start + (known[-1] + 1) * seconds) if known else range(0)

    def __str__(self) -> str:
        return f"{self.channel} for {as_date(self.date)}"


class Faults:
    """Those with one message and a hint are one fault, wherever they are. `doubts` are warnings."""

    def __init__(self, name: str) -> None:
        self._name = name
        self.found: dict[str, Diagnostic] = {}
        self.doubts: dict[str, Diagnostic] = {}

    def warn(self, code: str, message: str, *places: Place, hint: str, key: str = "") -> None:
        """Only the first is kept of those with the same `key`, or failing that the same message."""
        self.doubts.setdefault(key or message, warning(message, *places, code=code, hint=hint))

    def add(self, message: str, *places: Place, hint: str = "") -> None:
        key = f"{message} {places[0] if not hint else ''}"
        self.found.setdefault(key, Diagnostic(message, places, hint=hint))

    def raise_any(self) -> None:
        if faults := list(self.found.values()):
            if len(faults) > _MOST_FAULTS:
                faults[_MOST_FAULTS:] = [
                    Diagnostic(f"{self._name} has {len(faults) - _MOST_FAULTS:,} more faults")
                ]
            raise WemrulesError(*faults)


def read_days(file: File, is_wanted: Callable[[Channel], bool], faults: Faults) -> Iterator[DayRecord]:
    """A day's qualities are complete only once the next has been given."""
    channel: Channel | None = None
    day: DayRecord | None = None
    last, place, events = "", Place(file.name), dict[int, Place]()
    cut_short = "it may be cut short; get it again"
    for place, cells in _records(file):
        if len(faults.found) > limits.BROKEN_LINES:
            return
        kind, padded = cells[0], [*cells, *[""] * 9]
        if kind in ("250", "550") or (kind == "100" and padded[1].upper() == "NEM13"):
            raise nem13_refusal(file.name, place)
        if kind == "100" and last not in ("", "900"):
            message = f"another file starts here, but the one before it in {file.name} has no 900 record"
            if last == "100":
                faults.warn("lost-readings", f"{message}, and no readings", place, hint=cut_short)
            else:
                faults.add(message, place, hint=cut_short)
        elif kind == "200":
            channel = _channel(padded, place)
            channel, day = channel if is_wanted(channel) else None, None
        elif kind not in ("100", "300", "400", "500", "900") or (
            kind in ("300", "400") and last in ("", "100", "900")
        ):
            faults.add(f"a NEM12 file cannot have a record {kind[:20]!r} here", place)
        elif (kind, last) == ("400", "200") and channel:
            message = "this 400 record follows no 300 record, so a day's readings may have been lost"
            faults.warn("lost-readings", message, place, hint=_ASK_AGAIN)
        elif kind == "300" and channel:
            day, events = _day(channel, cells, place, faults), {}
            if day:
                yield day
        elif kind == "400" and day:
            _event(day, events, padded, place, faults)
        last = kind
    if last != "900":
        faults.add(f"{file.name} ends with no 900 record", place, hint=cut_short)


def _channel(cells: Sequence[str], place: Place) -> Channel:
    return Channel(
        nmi=cells[1].upper(),
        suffix=cells[4].upper(),
        listed=frozenset(each for each in re.findall("..", cells[2].upper()) if each[0] in SIGNS),
        serial=cells[6].upper().lstrip("0"),
        unit=cells[7],
        minutes=cells[8].lstrip("0"),
        place=place,
    )


def _day(channel: Channel, cells: Sequence[str], place: Place, faults: Faults) -> DayRecord | None:
    count, text = DAY // channel.seconds, cells[1] if len(cells) > 1 else ""
    start = read_moment(f"{text[:4]}-{text[4:6]}-{text[6:]}", 0) if len(text) == 8 else None
    readings, quality = cells[2 : 2 + count], "".join(cells[2 + count : 3 + count]).upper()
    if start is None:
        years = f"in a year from {limits.FIRST_YEAR} to {limits.LAST_YEAR}"
        faults.add(f"{text[:20]!r} is not a date such as 20111001, {years}", place)
    elif not re.fullmatch("[AEFNSV][0-9]{0,2}", quality):
        faults.add(f"this record does not have {count} readings and then their quality", place)
    elif bad := [reading for reading in readings if reading and not _READING.fullmatch(reading)]:
        faults.add(f"the reading {bad[0][:20]!r} is not a number of zero or more", place)
    else:
        # Some providers leave out the seconds. A spreadsheet leaves 2.0111E+13, which tells nothing.
        updated = "".join(cells[5 + count : 6 + count])
        updated = updated.ljust(14, "0") if re.fullmatch("[0-9]{12}([0-9]{2})?", updated) else ""
        return DayRecord(channel, start // DAY, place, ",".join(readings), [quality] * count, updated)
    return None


def _event(
    day: DayRecord, events: dict[int, Place], cells: Sequence[str], place: Place, faults: Faults
) -> None:
    """`events` says which 400 record gave the quality of each of the day's readings so far."""
    found = re.fullmatch("([0-9]{1,4}),([0-9]{1,4}),([AEFNS][0-9]{0,2})", ",".join(cells[1:4]).upper())
    if not found or not 1 <= int(found[1]) <= int(found[2]) <= len(day.qualities):
        faults.add("this 400 record does not give a range of the day's readings and their quality", place)
        return
    covered = range(int(found[1]) - 1, int(found[2]))
    for index in covered:
        before, quality = day.qualities[index], found[3]
        if index in events or before[0] not in ("V", "A", quality[0]):
            message = (
                f"two 400 records both give the quality of reading {index + 1}"
                if index in events
                else f"this 400 record gives the quality {quality}, but its day's is {before}"
            )
            places = place, events.get(index, day.place)
            if (before[0] == "N") != (quality[0] == "N"):
                faults.add(message, *places, hint=_ASK_AGAIN)
                return
            # The figure is the same either way.
            quality = max(quality, before, key=lambda each: _BY_CERTAINTY.index(each[0]))
            message += f", so it counts as {quality}"
            faults.warn("conflicting-quality", message, *places, hint=_ASK_AGAIN, key="quality")
        day.qualities[index], events[index] = quality, place


def _records(file: File) -> Iterator[tuple[Place, list[str]]]:
    with file.opened() as raw:
        size, number = file.path.stat().st_size, 0
        while line := raw.readline(limits.LINE_BYTES):
            number += 1
            if len(line) == limits.LINE_BYTES:
                raise refusal(f"{file.name} has a line longer than the limit of {limits.LINE_BYTES:,} bytes")
            if number % 1000 == 0:
                progress.report(f"Reading {file.name}", raw.tell(), size)
            text = line.decode("utf-8-sig", "replace").replace("\x1a", "")
            if end := _RUN_TOGETHER.match(text):
                yield Place(file.name, number), ["900"]
                text = text[end.end() :]
            elif (head := _HEADER_WITHIN.search(text)) and text[: head.start()].strip('\ufeff \t",'):
                # A file that is cut short within a line is followed on that line by the next.
                text = text[head.start() :].replace('"', "")
            try:
                cells = [cell.strip() for cell in next(csv.reader([text]), ())]
            except csv.Error:
                cells = ["?"]
            if any(cells):
                yield Place(file.name, number), cells
