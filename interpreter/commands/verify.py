import click

from . import _options as shared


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
    from ..present.verification import COLUMNS, verification_rows, verification_text
    from ._output import FOUND_SOMETHING, emit, progress_bar, warn

    with progress_bar():
        found = verify(receipt, folder=folder, facts=facts, revised=revised)
    warn(found.warnings)
    emit(form, lambda: verification_text(found), COLUMNS, lambda: verification_rows(found), found.to_dict)
    click.get_current_context().exit(0 if found.same else FOUND_SOMETHING)
