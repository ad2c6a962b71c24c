from typing import Any

import click

from . import _options as shared


@click.command("example")
@click.argument("path", metavar="DIR")
@shared.rulebook_option
def command(path: str, **options: Any) -> None:
    """Write the synthetic example facts, as a starting point."""
    from .. import write_example
    from ._output import show

    show(f"wrote {file}" for file in write_example(path, rules=shared.chosen_rules(options)))
