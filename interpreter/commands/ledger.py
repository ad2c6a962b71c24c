from functools import partial
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from . import _options as shared
from ._output import progress_bar, say, show, show_accounts, show_estimate, show_result, warn_of
from ._receipts import ask, input_files


@click.command("ledger", cls=shared.NarrowedCommand)
@click.argument("amount")
@shared.facts_option()
@shared.single("--by", metavar="KEY,KEY", help="Keep only these keys, adding lines up over the rest.")
@shared.single(
    "--out", metavar="FILE", help="Write every line to a .csv or .json file, and show the summary."
)
@shared.run_options
def command(amount: str, by: str | None, form: str, **options: Any) -> None:
    """List each dollar against its clause.

    Each line names the amendments whose wording it used, and says whether any of that is reconstructed.
    The lines add up exactly to the amount.
    """
    from .. import ledger
    from ..language.diagnostics import counted
    from ..present.layouts.ledger import ledger_document, ledger_subtotals
    from ..present.ledger import write_ledger
    from ..present.records import with_context
    from ..present.writers.text import blocks_text
    from ..runtime.atomic_write import whole_file

    out = options["out"]
    form = form if out is None else _form_of(out, form)
    found = ask(ledger, options, amount=amount, by=by)
    if out is None:
        show_result(found, ledger_document, partial(write_ledger, found))
        return
    warn_of(found)
    show_estimate(found, "table")
    with (
        progress_bar(),
        whole_file(out, input_files(options)) as unfinished,
        unfinished.open("w", encoding="utf-8", newline="") as file,
    ):
        with_context(partial(write_ledger, found), found, shared.chosen_rules(options))(form, file)
    show(blocks_text(ledger_subtotals(found)))
    show_accounts(found, is_table=True)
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
    raise refusal(f"cannot write a ledger{f' as {form}' if is_chosen else ''} to {out}", hint=hint)
