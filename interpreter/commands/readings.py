from typing import Any

import click

from ..present.records import data_writer
from . import _options as shared
from ._output import progress_bar, show_records, show_result, warn_of_drafts


@click.command("readings", cls=shared.NarrowedCommand)
@click.argument("amount", required=False)
@shared.facts_option(required=False)
@shared.rule_options
@shared.day_options
@shared.format_option
def command(amount: str | None, **options: Any) -> None:
    """List other ways to read the text, and what each changes.

    With an AMOUNT and --facts, it gives the change that each reading makes to the total, taken one at a time.
    """
    from ..analysis.certainty.listing import Reading, readings
    from ..present.layouts.readings import range_document, readings_blocks

    rules, selection = shared.chosen_rules(options), shared.selection(options)
    if amount is None and not options["facts"] and not any(selection.values()):
        warn_of_drafts(rules)
        show_records(readings(rules=rules), readings_blocks, Reading)
        return
    if amount is None or not options["facts"]:
        raise click.UsageError("give both an AMOUNT and --facts, or neither to list the readings")
    from ..analysis.certainty.effects import reading_effects

    with progress_bar():
        found = reading_effects(amount, options["facts"], rules=rules, **selection)
    show_result(
        found, range_document, data_writer(["reading", "value", "exact"], found.rows(), found.to_dict)
    )
