from typing import Any

import click

from . import BAD_INPUT
from . import _options as shared


@click.command("facts")
@click.argument("path")
@shared.amendment_options
@shared.format_option
def command(path: str, form: str, **options: Any) -> None:
    """Show what is read from each file of the facts.

    Lists each table with its rows, periods and columns, and the headings, rows and files that are left out.
    Exits 2 if a table cannot be read.
    """
    from ..analysis.browse.survey import survey_facts
    from ..present.layouts.survey import COLUMNS, survey_document, survey_rows
    from ..present.writers.text import document_text
    from ._output import emit, progress_bar, say, warn

    with progress_bar():
        found = survey_facts(path, rules=shared.chosen_rules(options))
    emit(
        form,
        lambda: document_text(survey_document(found)),
        COLUMNS,
        lambda: survey_rows(found),
        found.to_dict,
    )
    warn(found.warnings)
    for text in found.errors:
        say(f"error: {text}")
    click.get_current_context().exit(BAD_INPUT if found.errors else 0)
