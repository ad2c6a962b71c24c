from typing import Any

import click

from . import _options as shared
from ._notices import notices_option
from ._receipts import ask, input_files, receipt_option


@click.command("explain", cls=shared.NarrowedCommand)
@click.argument("amount")
@shared.facts_option()
@click.option("--full", is_flag=True, help="Show every branch, term, formula and assumption.")
@shared.single("--out", metavar="FILE.xlsx", help="Also write the working as a workbook of live formulas.")
@shared.rule_options
@shared.day_options
@receipt_option
@shared.account_option
@shared.format_option
@notices_option
def command(amount: str, full: bool, form: str, **options: Any) -> None:
    """Trace an amount to its clauses and inputs.

    One value is traced all the way down. A total of many is summarised, with the command that goes deeper.
    """
    from .. import explain
    from ..present.explanation import explanation_data, quoted_words
    from ..present.layouts.explanation import explanation_document
    from ..present.writers.text import document_text
    from ._output import emit, progress_bar, say, show_account, warn

    if (out := options["out"]) is not None:
        from ..present.working.workbook import require_workbook, write_working

        require_workbook(out)
    with progress_bar():
        why = ask(explain, options, amount=amount, full=full, **shared.selection(options))
        unworked = () if out is None else write_working(why, out, full=full, inputs=input_files(options))
    warn([*why.warnings, *unworked])
    repeated, quoted = shared.repeated_options(options), quoted_words(why)
    emit(
        form,
        lambda: document_text(explanation_document(why, repeated, full=full, quoted=quoted)),
        *explanation_data(why, quoted),
    )
    show_account(why.account, form)
    if out is not None:
        say(f"wrote {out}")
