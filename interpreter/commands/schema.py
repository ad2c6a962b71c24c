import click

from . import _options as shared


@click.command("schema")
@shared.single("--out", metavar="FILE", help="Write a file, in place of standard output.")
def command(out: str | None) -> None:
    """Write the JSON Schema for rule files, for an editor to use."""
    from ..analysis.amending.draft import SCHEMA_FILE, rule_file_schema
    from ..runtime.atomic_write import whole_file
    from ._output import say, show

    if out is None:
        show(rule_file_schema().splitlines())
        return
    with whole_file(out, [SCHEMA_FILE]) as partial:
        partial.write_text(rule_file_schema(), encoding="utf-8")
    say(f"wrote {out}")
