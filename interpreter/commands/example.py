from typing import Any

import click

from . import _options as shared


@click.command("example")
@click.argument("path", metavar="DIR|FILE.xlsx")
@shared.single(
    "--blank", metavar="AMOUNT", help="Write empty tables for AMOUNT, with units and allowed values."
)
@shared.rule_options
def command(path: str, blank: str | None, **options: Any) -> None:
    """Write the synthetic example facts, as CSV files or a workbook."""
    from .. import write_example
    from ._output import show

    show(f"wrote {file}" for file in write_example(path, rules=shared.chosen_rules(options), blank=blank))
