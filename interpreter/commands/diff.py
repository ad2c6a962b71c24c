import sys
from typing import Any

import click

from . import _options as shared
from ._receipts import ask, receipt_option

# Fewer are written in less time than Polars takes to load.
_ROWS_WORTH_BATCHING = 5_000


@click.command("diff", cls=shared.NarrowedCommand)
@click.argument("amount")
@shared.facts_option()
@shared.single("--revised", metavar="PATH", help="Revised facts, to compare with those of --facts.")
@shared.single(
    "--before", metavar="WHEN", help="The rules in force at WHEN. By default, those of each period."
)
@shared.single("--after", metavar="WHEN", help="The rules to compare them with, chosen in the same way.")
@shared.single("--by", metavar="KEY,KEY", help="Total by these keys, or by clause, amendment or input.")
@click.option(
    "--full", is_flag=True, help="For one value, open every term of every sum, and list every cell."
)
@shared.rule_options
@shared.day_options
@receipt_option
@shared.account_option
@shared.format_option
def command(amount: str, by: str | None, full: bool, form: str, **options: Any) -> None:
    """Compare an amount under two sets of rules, or of facts.

    Shows who gains and who loses, largest first. Narrowed to one value, it shows where the two derivations
    part. With --draft and no dates, it compares the rules without the draft and with it. With --revised,
    it says which inputs moved the amount, and for one value, which cells.
    """
    from .. import diff
    from ..analysis.compare.changes import VALUE_COLUMNS
    from ..analysis.compare.diff_result import change_texts, diff_heading
    from ..present.layouts.diff import diff_document
    from ..present.writers.text import document_text
    from ._output import emit, progress_bar, show_account, warn

    if options["rules_at"] and options["before"] and options["after"]:
        raise click.UsageError("--before and --after choose the rules, so --rules-at would do nothing")
    with progress_bar():
        result = ask(
            diff,
            options,
            amount=amount,
            before=options["before"],
            after=options["after"],
            by=by,
            full=full,
            revised=options["revised"],
            **shared.selection(options),
        )
    warn(result.warnings)
    header = [*result.by, *VALUE_COLUMNS]
    if form == "table" or (form == "csv" and len(result.rows) <= _ROWS_WORTH_BATCHING):
        rows = (change_texts(result, row) for row in result.rows)
        emit(form, lambda: document_text(diff_document(result, full=full)), header, lambda: rows)
    elif form == "csv":
        from ..present.batches import write_csv_batches

        # What is not a number is a date, or a name that the facts may have given.
        numbers = VALUE_COLUMNS if result.rows.is_number else ()
        write_csv_batches(header, result.batches(), sys.stdout, numbers=numbers)
    else:
        from ..present.batches import write_json_batches

        write_json_batches(diff_heading(result), "rows", result.batches(), sys.stdout)
    if result.facts is None:
        show_account(result.account, form)
    else:
        show_account(result.original_account, form, "Original inputs")
        show_account(result.account, form, "Revised inputs")
