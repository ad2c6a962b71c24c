"""Two versions of the rules from every side: by amendment, by owner, and the values that move most."""

from attrs import evolve, frozen

from ...facts.source import Facts
from ...language.diagnostics import Diagnostic, WemrulesError
from ...runtime.acknowledgements import advice
from ...timeline.selection import Rules, timeline_of
from ..compare.assembly import Depth
from ..compare.changes import Changes, compared_scope
from ..compare.diff import compared_versions, diff_of
from ..compare.diff_result import AMENDMENT, Attribution, Diff
from ..compare.revisions.fact_pair import FactPair
from ..compare.versions import Question, open_ends
from ..scope.amounts import spelt_as_in
from ..scope.arguments import Keys
from .amount_summary import days_covered
from .assumptions import Basis, basis


@frozen
class Comparison:
    """What to compare. A date that is None means the rules of each period."""

    asked: Question
    rules: Rules
    before: str | None
    after: str | None
    revised: Facts | None = None

    def diff(self, by: Keys | None = None, *, full: bool = False, depth: Depth = Depth.WHOLE) -> Diff:
        return diff_of(
            self.asked, self.rules, self.before, self.after, by, full=full, revised=self.revised, depth=depth
        )


@frozen
class DiffSummary:
    """A comparison in full.

    Attributes:
        main: The totals, by owner unless other keys were asked for.
        steps: What each amendment adds, or `obstacle` if the rules along the way cannot be worked.
        keys: The amount's own keys, and `moved` its values that change, largest change first.
    """

    main: Diff
    summary: str
    days: tuple[str, ...]
    steps: tuple[Attribution, ...]
    obstacle: WemrulesError | None
    keys: tuple[str, ...]
    moved: Changes
    basis: Basis
    warnings: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]


def contrast(compared: Comparison, main: Diff) -> DiffSummary:
    """`main` is the comparison's own diff, already worked."""
    timeline, asked, scope = timeline_of(compared.rules), compared.asked, compared_scope(main.rows)
    steps, obstacle, diagnostics = main.attribution, None, main.diagnostics
    rules_differ = compared.revised is None or main.sides[0] != main.sides[1]
    if rules_differ and main.total is not None and main.total.change is not None and not steps:
        try:
            walked = compared.diff(AMENDMENT, depth=Depth.AMENDMENTS)
            steps = walked.attribution
            diagnostics += walked.diagnostics
        except WemrulesError as error:
            obstacle = error
    keys = tuple(scope.own_keys)
    question = Question(spelt_as_in(timeline.library, asked.amount), asked.facts, asked.selection)
    versions = compared_versions(timeline, compared.before, compared.after, may_be_alike=not rules_differ)
    if compared.revised is None:
        sides = open_ends(question, *versions)
    else:
        pair = FactPair(question, compared.revised, versions)
        sides = [pair.sides(asked.facts)[0], pair.sides(compared.revised)[1]]
    old, new = ([side.scope] if side.scope else [] for side in sides)
    return DiffSummary(
        main,
        scope.version.summary,
        days_covered(scope),
        steps,
        obstacle,
        keys,
        (main if main.by == keys else compared.diff(keys, depth=Depth.VALUES)).rows.changed,
        basis(new, old) if rules_differ else evolve(basis([*old, *new]), redlines=()),
        **advice(diagnostics),
    )
