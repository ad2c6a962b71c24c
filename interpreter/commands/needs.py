from functools import partial
from typing import Any

import click

from . import _options as shared
from ._output import show_records, warn_of_drafts


@click.command("needs")
@click.argument("amount")
@shared.rule_options
@shared.day_options
@shared.format_option
def command(amount: str, **options: Any) -> None:
    """List the tables and columns that an amount reads."""
    from .. import Need, needs
    from ..analysis.scope.amounts import find_amount
    from ..present.layouts.provisions import needs_blocks
    from ..timeline.selection import timeline_of

    rules = shared.chosen_rules(options)
    warn_of_drafts(rules)
    found = needs(amount, rules=rules, start=options["start"], end=options["end"])
    name = list(find_amount(timeline_of(rules), amount).names.values())[-1]
    show_records(found, partial(needs_blocks, amount=name, rules=rules), Need)
