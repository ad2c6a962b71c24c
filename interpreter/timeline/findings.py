"""What `check` finds in a rulebook, and the acknowledgements in amendments that excuse it."""

import re
from collections.abc import Iterable
from typing import Any, Self

from attrs import evolve, field, fields, frozen

from ..language.diagnostics import Diagnostic, Place
from ..runtime.json_values import json_fields
from .model import Acknowledgement, Amendment

UNUSED = "nothing uses it"
# What else a draft may have to amend.
CONSEQUENCES = (UNUSED, "new value", "backdated", "in a cited range", "repeal not held")
# These need the solver or the notices, so not to find one says nothing against its acknowledgement.
NOT_ALWAYS_SOUGHT = (
    "unreachable branch",
    "division by zero",
    "not in the rule file",
    "not in the notice",
    "dates differ",
    "not compared",
)
_WARNINGS = (
    *CONSEQUENCES,
    "comma in a number",
    "rounding step",
    "calendar date",
    "words changed, formula did not",
    "figure in one only",
    *NOT_ALWAYS_SOUGHT,
)
# Three errors can be true of the law itself. The other errors are faults in how it is written down.
ACKNOWLEDGEABLE = ("stale base", "never in force", "absent reference", *_WARNINGS)


def _code_of(words: str) -> str:
    return re.sub(r"[\s,_-]+", "-", words.casefold())


_KINDS = {_code_of(kind): kind for kind in ACKNOWLEDGEABLE}


def acknowledgeable_kind(written: str) -> str:
    """The one of ACKNOWLEDGEABLE that a code or other spelling means, or "" if it means none."""
    return _KINDS.get(_code_of(written), "")


def new_finding(
    code: str,
    clause: str,
    amendments: Iterable[str],
    message: str,
    *places: Place,
    hint: str = "",
    names: Iterable[str] = (),
) -> Diagnostic:
    """An error if its code fails `check`, and otherwise a warning."""
    severity = "warning" if _KINDS.get(code) in _WARNINGS else "error"
    involved = tuple(dict.fromkeys(amendments))
    return Diagnostic(
        message,
        places,
        hint=hint,
        severity=severity,
        code=code,
        clause=clause,
        amendments=involved,
        names=tuple(names),
    )


@frozen
class Finding:
    """One thing that is wrong with the rules. It is a view of its `diagnostic`.

    Attributes:
        kind: Such as `stale base`, `never in force`, `absent reference` or `cycle`.
        clause: The provision that it is in.
        amendments: Those that it involves, the one at fault first. Any of them may acknowledge it.
        places: Where in the rule files, with line and column.
        when: The dates whose rules have it, if not all do.
        acknowledged_by: The amendment or option that gives a `reason` for it, or "" if none does.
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
    _record: Diagnostic | None = field(default=None, kw_only=True, eq=False, repr=False)

    @classmethod
    def _of(cls, found: Diagnostic) -> Self:
        return cls(_KINDS.get(found.code, found.kind), record=found, **_shared_fields(found))

    @property
    def code(self) -> str:
        """Its kind with hyphens, such as `stale-base`."""
        return _code_of(self.kind)

    @property
    def diagnostic(self) -> Diagnostic:
        """The whole record, which also has its `severity` and the `names` that it is about."""
        return evolve(self._record or Diagnostic(""), code=self.code, **_shared_fields(self))

    def to_dict(self) -> dict[str, Any]:
        """The same as JSON holds for it."""
        return json_fields(self) | {"code": self.code}


def _shared_fields(source: Finding | Diagnostic) -> dict[str, Any]:
    names = (each.name for each in fields(Finding) if each.name not in ("kind", "_record"))
    return {name: getattr(source, name) for name in names}


def excuses(amendment: Amendment, acknowledgement: Acknowledgement, finding: Diagnostic) -> bool:
    return (
        finding.code in _KINDS
        and amendment.id in finding.amendments
        and (_code_of(acknowledgement.finding), acknowledgement.clause) == (finding.code, finding.clause)
    )


def acknowledged(finding: Diagnostic, amendments: Iterable[Amendment]) -> Diagnostic:
    """The finding, with the reason for it if an amendment gives one.

    A made amendment's reason was written before any draft, so it excuses nothing that a draft brings about.
    """
    involved = [each for each in amendments if each.id in finding.amendments]
    for amendment in [each for each in involved if each.is_draft] or involved:
        for acknowledgement in amendment.acknowledgements:
            if excuses(amendment, acknowledgement, finding):
                return evolve(finding, acknowledged_by=amendment.id, reason=acknowledgement.reason)
    return finding
