from typing import Any

import click

from . import _options as shared


@click.command("readings", cls=shared.NarrowedCommand)
@click.argument("amount", required=False)
@shared.facts_option(required=False)
@shared.rule_options
@shared.day_options
@shared.format_option
def command(amount: str | None, form: str, **options: Any) -> None:
    """List other ways to read the text, and what each changes.

    With an AMOUNT and --facts, it gives the change that each reading makes to the total, taken one at a time.
    """
    from ..analysis.certainty.listing import Reading, readings
    from ..present.layouts.readings import range_document, readings_text
    from ..present.writers.text import document_text
    from ._output import emit, emit_records, progress_bar, warn, warn_of_drafts

    rules, selection = shared.chosen_rules(options), shared.selection(options)
    if amount is None and not options["facts"] and not any(selection.values()):
        warn_of_drafts(rules)
        listed = readings(rules=rules)
        emit_records(form, lambda: readings_text(listed), Reading, listed)
        return
    if amount is None or not options["facts"]:
        raise click.UsageError("give both an AMOUNT and --facts, or neither to list the readings")
    from ..analysis.certainty.effects import reading_effects

    with progress_bar():
        found = reading_effects(amount, options["facts"], rules=rules, **selection)
    warn(found.warnings)
    header = ["reading", "value", "exact"]
    emit(form, lambda: document_text(range_document(found)), header, found.rows, found.to_dict)
