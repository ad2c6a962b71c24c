from typing import Any

import click

from . import _options as shared
from ._receipts import ask, receipt_option


@click.command("preview", cls=shared.NarrowedCommand)
@click.argument("amendment", metavar="ID-or-FILE")
@shared.facts_option(required=False)
@click.option("--from-commencement", is_flag=True, help="Count it only from when it commences.")
@click.option("--amount", metavar="AMOUNT", multiple=True, help="Work out this amount only. Repeatable.")
@shared.solver_option
@shared.by_option
@shared.rule_options
@shared.day_options
@receipt_option
@shared.format_option
def command(amendment: str, by: str | None, form: str, **options: Any) -> None:
    """Show what a draft or a made amendment changes.

    Gives its redline, the amounts downstream, the facts that it newly needs, the protected provisions that it
    touches and, with --facts, who gains and who loses as if it applied throughout. Without facts, the solver
    looks for scenarios in which it changes an amount.
    """
    from .. import preview
    from ..present.layouts.preview import preview_document
    from ..present.previews import left_out_of_rows, preview_rows
    from ..present.writers.text import document_text
    from ._output import emit, progress_bar, warn

    with progress_bar():
        result = ask(
            preview,
            options,
            amendment=amendment,
            from_commencement=options["from_commencement"],
            amounts=options["amount"],
            solver=options["solver"] and form != "csv",
            by=by,
            **shared.selection(options),
        )
    warn(result.warnings)
    warn(left_out_of_rows(result) if form == "csv" else ())
    header, rows = preview_rows(result) if form == "csv" else ([], [])
    emit(form, lambda: document_text(preview_document(result)), header, lambda: rows, result.to_dict)
