"""Settles the days that are given more than once, by overlapping downloads or by two meters."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal, localcontext
from itertools import combinations
from math import lcm

from ....language.calendar import DAY
from ....language.diagnostics import Diagnostic, capped, counted, warning
from ...base.sources_file import SourcesFile
from .records import EXACT, DayRecord, Faults


class Revisions:
    """`standing` are the records that count. `replaced` pairs each other that differs with its successor."""

    def __init__(self, records: Iterable[DayRecord], faults: Faults) -> None:
        self._faults = faults
        self.standing: list[DayRecord] = []
        self._replaced: list[tuple[DayRecord, DayRecord]] = []
        self._repeated: list[DayRecord] = []
        days: dict[tuple[str, int], dict[tuple[str, int], list[DayRecord]]] = {}
        for record in records:
            meters = days.setdefault((str(record.channel), record.date), {})
            meters.setdefault((record.channel.serial, record.channel.seconds), []).append(record)
        for meters in days.values():
            latest = [self._latest(each) for each in meters.values()]
            if len(latest) == 2:
                _null_the_padding(*latest)
            is_change = all(_are_apart(one, other) for one, other in combinations(latest, 2))
            self.standing += latest if is_change else [self._latest(latest)]

    def doubts(self, settings: SourcesFile) -> Iterator[Diagnostic]:
        if self._replaced:
            yield warning(
                f"later readings replace {counted(len(self._replaced), 'earlier record')}",
                code="revised-readings",
                details=capped([_replacement(*pair) for pair in self._replaced], 10),
                hint=settings.hint("remove what is out of date", "acknowledge: [revised-readings]"),
            )

    def remarks(self) -> Iterator[str]:
        if self._repeated:
            count, first = counted(len(self._repeated), "record"), self._repeated[0]
            yield f"Days that are given again with the same readings count once: {count}, from {first.place}."
        if self._replaced:
            count = counted(len(self._replaced), "earlier record")
            yield f"Later readings replace {count}. The first is {_replacement(*self._replaced[0])}."

    def _latest(self, records: Sequence[DayRecord]) -> DayRecord:
        """Of those that are equally late, the least certain stands, so that no estimate is hidden."""
        if len(records) == 1:
            return records[0]
        latest = max(records, key=lambda r: (r.updated, len(r.qualities) - r.qualities.count("A")))
        for record in records:
            serials = {record.channel.serial, latest.channel.serial} - {""}
            if record is latest:
                continue
            if _agree(record, latest):
                self._repeated.append(record)
            elif len(serials) > 1:
                self._faults.add(
                    f"two meters give different readings of {record}, for the same intervals",
                    record.place,
                    latest.place,
                    hint="when a meter is changed, each must be null or zero while the other is in service",
                )
            elif "" < record.updated < latest.updated:
                self._replaced.append((record, latest))
            else:
                self._faults.add(
                    f"two records of {record} differ, and UpdateDateTime does not show which is later",
                    record.place,
                    latest.place,
                    hint="keep the one that is right",
                )
        return latest


def _replacement(old: DayRecord, new: DayRecord) -> str:
    later, earlier = (f"{record.place} (updated {_time(record.updated)})" for record in (new, old))
    return f"{old}: {later} replaces {earlier}"


def _time(stamp: str) -> str:
    return f"{stamp[:4]}-{stamp[4:6]}-{stamp[6:8]} {stamp[8:10]}:{stamp[10:12]}"


def _null_the_padding(*records: DayRecord) -> None:
    """On the day of a change, some providers fill each meter's time out of service with zeros."""
    old, new = sorted(records, key=lambda record: record.read_span(with_zeros=False).start)
    before, after = old.read_span(with_zeros=False), new.read_span(with_zeros=False)
    serials = {old.channel.serial, new.channel.serial} - {""}
    if len(serials) == 2 and before and before.stop <= after.start:
        change = min(old.read_span().stop, after.start) - old.date * DAY
        kept, dropped = -(-change // old.channel.seconds), change // new.channel.seconds
        old.qualities[kept:] = ["N"] * (len(old.qualities) - kept)
        new.qualities[:dropped] = ["N"] * dropped


def _are_apart(one: DayRecord, other: DayRecord) -> bool:
    first, second = one.read_span(), other.read_span()
    return bool(first and second) and (first.stop <= second.start or second.stop <= first.start)


def _agree(one: DayRecord, other: DayRecord) -> bool:
    """Whatever their units, and the lengths of their intervals."""
    seconds = lcm(one.channel.seconds, other.channel.seconds)
    return _summed(one, seconds) == _summed(other, seconds)


def _summed(record: DayRecord, seconds: int) -> list[Decimal | None]:
    readings, count = record.mwh(), seconds // record.channel.seconds
    groups = (readings[start : start + count] for start in range(0, len(readings), count))
    with localcontext(EXACT):
        return [None if None in group else sum(filter(None, group), Decimal(0)) for group in groups]
