import shlex
from functools import partial
from typing import Any

import click

from ..present.records import data_writer
from . import _options as shared
from ._output import exit_if, progress_bar, show_result, warn_of_drafts


@click.command("probe")
@click.argument("amount", required=False)
@shared.single("--before", metavar="WHEN", help="The first version: the rules in force at WHEN.")
@shared.single("--after", metavar="WHEN", help="The second version.")
@shared.single(
    "--amendment", metavar="ID", help="Compare the rules as this amendment finds them, and with it."
)
@shared.single("--claim", metavar="FORMULA", help="Test a property, such as 'amount(x, t) >= 0'.")
@shared.single("--out", metavar="DIR", help="Write each scenario into DIR, as a folder of facts.")
@shared.single("--timeout", metavar="SECONDS", type=float, help="For each question. The default is 10.")
@shared.rule_options
@shared.format_option
def command(amount: str | None, claim: str | None, timeout: float | None, **options: Any) -> None:
    """Find what a change can do, without being given facts.

    For each changed provision it answers that it can change AMOUNT, with a scenario; that it cannot, with
    the bounds of that; or that it is undecided. With --draft and no dates, it compares the rules without the
    draft and with it. With --claim, it exits 1 unless the claim holds.
    """
    from .. import probe, probe_claim
    from ..analysis.probe.scenarios import results
    from ..present.layouts import probes as layout
    from ..timeline.resolving.titles import titles_of
    from ..timeline.selection import timeline_of

    versions = {name: options[name] for name in ("before", "after", "amendment")}
    if claim is not None and (amount or any(versions.values())):
        raise click.UsageError("--claim takes no AMOUNT, --before, --after or --amendment; use --rules-at")
    limit = results.DEFAULT_TIMEOUT if timeout is None else timeout
    rules, out = shared.chosen_rules(options), options["out"]
    repeated = shlex.split(shared.repeated_options({**options, "rules_at": None}))
    if claim is not None:
        tested = probe_claim(claim, rules=rules, out=out, timeout=limit)
        warn_of_drafts(rules)
        data = data_writer(layout.CLAIM_COLUMNS, layout.claim_rows(tested), tested.to_dict)
        show_result(tested, partial(layout.claim_blocks, options=repeated), data)
        exit_if(tested.answer != results.HOLDS)
        return
    with progress_bar():
        found = probe(amount, **versions, rules=rules, out=out, timeout=limit)
    data = data_writer(layout.COLUMNS, layout.probe_rows(found), lambda: [each.to_dict() for each in found])
    show_result(
        found, partial(layout.probe_blocks, options=repeated, titles=titles_of(timeline_of(rules))), data
    )
