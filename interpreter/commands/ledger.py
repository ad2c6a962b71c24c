import sys
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from . import _options as shared
from ._receipts import ask, input_files, receipt_option


@click.command("ledger", cls=shared.NarrowedCommand)
@click.argument("amount")
@shared.facts_option()
@shared.single("--by", metavar="KEY,KEY", help="Keep only these keys, adding lines up over the rest.")
@shared.single(
    "--out", metavar="FILE", help="Write every line to a .csv or .json file, and show the summary."
)
@shared.rule_options
@shared.day_options
@receipt_option
@shared.account_option
@shared.format_option
def command(amount: str, by: str | None, form: str, **options: Any) -> None:
    """List each dollar against its clause.

    Each line names the amendments whose wording it used, and says whether any of that is reconstructed.
    The lines add up exactly to the amount.
    """
    from .. import ledger
    from ..language.diagnostics import counted
    from ..present.layouts.ledger import ledger_subtotals
    from ..present.ledger import write_ledger
    from ..present.writers.text import blocks_text
    from ..runtime.atomic_write import whole_file
    from ._output import progress_bar, say, show, show_account, warn

    out = options["out"]
    form = form if out is None else _form_of(out, form)
    with progress_bar():
        found = ask(ledger, options, amount=amount, by=by, **shared.selection(options))
    warn(found.warnings)
    if out is None:
        write_ledger(found, form, sys.stdout)
        show_account(found.account, form)
        return
    with (
        progress_bar(),
        whole_file(out, input_files(options)) as partial,
        partial.open("w", encoding="utf-8", newline="") as file,
    ):
        write_ledger(found, form, file)
    show(blocks_text(ledger_subtotals(found)))
    show_account(found.account, "table")
    say(f"wrote {counted(found.line_count, 'line')} to {out}")


def _form_of(out: str, form: str) -> str:
    """The file's name decides, or failing that --format. The two may not disagree."""
    from ..language.diagnostics import refusal

    named = Path(out).suffix.lower()[1:]
    is_chosen = click.get_current_context().get_parameter_source("form") is not ParameterSource.DEFAULT
    if named in ("csv", "json") and (form == named or not is_chosen):
        return named
    if form != "table" and named not in ("csv", "json", "xlsx", "html"):
        return form
    hint = "end its name with .csv or .json; `report` writes workbooks and pages"
    raise refusal(f"cannot write a ledger{f' as {form}' * is_chosen} to {out}", hint=hint)
