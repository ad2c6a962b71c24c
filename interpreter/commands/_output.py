"""Results go to standard output; warnings, errors and progress to standard error."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from threading import Lock
from typing import TYPE_CHECKING, Any

import click

from ..present.records import write_csv, write_json
from ..present.terminal import safe, wrapped
from ..runtime import progress
from ._options import is_flagged

if TYPE_CHECKING:
    from .. import Rules
    from ..analysis.account.model import Account

FOUND_SOMETHING = 1
_PROGRESS_AFTER_SECONDS = 1.0


def show(lines: Iterable[str]) -> None:
    sys.stdout.writelines(safe(line) + "\n" for line in lines)


def say(text: str) -> None:
    print(safe(text), file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for text in warnings:
        say(f"warning: {text}")
        fail_if_strict()


def warn_of_drafts(rules: "Rules") -> None:
    """For a command whose result has no warnings of its own, to say that a draft was left out."""
    from ..timeline.selection import timeline_of

    warn(str(each).removeprefix("warning: ") for each in timeline_of(rules).unmade_drafts())


def fail_if_strict() -> None:
    """The command goes on to give its result, and then exits 1 if --strict was given."""
    click.get_current_context().meta["warned"] = True


def show_account(account: "Account | None", form: str, label: str = "Inputs") -> None:
    """One line under a table, or with --account the whole. JSON holds it, and CSV has no room for it."""
    if account is None or form == "json":
        return
    if is_flagged("account"):
        from ..present.layouts.account import account_blocks
        from ..present.writers.text import blocks_text

        text = "\n".join([label, *blocks_text(account_blocks(account))])
        if form == "table":
            show(["", text])
        else:
            say(text)
    elif form == "table":
        show(["", *wrapped(f"{label}: {account}.", "", "  ")])


def emit(
    form: str,
    text: Callable[[], Iterable[str]],
    header: Sequence[str],
    rows: Callable[[], Iterable[Sequence[str]]],
    document: Callable[[], Any] | None = None,
) -> None:
    """Writes a result in the chosen --format. Without a `document`, JSON is a list of the rows."""
    if form == "table":
        show(text())
    elif form == "csv":
        write_csv(header, rows(), sys.stdout)
    else:
        write_json(
            document() if document else [dict(zip(header, row, strict=True)) for row in rows()], sys.stdout
        )


def emit_records(form: str, text: Callable[[], Iterable[str]], kind: type, records: Sequence[Any]) -> None:
    """The same for attrs records whose fields are text or tuples of text."""
    from attrs import asdict, astuple, fields

    def rows() -> Iterator[list[str]]:
        return (
            [cell if isinstance(cell, str) else "; ".join(cell) for cell in astuple(each)] for each in records
        )

    emit(form, text, [field.name for field in fields(kind)], rows, lambda: [asdict(each) for each in records])


@contextmanager
def progress_bar() -> Iterator[None]:
    """On a terminal, shows a bar for work that has taken more than a moment."""
    began, lock = time.monotonic(), Lock()
    bars: list[Any] = []

    def update(task: str, done: int, total: int) -> None:
        with lock:  # any thread may report, and only one may start the bar
            if not bars and time.monotonic() - began > _PROGRESS_AFTER_SECONDS:
                from rich.console import Console
                from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

                columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
                bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
                bars.extend([stack.enter_context(bar), bar.add_task("")])
        if bars:
            bars[0].update(bars[1], description=safe(task), completed=done, total=total)

    with ExitStack() as stack:
        stack.callback(
            progress.listener.reset, progress.listener.set(update if sys.stderr.isatty() else None)
        )
        yield
