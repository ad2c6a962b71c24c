"""What analysis finds wrong with a rulebook, and the acknowledgements that excuse it."""

import re
from collections.abc import Iterable

from attrs import evolve, frozen

from ..language.diagnostics import Diagnostic, Place
from .model import Acknowledgement, Amendment

STALE_BASE = "stale base"
NEVER_IN_FORCE = "never in force"
ABSENT_REFERENCE = "absent reference"
CYCLE = "cycle"
FAULTY_FORMULA = "faulty formula"
NO_ORDER = "no defined order"
MISFIT = "nothing to act on"
IDLE_ACKNOWLEDGEMENT = "idle acknowledgement"
# What else a draft may have to amend. They fail no check.
UNUSED = "nothing uses it"
NEW_VALUE = "new value"
BACKDATED = "backdated"
IN_RANGE = "in a cited range"
CONSEQUENCES = (UNUSED, NEW_VALUE, BACKDATED, IN_RANGE)
# These can be true of the law itself. The rest are faults in how it is written down.
ACKNOWLEDGEABLE = (STALE_BASE, NEVER_IN_FORCE, ABSENT_REFERENCE, *CONSEQUENCES)


@frozen
class Finding:
    """One thing that is wrong with the rules.

    Attributes:
        kind: Such as `stale base`, `never in force`, `absent reference` or `cycle`.
        clause: The provision that it is in.
        amendments: Those that it involves, the one at fault first. Any of them may acknowledge it.
        places: Where in the rule files, with line and column.
        when: The stretch of time whose rules have it, if not all do.
        acknowledged_by: The amendment that gives a `reason` for it, or "" if none does.
        details: A line for each thing that the message speaks of, such as each clause that tests a value.
    """

    kind: str
    clause: str
    amendments: tuple[str, ...]
    message: str
    places: tuple[Place, ...] = ()
    hint: str = ""
    when: str = ""
    acknowledged_by: str = ""
    reason: str = ""
    details: tuple[str, ...] = ()

    @property
    def code(self) -> str:
        return self.kind.replace(" ", "-")

    @property
    def diagnostic(self) -> Diagnostic:
        return Diagnostic(self.message, self.places, details=self.details, hint=self.hint, code=self.code)


def kind_named(text: str) -> str:
    return re.sub(r"[\s_-]+", " ", text.casefold())


def excuses(amendment: Amendment, acknowledgement: Acknowledgement, finding: Finding) -> bool:
    return (
        finding.kind in ACKNOWLEDGEABLE
        and amendment.id in finding.amendments
        and (kind_named(acknowledgement.finding), acknowledgement.clause) == (finding.kind, finding.clause)
    )


def acknowledged(finding: Finding, amendments: Iterable[Amendment]) -> Finding:
    """The finding, with the reason for it if an amendment gives one.

    A made amendment's reason was written before any draft, so it excuses nothing that a draft brings about.
    """
    involved = [each for each in amendments if each.id in finding.amendments]
    for amendment in [each for each in involved if each.is_draft] or involved:
        for acknowledgement in amendment.acknowledgements:
            if excuses(amendment, acknowledgement, finding):
                return evolve(finding, acknowledged_by=amendment.id, reason=acknowledgement.reason)
    return finding
