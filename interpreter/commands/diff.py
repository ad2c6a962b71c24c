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
@shared.single(
    "--before", metavar="WHEN", help="The rules in force at WHEN. By default, those of each period."
)
@shared.single("--after", metavar="WHEN", help="The rules to compare them with, chosen in the same way.")
@shared.single("--by", metavar="KEY,KEY", help="Total by these keys, by clause or by amendment.")
@click.option("--full", is_flag=True, help="For one value, open every term of every sum.")
@shared.rule_options
@shared.day_options
@receipt_option
@shared.format_option
def command(amount: str, by: str | None, full: bool, form: str, **options: Any) -> None:
    """Compare an amount under two versions of the rules.

    Shows who gains and who loses, largest first. Narrowed to one value, it shows where the two derivations
    part. With --draft and no dates, it compares the rules without the draft and with it.
    """
    from .. import diff
    from ..analysis.compare.changes import VALUE_COLUMNS
    from ..analysis.compare.diff_result import change_texts, diff_heading
    from ..present.layouts.diff import diff_document
    from ..present.writers.text import document_text
    from ._output import emit, progress_bar, warn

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
            **shared.selection(options),
        )
    warn(result.warnings)
    header = [*result.by, *VALUE_COLUMNS]
    if form == "table" or (form == "csv" and len(result.rows) <= _ROWS_WORTH_BATCHING):
        rows = (change_texts(result, row) for row in result.rows)
        emit(form, lambda: document_text(diff_document(result)), header, lambda: rows)
        return
    from ..present.batches import write_csv_batches, write_json_batches

    if form == "csv":
        # What is not a number is a date, or a name that the facts may have given.
        numbers = VALUE_COLUMNS if result.rows.is_number else ()
        write_csv_batches(header, result.batches(), sys.stdout, numbers=numbers)
    else:
        write_json_batches(diff_heading(result), "rows", result.batches(), sys.stdout)
