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
    from ..present.findings import COLUMNS, finding_rows, soundness_text
    from ._output import FOUND_SOMETHING, emit, fail_if_strict, warn_of_drafts

    rules = shared.chosen_rules(options)
    result = check(rules=rules, solver=solver)
    warn_of_drafts(rules)
    if any(not each.acknowledged_by for each in result.warnings):
        fail_if_strict()
    emit(form, lambda: soundness_text(result), COLUMNS, lambda: finding_rows(result), result.to_dict)
    click.get_current_context().exit(FOUND_SOMETHING if result.failures else 0)
