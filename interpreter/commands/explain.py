from functools import partial
from typing import Any

import click

from . import _options as shared
from ._notices import notices_option
from ._output import progress_bar, say, show_result, warn, warn_of
from ._receipts import ask, input_files


@click.command("explain", cls=shared.NarrowedCommand)
@click.argument("amount")
@shared.facts_option()
@click.option("--full", is_flag=True, help="Show every branch, term, formula and assumption.")
@shared.single("--out", metavar="FILE.xlsx", help="Also write the working as a workbook of live formulas.")
@shared.run_options
@notices_option
def command(amount: str, full: bool, **options: Any) -> None:
    """Trace an amount to its clauses and inputs.

    One value is traced all the way down. A total of many is summarised, with the command that goes deeper.
    """
    from .. import explain
    from ..present.explanation import explanation_data, quoted_words
    from ..present.layouts.explanation import explanation_document

    if (out := options["out"]) is not None:
        from ..present.working.workbook import require_workbook, write_sheets

        require_workbook(out)
    why = ask(explain, options, amount=amount, full=full)
    with progress_bar():
        unworked = () if out is None else write_sheets(why, out, full, input_files(options))["diagnostics"]
    warn_of(why)
    warn(unworked)
    quoted = quoted_words(why)
    layout = partial(explanation_document, options=shared.repeated_options(options), full=full, quoted=quoted)
    show_result(why, layout, explanation_data(why, quoted))
    if out is not None:
        say(f"wrote {out}")
