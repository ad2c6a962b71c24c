import click

from ..present.records import data_writer, record_rows
from . import _options as shared
from ._output import exit_if, progress_bar, show_result


@click.command("verify")
@click.argument("receipt", metavar="FILE")
@shared.single("--facts", metavar="PATH", help="Where the facts are now, if they have moved.")
@shared.single("--revised", metavar="PATH", help="Where the revised facts are now, if they have moved.")
@shared.single("--folder", metavar="DIR", help="Where the receipt was, if it has moved without its inputs.")
@shared.format_option
def command(receipt: str, facts: str | None, revised: str | None, folder: str | None, form: str) -> None:
    """Repeat the run in a receipt, and name what has changed.

    Exits 0 if the rules, facts and result are the same, 1 if not, and 2 if the receipt cannot be read.
    """
    from .. import verify
    from ..analysis.receipts.verify import recorded_rules
    from ..present.layouts.checks import VERIFICATION_COLUMNS, verification_blocks

    with progress_bar():
        found = verify(receipt, folder=folder, facts=facts, revised=revised)
    if all(each.change != "not repeated" for each in found.changes):
        click.get_current_context().meta[shared.CHOSEN] = recorded_rules(found.receipt)
    rows = record_rows(found.changes, VERIFICATION_COLUMNS)
    show_result(found, verification_blocks, data_writer(VERIFICATION_COLUMNS, rows, found.to_dict))
    exit_if(not found.same)
