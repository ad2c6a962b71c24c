import sys
from typing import Any

import click

from . import _options as shared
from ._receipts import ask, receipt_option


@click.command("reconcile", cls=shared.NarrowedCommand)
@click.argument("amount")
@shared.facts_option()
@shared.single("--statement", metavar="FILE", required=True, help="Key columns, and figures under `value`.")
@shared.single("--column", metavar="HEADING", help="The statement's figures, if they are not under `value`.")
@shared.single("--tolerance", metavar="NUMBER", help="How far a figure may be out. By default, half a cent.")
@shared.single("--by", metavar="KEY,KEY", help="Add the statement up by these keys first.")
@shared.single("--revised", metavar="PATH", help="Revised facts, to see if the statement matches those.")
@shared.rule_options
@shared.day_options
@receipt_option
@shared.account_option
@shared.format_option
def command(amount: str, form: str, **options: Any) -> None:
    """Find where a statement disagrees with the rules.

    Lists the lines that differ or that one side lacks, and says when other rules, revised facts or a common
    slip would explain one. Exits 1 if there are any.
    """
    from .. import reconcile
    from ..present.reconciliation import write_reconciliation
    from ._output import FOUND_SOMETHING, progress_bar, say, show_account, warn

    own = {name: options[name] for name in ("statement", "column", "tolerance", "by", "revised")}
    with progress_bar():
        found = ask(reconcile, options, amount=amount, **own, **shared.selection(options))
    warn(found.warnings)
    write_reconciliation(found, form, sys.stdout)
    for note in found.notes if form == "csv" else ():
        say(f"note: {note}")
    show_account(found.account, form)
    click.get_current_context().exit(0 if found.agrees else FOUND_SOMETHING)
