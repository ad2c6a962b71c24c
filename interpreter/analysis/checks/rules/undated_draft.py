"""A draft has no commencement, so it is applied to every period.

For example, a new rate is applied to last year's facts too. Give the draft a `commences` date if it should
apply only from then.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    timeline = evaluation.scope.context.timeline
    if timeline.origin is not timeline:
        return  # a comparison says for itself how it applies its drafts
    for each in timeline.amendments:
        if each.is_draft and any(version.commences is None for version in each.versions):
            yield warning(
                f"{each.id} has no commencement, so it is applied throughout",
                code="undated-draft",
                amendments=(each.id,),
            )
