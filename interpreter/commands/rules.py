from functools import partial
from typing import Any

import click

from . import _options as shared
from ._notices import notices_option
from ._output import show_records, warn_of_drafts


@click.command("rules")
@click.argument("clause", required=False)
@shared.rule_options
@shared.format_option
@notices_option
def command(clause: str | None, **options: Any) -> None:
    """Show the provisions in force, and their formulas.

    CLAUSE is a clause number, a defined term, a formula's name, an amendment or any word.
    """
    from .. import Provision, provisions
    from ..present.layouts.provisions import provision_blocks

    rules = shared.chosen_rules(options)
    warn_of_drafts(rules)
    show_records(
        provisions(clause, rules=rules), partial(provision_blocks, asked=clause, rules=rules), Provision
    )
