"""Results go to standard output; warnings, errors and progress to standard error."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from threading import Lock
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ..language.diagnostics import Diagnostic
from ..present.records import DataWriter, estimate_of, records_data, with_context
from ..present.terminal import safe, wrapped
from ..runtime import progress
from ..runtime.acknowledgements import advice
from ._options import CHOSEN

if TYPE_CHECKING:
    from .. import Rules
    from ..present.document.blocks import Layout

R = TypeVar("R")
FOUND_SOMETHING = 1
_PROGRESS_AFTER_SECONDS = 1.0


def show(lines: Iterable[str]) -> None:
    sys.stdout.writelines(safe(line) + "\n" for line in lines)


def say(text: str) -> None:
    print(safe(text), file=sys.stderr)


def exit_if(found: object) -> None:
    if found:
        click.get_current_context().exit(FOUND_SOMETHING)


def warn(found: Iterable[Diagnostic]) -> None:
    """Prints each once, unless it is acknowledged, and keeps them all for the command's last lines."""
    given = click.get_current_context().meta.setdefault("diagnostics", {})
    for each in advice(found)["diagnostics"]:
        if not each.acknowledged_by and (each.text, "") not in given:
            say(f"warning: {each.text}")
        given[each.text, each.acknowledged_by] = each


def warn_of(result: object) -> None:
    """A listing has no warnings."""
    warn(getattr(result, "diagnostics", ()))


def warn_of_drafts(rules: "Rules") -> None:
    """For a command whose result has no warnings of its own, to say that a draft was left out."""
    from ..timeline.selection import timeline_of

    warn(timeline_of(rules).unmade_drafts())


def fail_if_strict(why: str = "there is a warning in the result") -> None:
    """For what is not printed as a warning. The command goes on, and then exits 1 if --strict was given."""
    click.get_current_context().meta["open point"] = why


def show_result(
    result: R, layout: Callable[[R], "Layout"], data: DataWriter, *, lists_its_warnings: bool = False
) -> None:
    """Prints a result's warnings, then the result in the chosen --format, and then its account.

    JSON holds the account. CSV has no room for it, so there --account goes to standard error.
    """
    form = click.get_current_context().params["form"]
    if not lists_its_warnings:
        warn_of(result)
    show_estimate(result, form)
    if form == "table":
        from ..present.writers.text import document_text

        show(document_text(layout(result)))
    else:
        with_context(data, result, click.get_current_context().meta.get(CHOSEN))(form, sys.stdout)
    if form != "json":
        show_accounts(result, is_table=form == "table")


def show_estimate(result: object, form: str) -> None:
    """If the result is an estimate, says so first: above a table, or beside CSV. JSON says so itself."""
    estimate = estimate_of(result)
    if estimate and form == "table":
        show([*wrapped(estimate, "", ""), ""])
    elif estimate and form == "csv":
        say(estimate)


def _choices_line() -> list[str]:
    if (rules := click.get_current_context().meta.get(CHOSEN)) is None:
        return []
    from ..timeline.choices import choices_text
    from ..timeline.selection import timeline_of

    chosen = choices_text(timeline_of(rules))
    return list(wrapped(f"Rules chosen: {chosen}.", "", "  ")) if chosen else []


def show_records(records: Sequence[Any], layout: Callable[[Any], "Layout"], kind: type) -> None:
    """The same for attrs records, whose fields are the columns."""
    show_result(records, layout, records_data(records, kind))


def show_accounts(result: object, *, is_table: bool) -> None:
    """The rules that were chosen, and then the inputs: in one line, or with --account in full."""
    options = click.get_current_context().params
    if (chosen := _choices_line()) and is_table:
        show(["", *chosen])
    elif chosen and options.get("account"):
        say("\n".join(chosen))
    if "account" not in options:
        return
    original, account = getattr(result, "original_account", None), getattr(result, "account", None)
    accounts = {"Original inputs": original, "Revised inputs": account} if original else {"Inputs": account}
    for label, each in accounts.items():
        if each and options["account"]:
            from ..present.layouts.account import account_blocks
            from ..present.writers.text import blocks_text

            text = "\n".join([label, *blocks_text(account_blocks(each))])
            if is_table:
                show(["", text])
            else:
                say(text)
        elif each and is_table:
            show(["", *wrapped(f"{label}: {each}.", "", "  ")])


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
