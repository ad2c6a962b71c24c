from typing import Any

import click

from . import _options as shared
from ._output import show_result
from ._receipts import ask


@click.command("run", cls=shared.NarrowedCommand)
@click.argument("amount")
@shared.facts_option()
@shared.by_option
@shared.run_options
def command(amount: str, by: str | None, **options: Any) -> None:
    """Work out an amount."""
    from .. import run
    from ..present.layouts.totals import totals_blocks, totals_data

    result = ask(run, options, amount=amount, by=by)
    show_result(result, totals_blocks, totals_data(result))
