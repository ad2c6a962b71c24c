"""Lets long work say how far it has got, to whoever is listening."""

from collections.abc import Callable
from contextvars import ContextVar

Listener = Callable[[str, int, int], None]

listener: ContextVar[Listener | None] = ContextVar("progress", default=None)


def report(task: str, done: int, total: int) -> None:
    if (listening := listener.get()) is not None:
        listening(task, done, total)
