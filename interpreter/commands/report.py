import gc
from typing import Any

import click

from . import _options as shared
from ._notices import notices_option
from .preview import varied, vary_option


@click.command("report", cls=shared.NarrowedCommand)
@click.argument("amount", required=False)
@shared.facts_option(required=False)
@shared.single(
    "--out",
    metavar="FILE",
    required=True,
    help="An .html page, an .xlsx workbook or, with --preview, a .docx.",
)
@shared.single("--before", metavar="WHEN", help="Report a diff, from the rules in force at WHEN.")
@shared.single("--after", metavar="WHEN", help="Report a diff, to the rules in force at WHEN.")
@shared.single("--revised", metavar="PATH", help="Report a diff, from --facts to these revised facts.")
@click.option(
    "--preview", metavar="ID-or-FILE", multiple=True, help="Report what this amendment changes. Repeatable."
)
@vary_option
@click.option("--from-commencement", is_flag=True, help="With --preview, count it only once it commences.")
@shared.single("--by", metavar="KEY,KEY", help="Add the ledger's lines, or the changes, up by these keys.")
@shared.rule_options
@shared.day_options
@shared.receipt_option
@notices_option
def command(amount: str | None, out: str, by: str | None, **options: Any) -> None:
    """Write a page or a workbook to send to someone.

    It reports AMOUNT; with --before, --after or --revised, a diff of it; or with --preview, an amendment,
    for which AMOUNT and --facts are optional. A page or a workbook holds its own receipt. A Word file
    does not, so add --receipt.
    """
    from ..analysis.scope.arguments import Selection
    from ..reporting import make_report
    from ._output import progress_bar, say, warn_of

    # What has been imported stays to the end, and looking through it for garbage would take a while.
    gc.freeze()
    asked: dict[str, Any] = {
        name: options[name]
        for name in ("before", "after", "revised", "preview", "from_commencement", "receipt")
    } | {"vary": varied(options)}
    rules, choice = shared.chosen_rules(options), shared.rule_choice(options)
    selection = Selection(**shared.selection(options))
    with progress_bar():
        written = make_report(
            amount, options["facts"], out=out, rules=rules, choice=choice, by=by, selection=selection, **asked
        )
    warn_of(written)
    say(f"wrote {out}")
