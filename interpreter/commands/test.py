from typing import Any

import click

from ..present.records import data_writer
from . import _options as shared
from ._output import exit_if, fail_if_strict, progress_bar, show_result


@click.command("test")
@click.option("--draft", metavar="FILE", multiple=True, help="Add an amendment and its examples. Repeatable.")
@shared.reading_options
@shared.rulebook_option
@shared.format_option
def command(**options: Any) -> None:
    """Run the examples written beside the rules.

    Lists the versions and branches that no example reaches. Exits 1 if an example fails, and with
    --strict if any part is not reached.
    """
    from .. import run_examples
    from ..present.layouts.checks import EXAMPLE_COLUMNS, example_blocks, example_rows

    with progress_bar():
        results = run_examples(rules=shared.chosen_rules(options))
    show_result(results, example_blocks, data_writer(EXAMPLE_COLUMNS, example_rows(results)))
    if results.unreached:
        fail_if_strict("no example reaches some formula or branch")
    exit_if(results.failures)
