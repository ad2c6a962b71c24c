from typing import Any

import click

from . import _options as shared


@click.command("example")
@click.argument("path", metavar="DIR|FILE.xlsx")
@shared.single(
    "--blank", metavar="AMOUNT", help="Write empty tables for AMOUNT, with units and allowed values."
)
@click.option(
    "--year", is_flag=True, help="Write a whole year, with revised facts and a statement that has faults."
)
@shared.single("--starting", type=int, metavar="YEAR", help="With --year, the one that starts in YEAR.")
@shared.rule_options
def command(path: str, blank: str | None, year: bool, starting: int | None, **options: Any) -> None:
    """Write the synthetic example facts, as CSV files or a workbook."""
    from .. import write_example
    from ._output import show

    files = write_example(path, rules=shared.chosen_rules(options), blank=blank, year=year, starting=starting)
    show(f"wrote {file}" for file in files)
