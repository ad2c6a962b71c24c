from typing import Any

import click

from . import _options as shared
from ._receipts import ask, receipt_option


@click.command("run", cls=shared.NarrowedCommand)
@click.argument("amount")
@shared.facts_option()
@shared.by_option
@shared.rule_options
@shared.day_options
@receipt_option
@shared.account_option
@shared.format_option
def command(amount: str, by: str | None, form: str, **options: Any) -> None:
    """Work out an amount."""
    from .. import run
    from ..analysis.running.run import result_texts
    from ..present.results import result_document, result_table
    from ._output import emit, progress_bar, show_account, warn

    with progress_bar():
        result = ask(run, options, amount=amount, by=by, **shared.selection(options))
    warn(result.warnings)
    header = [*result.by, "value", "exact"]
    emit(
        form,
        lambda: result_table(result),
        header,
        lambda: result_texts(result),
        lambda: result_document(result),
    )
    show_account(result.account, form)
