from typing import Any

import click

from . import _options as shared
from ._notices import notices_option


@click.command("check")
@shared.solver_option
@shared.rule_options
@shared.format_option
@notices_option
def command(solver: bool, form: str, **options: Any) -> None:
    """Check that the rules and any drafts are sound.

    Finds faulty formulas, references to what is repealed or absent, cycles, amendments drafted against a
    stale base, and wording that is never in force. Exits 1 unless every finding is acknowledged.
    With --draft, it speaks of the draft and of what else that may have to amend, and counts the rest.
    The solver adds warnings of branches that no facts can reach and divisions that can be by zero.
    """
    from .. import check
    from ..present.findings import COLUMNS, finding_rows
    from ..present.layouts.checks import soundness_blocks
    from ..present.records import data_writer
    from ._output import exit_if, fail_if_strict, show_result, warn_of_drafts

    rules = shared.chosen_rules(options)
    result = check(rules=rules, solver=solver)
    warn_of_drafts(rules)
    if codes := dict.fromkeys(each.code for each in result.warnings if not each.acknowledged_by):
        fail_if_strict(f"these warnings are not acknowledged: {', '.join(codes)}")
    data = data_writer(COLUMNS, finding_rows(result), result.to_dict)
    show_result(result, soundness_blocks, data, lists_its_warnings=True)
    exit_if(result.failures)
