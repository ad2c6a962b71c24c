"""`--receipt`: a command that takes it calls its function through `ask`."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from ._options import Options, chosen_rules, rule_choice, selection
from ._output import progress_bar

R = TypeVar("R")


@progress_bar()
def ask(function: Callable[..., R], options: Options, **arguments: Any) -> R:
    """Calls a replayable function with the chosen facts, rules and selection, and writes any receipt.

    Once the command has written its --out, the receipt is made to cover that too.
    """
    rules, path = chosen_rules(options), options.get("receipt")
    arguments |= {**selection(options), "facts": options["facts"]}
    if path is None:
        return function(rules=rules, **arguments)
    from ..analysis.receipts.receipt import answer
    from ..language.diagnostics import refusal

    if options.get("out") and Path(options["out"]).resolve() == Path(path).resolve():
        raise refusal(f"--out and --receipt both name {path}", hint="give each a file of its own")
    result, receipt = answer(function, arguments, rules, rule_choice(options))
    receipt.write(path)
    if out := options.get("out"):
        earlier = _stamp(out)

        def cover_output() -> None:
            if _stamp(out) not in (None, earlier):
                receipt.with_output(out).write(path)

        click.get_current_context().call_on_close(cover_output)
    return result


def _stamp(file: str) -> tuple[int, int] | None:
    """What changes when a file is replaced."""
    status = os.stat(file) if os.path.isfile(file) else None
    return (status.st_ino, status.st_mtime_ns) if status else None


def input_files(options: Options) -> list[Path]:
    """The facts, rules and drafts that the options name, which no output may be written over."""
    from ..analysis.receipts import inputs

    given = {"facts": options["facts"], "revised": options.get("revised"), **rule_choice(options)}
    return inputs.input_files(inputs.paths_in(given), chosen_rules(options))
