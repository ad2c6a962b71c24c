"""What a result stands on: the wording that it may have read, and what that wording assumes."""

from collections.abc import Iterable, Sequence

from attrs import frozen

from ...language.calendar import instant_text
from ...timeline.model import BASE, Version, clause_order
from ...timeline.resolving.in_force import ProvisionInForce
from ...timeline.resolving.timeline import legal_order
from ..browse.history import editions_of
from ..browse.needs import Need, needs_in
from ..browse.redline import Revision, revision
from ..scope.eras import versions_used
from ..scope.model import Scope


@frozen
class Wording:
    """One version of a provision. `sides` says where a comparison has it: before, after or both."""

    clause: str
    amendment: str
    commences: str
    evidence: str
    summary: str
    assumes: str
    formula: str
    sides: str
    text: str = ""


@frozen
class Basis:
    """Wording and facts that the amounts may read in the periods covered, whether or not they did.

    Attributes:
        redlines: Each amended wording against the one before it here, unless both sides have them both.
        supplied: Each value that is defined outside the rulebook, with what defines it.
        defaults: The facts for which a blank has a meaning.
    """

    wordings: tuple[Wording, ...]
    redlines: tuple[Revision, ...]
    supplied: tuple[tuple[str, str], ...]
    defaults: tuple[Need, ...]


def basis(scopes: Sequence[Scope], before: Sequence[Scope] | None = None) -> Basis:
    """With `before`, `scopes` are the later side of a comparison."""
    now, was = _used(scopes), _used(before or ())
    every = [*scopes, *(before or ())]
    versions = sorted(
        now | was, key=lambda v: (clause_order(v.clause), v.amendment != BASE, legal_order(v), v.amendment)
    )

    def wording(v: Version) -> Wording:
        sides = "both" if v in now and v in was else "after" if v in now else "before"
        commences = "" if v.commences is None else instant_text(v.commences)
        texts = v.evidence, v.summary, v.assumes, v.formula_text
        return Wording(v.clause, v.amendment, commences, *texts, "" if before is None else sides, v.text)

    redlines = []
    for earlier, v in zip([None, *versions], versions, strict=False):
        if earlier is not None and earlier.clause == v.clause:
            if not {earlier, v} <= now & was:
                redlines.append(revision(v, v.clause, ProvisionInForce(earlier, earlier)))
        elif v.amendment != BASE and v not in now & was:
            # A comparison marks two wordings of a clause against each other, and not against an earlier one.
            if before is not None and sum(each.clause == v.clause for each in versions) > 1:
                continue
            editions = editions_of(every[0].context.timeline.origin, v.clause)
            redlines += [each.revision for each in editions if each.revision.amendment == v.amendment]
    needs = [need for scope in every for need in needs_in(scope.amount, scope.eras)]
    given = {need.column: need.clauses[0] for need in needs if need.role == "amount"}
    read = {(need.table, need.column) for need in needs}
    if every:
        columns = every[0].context.schema.facts.values()
        given |= {
            each.fact: each.clause for each in columns if each.clause and (each.table, each.name) in read
        }
    defaults = {(need.table, need.column): need for need in needs if need.default and need.clauses}
    wordings = tuple(map(wording, versions))
    return Basis(wordings, tuple(redlines), tuple(given.items()), tuple(defaults.values()))


def _used(scopes: Iterable[Scope]) -> set[Version]:
    return {version for scope in scopes for version in versions_used(scope)}
