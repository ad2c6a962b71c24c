"""Marks that record whose wording a value rests on, and how sure that wording is."""

from threading import Lock

from ..language.diagnostics import refusal
from ..timeline.model import BASE, Version
from ..timeline.timeline import Timeline

_FIRST_BIT, _LAST_BIT = 3, 62


class Wording:
    RECONSTRUCTED = 2
    SUPPLIED = 4

    def __init__(self, timeline: Timeline) -> None:
        self._order = [amendment.id for amendment in timeline.amendments]
        self._bits: dict[str, int] = {BASE: 0}
        self._lock = Lock()

    def author(self, version: Version) -> int:
        with self._lock:
            if version.amendment not in self._bits:
                if (bit := _FIRST_BIT + len(self._bits) - 1) > _LAST_BIT:
                    raise refusal(f"one ledger can follow at most {_LAST_BIT - _FIRST_BIT + 1} amendments")
                self._bits[version.amendment] = 1 << bit
        return self._bits[version.amendment]

    def marks(self, version: Version) -> int:
        """The calendar's evidence does not count, or every amount would rest on it."""
        doubtful = version.evidence == "reconstructed" and not version.is_calendar
        return self.author(version) | (self.RECONSTRUCTED if doubtful else 0)

    def amendments(self, marks: int) -> list[str]:
        return [name for name in self._order if marks & self._bits.get(name, 0)]
