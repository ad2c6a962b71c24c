"""Lets long work say how far it has got, and what it doubts, to whoever is listening."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar

from ..language.diagnostics import Diagnostic

Listener = Callable[[str, int, int], None]

listener: ContextVar[Listener | None] = ContextVar("progress", default=None)
# A run that fails returns no warnings, yet one about how a file was read may be why it failed.
doubts: ContextVar[dict[Diagnostic, None] | None] = ContextVar("doubts", default=None)


def report(task: str, done: int, total: int) -> None:
    if (listening := listener.get()) is not None:
        listening(task, done, total)


def note_doubts(warnings: Iterable[Diagnostic]) -> None:
    if (noted := doubts.get()) is not None:
        noted.update(dict.fromkeys(each for each in warnings if not each.acknowledged_by))
