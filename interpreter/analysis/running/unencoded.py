"""Warns where a run reads wording for a time at which the register shows that it was different."""

from collections.abc import Iterator
from functools import cache

from ...evaluate.base.context import Context
from ...evaluate.base.faults import Unworkable
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.columns.lookup import supplied_rows
from ...language import tree
from ...language.diagnostics import Diagnostic, WemrulesError
from ...language.tree import Definition
from ...runtime.options import option
from ...timeline.loading.register import UnencodedChange, register_of
from ...timeline.resolving.timeline import NEVER
from ..scope.days_covered import whole_periods
from ..scope.model import Scope, Window
from ..scope.subjects import subjects_within


def unencoded_changes(scope: Scope) -> Iterator[Diagnostic]:
    timeline = scope.context.timeline
    register, warned = register_of(timeline.library), set()

    @cache
    def bearing_on(clause: str, cited: frozenset[str]) -> list[UnencodedChange]:
        return [each for each in register.changes if each.clause in cited or each.bears_on(clause)]

    for era, definitions in scope.amount.reachable.items() if register.changes and scope.eras else ():
        for definition in definitions.values():
            version = timeline.book(era).version(definition.name)
            known = register.wording_known_at(version, timeline.library)
            # A fact that is given under a clause has no wording to be wrong, but the clause must exist.
            cited = frozenset(_clauses_cited(definition))
            for change in bearing_on(version.clause, cited) if known is not None else ():
                assert known is not None
                is_later = change.commences > known
                is_cited = change.inserts and not is_later and change.clause in cited
                if change in warned or not (is_cited or change.bears_on(version.clause)):
                    continue
                far_side = (change.commences, NEVER) if is_later else (-NEVER, change.commences)
                if _is_read(scope, era, definition, far_side):
                    warned.add(change)
                    yield _warning(change, version.clause, is_later, register.note)


def _clauses_cited(definition: Definition) -> Iterator[str]:
    for node in tree.walk(*definition.parts):
        if isinstance(node, tree.Fact):
            yield node.column.clause
        elif isinstance(node, tree.HasRow):
            yield from (column.clause for column in node.table.columns)


def _warning(change: UnencodedChange, clause: str, is_later: bool, note: str) -> Diagnostic:
    if is_later:
        problem = f"this run reads {clause} for a later time, in the wording from before it"
    elif change.inserts:
        problem = f"this run relies on {change.clause} for an earlier time, when it did not exist"
    else:
        problem = f"this run reads {clause} for an earlier time, in the wording from after it"
    hint = (
        f"`wemrules rules '{change.clause}'` gives the source; "
        f"if you have the text, encode {change.amendment} and pass it with {option('drafts')}"
    )
    message = f"{change.deed} ({change.title}), and is not encoded: {problem}"
    return Diagnostic(message, details=(note,) * bool(note), hint=hint, severity="warning")


def _is_read(scope: Scope, era: int, definition: Definition, stretch: Window) -> bool:
    """Whether the amount, and this formula that it uses, have anything to work out within a stretch."""
    timeline, window = scope.context.timeline, whole_periods(scope)
    if timeline.held_at is not None:
        if not stretch[0] <= timeline.held_at < stretch[1]:
            return False
    elif scope.period is None and scope.definition.moment is None:
        return stretch[1] == NEVER and era in scope.eras
    else:
        window = max(window[0], stretch[0]), min(window[1], stretch[1])
    begins, ends = timeline.era_span(era)
    window = max(window[0], begins), min(window[1], ends)
    if window[0] >= window[1]:
        return False
    evaluator = ColumnEvaluator(
        Context(timeline, scope.context.facts.unrecorded(), scope.context.facts_begin)
    )
    try:
        is_timed = definition.period_position is not None or definition.moment is not None
        return (not is_timed or _is_worked(scope, evaluator, era, definition.name, window)) and any(
            _is_worked(scope, evaluator, each, scope.amount.names[each], window) for each in scope.eras
        )
    except (Unworkable, WemrulesError):
        return True


def _is_worked(scope: Scope, evaluator: ColumnEvaluator, era: int, name: str, window: Window) -> bool:
    """A value that is supplied in place of a formula rests on no wording."""
    for frame, env in subjects_within(scope, evaluator, era, name, window):
        given = evaluator.context.supplied_for(env.definition)
        is_asked_for = env.book.version(name).evidence == "supplied"
        if given is None or is_asked_for or (supplied_rows(given, frame, env.arguments) < 0).any():
            return True
    return False
