"""NEM12 files as rows of net energy sent out. They are read together, as one meter may span several."""

from collections.abc import Mapping, Sequence
from decimal import Decimal, localcontext
from functools import partial

import numpy as np

from ....language.calendar import DAY, instant_text
from ....language.diagnostics import Place, capped, refusal
from ....runtime import progress
from ...base.model import Flags, Origin
from ...base.parts import BATCH_ROWS, Batch, Batches, TablePart, text_columns
from ...headers.headings import Headings
from ..unpacking import File
from .channels import ChannelChoice
from .coverage import MeterChanges, check_coverage
from .records import EXACT, SIGNS, DayRecord, Faults, read_days
from .revisions import Revisions

_QUALITIES = {"S": "substituted", "F": "final substituted", "E": "estimated", "N": "null"}
_ENERGY = 2


class Nem12Files(TablePart):
    """Its lines are its own rows, counted from 0."""

    headings = ("NEM12 meter", "NEM12 start", "NEM12 net MWh")
    first_line = 0
    notation = "typed"

    def __init__(self, files: Sequence[File], headings: Headings) -> None:
        self.name = ", ".join(capped([file.name for file in files], 3))
        settings, self._seconds = headings.settings, headings.wanted.seconds
        if not 0 < self._seconds < DAY or len(headings.recognised(self.headings)) < len(self.headings):
            raise refusal(f"{self.name} is a NEM12 meter file, which cannot give {settings.table}")
        faults = Faults(self.name)
        choice = ChannelChoice(settings, self._seconds, faults)
        records = [record for file in files for record in read_days(file, choice.is_wanted, faults)]
        choice.require_readable()
        faults.raise_any()
        for record in records:
            if any(quality[0] == "V" for quality in set(record.qualities)):
                faults.add("the 400 records after this one do not cover all its readings", record.place)
        revisions = Revisions(records, faults)
        self._changes = MeterChanges(revisions.standing)
        self._unknown = check_coverage(revisions.standing, choice, self._changes, settings, faults)
        faults.raise_any()
        self.doubts = [*choice.doubts(), *revisions.doubts(settings), *faults.doubts.values()]
        self.remarks = [*choice.remarks(), *revisions.remarks(), *self._changes.remarks]
        self._days: dict[tuple[str, int], list[DayRecord]] = {}
        for record in revisions.standing:
            self._days.setdefault((choice.names[record.channel.nmi], record.date), []).append(record)
        self._keys, self._per_day = list(self._days), DAY // self._seconds

    def batches(self, positions: Sequence[int]) -> Batches:
        step = BATCH_ROWS // self._per_day + 1
        for start in range(0, len(self._keys), step):
            progress.report(f"Adding up {self.name}", start, len(self._keys))
            rows = [row for key in self._keys[start : start + step] for row in self._rows(*key)]
            yield partial(Batch, text_columns(rows, positions), len(rows), len(rows))

    def qualities(self, position: int) -> Mapping[str, Flags]:
        """An interval with both an estimate and a substitute counts as estimated."""
        if position != _ENERGY:
            return {}
        estimated, substituted = np.zeros((2, len(self._keys), self._per_day), np.bool_)
        for index, records in enumerate(self._days.values()):
            for record in records:
                if record.qualities.count("A") < len(record.qualities):
                    letters = np.array(record.qualities, "U1").reshape(self._per_day, -1)
                    estimated[index] |= (letters == "E").any(axis=1)
                    substituted[index] |= ((letters == "S") | (letters == "F")).any(axis=1)
        marked = {"estimated": estimated, "substituted": substituted & ~estimated}
        return {quality: flags.ravel() for quality, flags in marked.items() if flags.any()}

    def origin(self, line: int, position: int | None) -> Origin:
        records, index = self._days[self._keys[line // self._per_day]], line % self._per_day
        start = records[0].date * DAY + index * self._seconds
        records = [
            r for r in records if not self._changes.is_replaced(r.channel, start, start + self._seconds)
        ] or records
        notes = []
        for record in records:
            count = self._seconds // record.channel.seconds
            marks = dict.fromkeys(record.qualities[index * count : (index + 1) * count])
            note = str(record.channel) if record is records[0] else f"{record.channel} at {record.place}"
            notes.append(note + "".join(f", {_QUALITIES[m[0]]} reading ({m})" for m in marks if m[0] != "A"))
        return Origin(records[0].place.file, records[0].place.line, note="; ".join(notes))

    def place(self, line: int, position: int | None) -> Place:
        return self._days[self._keys[line // self._per_day]][0].place

    def heading_place(self, position: int | None) -> Place:
        return Place(self.name)

    def _rows(self, name: str, date: int) -> list[list[str]]:
        """A null reading leaves its period blank, never zero, unless another meter had taken over."""
        totals = [Decimal(0)] * self._per_day
        unknown = set(range(self._per_day) if (name, date) in self._unknown else ())
        with localcontext(EXACT):
            for record in self._days[name, date]:
                channel = record.channel
                sign, seconds = SIGNS[channel.suffix[0]], channel.seconds
                for start, reading in zip(range(0, DAY, seconds), record.mwh(), strict=True):
                    if reading is not None:
                        totals[start // self._seconds] += sign * reading
                    elif not self._changes.is_replaced(
                        channel, date * DAY + start, date * DAY + start + seconds
                    ):
                        unknown.add(start // self._seconds)
        return [
            [name, instant_text(date * DAY + index * self._seconds), "" if index in unknown else f"{total:f}"]
            for index, total in enumerate(totals)
        ]
