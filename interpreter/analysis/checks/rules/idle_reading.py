"""A reading was chosen, but the amendment that it rereads is left out, so it has no effect.

The result would otherwise pass for proof that the reading does not matter. Put the amendment back, or drop
the reading.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ....timeline.loading.readings import declared_readings
from ....timeline.model import BASE
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    timeline = evaluation.scope.context.timeline
    chosen = {BASE, *(each.id for each in timeline.amendments)}
    for name in timeline.library.readings:
        owners = sorted({amendment for amendment, _ in declared_readings(timeline.library)[name].restates})
        if chosen.isdisjoint(owners):
            message = f"the reading {name} has no effect, since these rules leave out {' and '.join(owners)}"
            yield warning(message, code="idle-reading", amendments=tuple(owners), names=(name,))
