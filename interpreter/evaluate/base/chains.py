"""Follows a chain of earlier periods of any length without a deep Python stack."""

from collections.abc import Callable

from ...language import limits
from ...language.diagnostics import refusal

_DEEPEST = 16


class _Postponed(Exception):
    def __init__(self, job: Callable[[], object]) -> None:
        self.job = job


class Chain:
    """Runs jobs that may start others. One that lies too deep is run first, and its callers start again.

    So a job must remember what it works out. Without `has_floor`, nothing but the formula ends the chain.
    """

    def __init__(self) -> None:
        self.depth = 0

    def run(self, job: Callable[[], object], name: str, *, has_floor: bool) -> None:
        if self.depth >= _DEEPEST:
            raise _Postponed(job)
        if self.depth:
            self._nested(job)
            return
        waiting = [job]
        while waiting:
            try:
                self._nested(waiting[-1])
                waiting.pop()
            except _Postponed as deeper:
                waiting.append(deeper.job)
            if not has_floor and len(waiting) * _DEEPEST > limits.CARRY_WITHOUT_FACTS:
                raise refusal(
                    f"{name} looks back more than {limits.CARRY_WITHOUT_FACTS:,} periods and finds no start",
                    hint="give its opening value in the supplied table, or say in the formula when it starts",
                )

    def _nested(self, job: Callable[[], object]) -> None:
        self.depth += 1
        try:
            job()
        finally:
            self.depth -= 1
