from functools import partial
from typing import Any

import click

from . import _options as shared
from ._output import exit_if, say, show_result
from ._receipts import ask


@click.command("reconcile", cls=shared.NarrowedCommand)
@click.argument("amount")
@shared.facts_option()
@shared.single("--statement", metavar="FILE", required=True, help="Key columns, and figures under `value`.")
@shared.single("--column", metavar="HEADING", help="The statement's figures, if they are not under `value`.")
@shared.single("--tolerance", metavar="NUMBER", help="How far a figure may be out. By default, half a cent.")
@shared.single("--by", metavar="KEY,KEY", help="Add the statement up by these keys first.")
@shared.single("--revised", metavar="PATH", help="Revised facts, to see if the statement matches those.")
@shared.run_options
def command(amount: str, **options: Any) -> None:
    """Find where a statement disagrees with the rules.

    Lists the lines that differ or that one side lacks, and says when other rules, revised facts or a common
    slip would explain one. Exits 1 if there are any. A line that lacks an input is only a warning.
    """
    from .. import reconcile
    from ..analysis.audit.reconcile import difference_count
    from ..present.layouts.reconciliation import reconciliation_document
    from ..present.reconciliation import write_reconciliation

    own = {name: options[name] for name in ("statement", "column", "tolerance", "by", "revised")}
    found = ask(reconcile, options, amount=amount, **own)
    show_result(found, reconciliation_document, partial(write_reconciliation, found))
    if options["form"] == "csv":
        for note in found.notes:
            say(f"note: {note}")
    exit_if(difference_count(found))
