from typing import Any

import click

from . import _options as shared
from ._receipts import ask, receipt_option


@click.command("comply", cls=shared.NarrowedCommand)
@click.argument("clause", required=False)
@shared.facts_option()
@shared.rule_options
@shared.day_options
@receipt_option
@shared.account_option
@shared.format_option
def command(clause: str | None, form: str, **options: Any) -> None:
    """Find breached requirements and missed deadlines.

    Checks every requirement, or those within CLAUSE. Exits 1 if any is breached, and with
    --strict if any is not checked.
    """
    from .. import comply
    from ..present.compliance import COLUMNS, compliance_rows, compliance_text
    from ._output import FOUND_SOMETHING, emit, fail_if_strict, progress_bar, show_account, warn

    with progress_bar():
        found = ask(comply, options, clause=clause, **shared.selection(options))
    warn(found.warnings)
    emit(form, lambda: compliance_text(found), COLUMNS, lambda: compliance_rows(found), found.to_dict)
    show_account(found.account, form)
    if found.unchecked:
        fail_if_strict()
    click.get_current_context().exit(FOUND_SOMETHING if found.breaches else 0)
