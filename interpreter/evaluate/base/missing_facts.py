"""Gathers the facts that were needed and absent, to report them all in one error."""

from collections.abc import Sequence
from threading import Lock

import numpy as np
from attrs import frozen

from ...language.diagnostics import Diagnostic, WemrulesError, capped, counted
from ...language.types import Kind, Type
from .context import Context
from .exact import Array
from .vectors import distinct_rows

_MOST_LINES = 25
_MOST_IN_A_LINE = 4


@frozen
class MissingFact:
    """What is missing, who needs it, why it is missing, and the types of the keys that follow.

    `absent` names the table or column, if the facts have none of it.
    """

    what: str
    clauses: str
    why: str
    keys: tuple[Type, ...]
    hint: str = ""
    absent: str = ""


class MissingFacts:
    def __init__(self, context: Context) -> None:
        self.context = context
        self._runs: dict[MissingFact, dict[tuple[int, ...], list[tuple[int, int]]]] = {}
        self._advice: set[str] = set()
        self._lock = Lock()

    def __bool__(self) -> bool:
        return bool(self._runs)

    def advise(self, hint: str) -> None:
        """Another way round what is missing."""
        self._advice.add(hint)

    def wholly_absent(self) -> list[str]:
        """The tables and columns that the facts lack, provided that nothing else is missing."""
        absent = sorted({need.absent for need in self._runs})
        return [] if "" in absent else absent

    def record(self, need: MissingFact, keys: Sequence[Array]) -> None:
        """Keeps runs of consecutive periods, so that a missing year takes no more room than a day."""
        timed = bool(need.keys) and need.keys[-1].kind is Kind.PERIOD
        distinct = distinct_rows(keys, len(keys[0]))[0] if keys else []
        subjects = distinct[:-1] if timed else distinct
        periods = distinct[-1] if timed else np.zeros(len(distinct[0]) if distinct else 1, np.int64)
        breaks = np.diff(periods) != 1
        for column in subjects:
            breaks |= np.diff(column) != 0
        starts = np.flatnonzero(np.concatenate([[True], breaks]))
        firsts, lasts = periods[starts].tolist(), periods[np.append(starts[1:], len(periods)) - 1].tolist()
        with self._lock:
            runs = self._runs.setdefault(need, {})
            for first, last, *subject in zip(
                firsts, lasts, *(s[starts].tolist() for s in subjects), strict=True
            ):
                runs.setdefault(tuple(subject), []).append((first, last))

    def raise_any(self) -> None:
        if not self._runs:
            return
        details: list[str] = []
        needs = sorted(self._runs, key=lambda need: (need.what, need.clauses, need.why))
        shown: dict[tuple[str, str, tuple[str, ...]], list[str]] = {}
        for need in needs:
            shown.setdefault((need.what, need.why, tuple(self._lines(need))), []).append(need.clauses)
        for (what, why, lines), clauses in shown.items():
            details.append(f"{what}, needed by {' and '.join(dict.fromkeys(clauses))}: {why}")
            details += [f"  {line}" for line in capped(lines, _MOST_LINES) if line]
        hints = list(dict.fromkeys(need.hint for need in needs if need.hint))
        general = ["a missing fact is never taken as zero; add it, or narrow the run", *sorted(self._advice)]
        hint = "\n        ".join(capped(hints or general, 6))
        raise WemrulesError(
            Diagnostic(
                "facts are missing",
                details=tuple(details),
                hint=hint,
                code="missing-facts",
                names=tuple(dict.fromkeys(need.what for need in needs)),
            )
        )

    def _lines(self, need: MissingFact) -> list[str]:
        timed = bool(need.keys) and need.keys[-1].kind is Kind.PERIOD
        sharing: dict[tuple[tuple[int, int], ...], list[str]] = {}
        for subject, runs in sorted(self._runs[need].items()):
            name = "/".join(self.context.text(v, t) for v, t in zip(subject, need.keys, strict=False))
            sharing.setdefault(_merged(runs), []).append(name)
        lines = []
        for merged, names in sharing.items():
            who = ", ".join(capped(names, _MOST_IN_A_LINE * 2))
            spans = [self._span(first, last, need.keys[-1]) for first, last in merged] if timed else [""]
            if len(who) > 30 and timed:
                lines += [f"{who}:", *(f"  {span}" for span in spans)]
            else:
                lines += [f"{who}  {span}".strip() for span in spans]
        return lines

    def _span(self, first: int, last: int, type_: Type) -> str:
        period = self.context.schema.period(type_)
        if first == last:
            return period.text(first)
        return f"{period.text(first)} to {period.text(last)} ({counted(last - first + 1, period.key)})"


def _merged(runs: list[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    merged: list[tuple[int, int]] = []
    for first, last in sorted(runs):
        if merged and first <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(last, merged[-1][1])
        else:
            merged.append((first, last))
    return tuple(merged)
