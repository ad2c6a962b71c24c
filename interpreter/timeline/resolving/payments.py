"""Whether an amount is paid to its subject or by it."""

from ..loading.declarations import entries_in
from .timeline import Timeline

_SIGNS = {"paid_to": 1, "paid_by": -1}


def payment_signs(timeline: Timeline) -> dict[str, int]:
    """1 for each amount whose rise is a gain to its subject, and -1 for each whose rise is a loss.

    One that is declared both ways is left out, as its sign may mean another thing on each side of a change.
    """
    found: dict[str, set[int]] = {}
    for file in (*timeline.library.files, *(each.sections for each in timeline.amendments)):
        for name, node in entries_in(file, "payments").items():
            found.setdefault(name, set()).add(_SIGNS[node.choice(_SIGNS)])
    return {name: signs.pop() for name, signs in found.items() if len(signs) == 1}


def outcome(sign: int, *, rises: bool) -> str:
    """What a change is to its subject: a `gain` or a `loss`; or with a `sign` of 0, a `rise` or a `fall`."""
    if not sign:
        return "rise" if rises else "fall"
    return "gain" if rises == (sign > 0) else "loss"
