from typing import Any

import click

from . import _options as shared


@click.command("test")
@click.option("--strict", is_flag=True, help="Also exit 1 if some formula or branch is not reached.")
@click.option("--draft", metavar="FILE", multiple=True, help="Add an amendment and its examples. Repeatable.")
@shared.reading_options
@shared.rulebook_option
@shared.format_option
def command(strict: bool, form: str, **options: Any) -> None:
    """Run the examples written beside the rules.

    Lists the versions and branches that no example reaches. Exits 1 if an example fails.
    """
    from .. import run_examples
    from ..present.example_results import COLUMNS, example_rows, example_text
    from ._output import FOUND_SOMETHING, emit, progress_bar

    with progress_bar():
        results = run_examples(rules=shared.chosen_rules(options))
    emit(form, lambda: example_text(results), COLUMNS, lambda: example_rows(results))
    failed = results.failures or (strict and results.unreached)
    click.get_current_context().exit(FOUND_SOMETHING if failed else 0)
