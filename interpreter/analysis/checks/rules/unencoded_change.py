"""The run reads a clause for a time at which the register of amendments shows that its wording was different.

For example, a clause was amended in 2009 by an instrument that is not encoded, and the facts are for 2008. If
you have the text, encode it and pass it as a draft.
"""

from collections.abc import Iterator
from functools import cache

from ....evaluate.base.context import Context
from ....evaluate.base.faults import Unworkable
from ....evaluate.columns.evaluator import ColumnEvaluator
from ....evaluate.columns.lookup import rows_for_keys
from ....language import tree
from ....language.diagnostics import (
    Diagnostic,
    WemrulesError,
    warning,
)
from ....language.reads import reads
from ....language.tree import Definition
from ....runtime.options import command_or_page, option
from ....timeline.loading.register import UnencodedChange, register_of
from ....timeline.resolving.timeline import NEVER
from ...scope.model import Scope, Window, overlap
from ...scope.subjects import subjects_within
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope, library = evaluation.scope, evaluation.scope.context.timeline.library
    register, warned = register_of(library), set()
    if not register.changes or not scope.eras:
        return

    @cache
    def bearing_on(clause: str, cited: frozenset[str]) -> list[UnencodedChange]:
        return [each for each in register.changes if each.clause in cited or each.bears_on(clause)]

    for era, definitions in scope.amount.reachable.items():
        for definition in definitions.values():
            version = scope.context.timeline.book(era).version(definition.name)
            if (known := register.wording_known_at(version, library)) is None:
                continue
            # A fact that is given under a clause has no wording to be wrong, but the clause must exist.
            cited = _clauses_cited(definition)
            for change in bearing_on(version.clause, cited):
                is_later = change.commences > known
                is_cited = change.inserts and not is_later and change.clause in cited
                if change in warned or not (is_cited or change.bears_on(version.clause)):
                    continue
                far_side = (change.commences, NEVER) if is_later else (-NEVER, change.commences)
                if _is_read(scope, era, definition, far_side):
                    warned.add(change)
                    yield _warning(change, version.clause, is_later, register.note)


def _clauses_cited(definition: Definition) -> frozenset[str]:
    read = reads(definition)
    tested = (column for node in read.of(tree.HasRow) for column in node.table.columns)
    return frozenset(column.clause for column in (*read.columns, *tested))


def _warning(change: UnencodedChange, clause: str, is_later: bool, note: str) -> Diagnostic:
    if is_later:
        problem = f"this run reads {clause} for a later time, in the wording from before it"
    elif change.inserts:
        problem = f"this run relies on {change.clause} for an earlier time, when it did not exist"
    else:
        problem = f"this run reads {clause} for an earlier time, in the wording from after it"
    source = command_or_page(f"rules '{change.clause}'", "Rules")
    hint = (
        f"{source} gives the source; "
        f"if you have the text, encode {change.amendment} and pass it with {option('drafts')}"
    )
    message = f"{change.deed} ({change.title}), and is not encoded: {problem}"
    return warning(
        message,
        code="unencoded-change",
        details=[note] if note else [],
        hint=hint,
        clause=change.clause,
        amendments=(change.amendment,),
    )


def _is_read(scope: Scope, era: int, definition: Definition, days: Window) -> bool:
    """Whether the amount, and this formula that it uses, have anything to work out in these days."""
    timeline, held_at = scope.context.timeline, scope.context.timeline.held_at
    if held_at is not None:
        if not days[0] <= held_at < days[1]:
            return False
        days = -NEVER, NEVER  # those rules are applied to every period
    elif scope.is_timeless:
        return days[1] == NEVER and era in scope.eras
    window = overlap(days, timeline.era_span(era))
    if not (window := window and overlap(window, scope.whole_window)):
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
        if given is None or is_asked_for or (rows_for_keys(given, frame, env.arguments) < 0).any():
            return True
    return False
