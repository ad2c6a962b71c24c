from typing import Any

import click

from . import _options as shared
from ._output import exit_if, fail_if_strict, show_result
from ._receipts import ask


@click.command("comply", cls=shared.NarrowedCommand)
@click.argument("clause", required=False)
@shared.facts_option()
@shared.run_options
def command(clause: str | None, **options: Any) -> None:
    """Find breached requirements and missed deadlines.

    Checks every requirement, or those within CLAUSE. Exits 1 if any is breached, and with
    --strict if any is not checked.
    """
    from .. import comply
    from ..present.compliance import compliance_data
    from ..present.layouts.compliance import compliance_blocks

    found = ask(comply, options, clause=clause)
    show_result(found, compliance_blocks, compliance_data(found))
    if found.unchecked:
        fail_if_strict("some cases could not be checked")
    exit_if(found.breaches)
