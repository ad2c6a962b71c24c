from functools import partial
from typing import Any

import click

from . import _options as shared
from ._output import show_result
from ._receipts import ask


@click.command("diff", cls=shared.NarrowedCommand)
@click.argument("amount")
@shared.facts_option()
@shared.single("--revised", metavar="PATH", help="Revised facts, to compare with those of --facts.")
@shared.single(
    "--before", metavar="WHEN", help="The rules in force at WHEN. By default, those of each period."
)
@shared.single("--after", metavar="WHEN", help="The rules to compare them with, chosen in the same way.")
@shared.single("--by", metavar="KEY,KEY", help="Total by these keys, or by clause, amendment or input.")
@click.option(
    "--full", is_flag=True, help="For one value, open every term of every sum, and list every cell."
)
@shared.run_options
def command(amount: str, by: str | None, full: bool, **options: Any) -> None:
    """Compare an amount under two sets of rules, or of facts.

    Shows who gains and who loses, largest first. Narrowed to one value, it shows where the two derivations
    part. With --draft and no dates, it compares the rules without the draft and with it. With --revised,
    it says which inputs moved the amount, and for one value, which cells.
    """
    from .. import diff
    from ..present.diffs import write_diff
    from ..present.layouts.diff import diff_document

    if options["rules_at"] and options["before"] and options["after"]:
        raise click.UsageError("--before and --after choose the rules, so --rules-at would do nothing")
    own = {name: options[name] for name in ("before", "after", "revised")}
    result = ask(diff, options, amount=amount, by=by, full=full, **own)
    show_result(result, partial(diff_document, full=full), partial(write_diff, result))
