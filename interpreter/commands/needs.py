from typing import Any

import click

from . import _options as shared


@click.command("needs")
@click.argument("amount")
@shared.rule_options
@shared.day_options
@shared.format_option
def command(amount: str, form: str, **options: Any) -> None:
    """List the tables and columns that an amount reads."""
    from .. import Need, needs
    from ..analysis.scope.amounts import find_amount
    from ..present.listings import needs_text
    from ..timeline.resolving.titles import titles_of
    from ..timeline.selection import timeline_of
    from ._output import emit_records, warn_of_drafts

    rules = shared.chosen_rules(options)
    warn_of_drafts(rules)
    found = needs(amount, rules=rules, start=options["start"], end=options["end"])
    timeline = timeline_of(rules)
    name = list(find_amount(timeline, amount).names.values())[-1]
    emit_records(form, lambda: needs_text(name, found, timeline.schema, titles_of(timeline)), Need, found)
