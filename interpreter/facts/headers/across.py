"""Headings that are a day's intervals, as in a file with one row for each day."""

import re
from collections.abc import Sequence
from itertools import pairwise

from attrs import frozen

from ...language.calendar import DAY, Period
from ..values.date_formats import DASHES, read_time_of_day
from .labels import edge_named

_CLOCK = re.compile(
    r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?(?: ?[ap]m)?|(?<![0-9])[0-2][0-9][0-5][05](?![0-9])", re.IGNORECASE
)
_NUMBERED = re.compile(r"([^0-9]*)([0-9]{1,3})(?:\.0)?([^0-9]*)")
_NOT_VALUES = re.compile("quality|flag|status", re.IGNORECASE)
_FEWEST = 4


@frozen
class IntervalColumns:
    """`marks` are seconds from midnight or, if `is_numbered`, the figures in the headings.

    `wording` is what else each heading says. `length` is in seconds, and is 0 if the steps are uneven.
    """

    positions: tuple[int, ...]
    marks: tuple[int, ...]
    wording: str
    length: int
    is_numbered: bool = False
    is_ranges: bool = False

    def seem_to_be_ends(self, period: Period) -> bool:
        if self.is_numbered or self.is_ranges:
            return False
        if edge := edge_named(self.wording):
            return edge == "end"
        is_whole_day = len(self.marks) * self.length == DAY
        return self.marks[-1] == DAY or (is_whole_day and self.marks[-1] in (0, period.day_starts))

    def starts(self, are_ends: bool) -> list[int]:
        """In seconds from midnight; if numbered, from the start of the day."""
        if self.is_numbered:
            return [index * self.length for index in range(len(self.marks))]
        return [(mark - self.length * (are_ends and not self.is_ranges)) % DAY for mark in self.marks]

    def first_to_last(self, headings: Sequence[str]) -> str:
        return f"{headings[self.positions[0]]!r} to {headings[self.positions[-1]]!r}"

    def cross_midnight(self, are_ends: bool) -> bool:
        return any(later < earlier for earlier, later in pairwise(self.starts(are_ends)))


def interval_columns(headings: Sequence[str]) -> list[IntervalColumns]:
    """Each run of headings that differ only in a time or a number."""
    runs: dict[tuple[str, int], list[tuple[int, list[int]]]] = {}
    for at, heading in enumerate(headings):
        heading = heading[:100].translate(DASHES)
        clocks = [each if ":" in each else f"{each[:2]}:{each[2:]}" for each in _CLOCK.findall(heading)]
        times = [time for each in clocks if (time := read_time_of_day(each, may_end_day=True)) is not None]
        if times:
            runs.setdefault((_CLOCK.sub(" ", heading).strip(), len(times)), []).append((at, times))
        elif found := _NUMBERED.fullmatch(heading):
            runs.setdefault((f"{found[1]} {found[3]}".strip(), 0), []).append((at, [int(found[2])]))
    return [
        _measured(run, wording, clocks)
        for (wording, clocks), run in runs.items()
        if len(run) >= _FEWEST and not _NOT_VALUES.search(wording)
    ]


def _measured(run: Sequence[tuple[int, list[int]]], wording: str, clocks: int) -> IntervalColumns:
    marks = tuple(times[0] for _, times in run)
    if clocks == 1:
        # An interval's last minute or second, such as 23:59, stands for its end.
        marks = tuple(mark + (-mark % 300 if -mark % 300 in (1, 60) else 0) for mark in marks)
    steps = {(later - earlier) % DAY for earlier, later in pairwise(marks)}
    if clocks:
        length = steps.pop() if len(steps) == 1 else 0
    else:
        length = DAY // len(marks) if steps == {1} and marks[0] <= 1 and not DAY % len(marks) else 0
    return IntervalColumns(
        positions=tuple(at for at, _ in run),
        marks=marks,
        wording=wording,
        length=length if length * len(marks) <= DAY else 0,
        is_numbered=not clocks,
        is_ranges=clocks > 1,
    )
