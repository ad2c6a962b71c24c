from typing import Any

import click

from ..present.records import data_writer, record_rows
from . import BAD_INPUT
from . import _options as shared
from ._output import progress_bar, say, show_result


@click.command("facts")
@click.argument("path")
@shared.amendment_options
@shared.format_option
def command(path: str, **options: Any) -> None:
    """Show what is read from each file of the facts.

    Lists each table with its rows, periods and columns, and the headings, rows and files that are left out.
    Exits 2 if a table cannot be read.
    """
    from ..analysis.browse.survey import survey_facts
    from ..present.layouts.checks import SURVEY_COLUMNS, survey_blocks

    with progress_bar():
        found = survey_facts(path, rules=shared.chosen_rules(options))
    rows = record_rows(found.tables, SURVEY_COLUMNS)
    show_result(found, survey_blocks, data_writer(SURVEY_COLUMNS, rows, found.to_dict))
    for text in found.errors:
        say(f"error: {text}")
    click.get_current_context().exit(BAD_INPUT if found.errors else 0)
