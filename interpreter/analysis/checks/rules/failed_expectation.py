"""Something that the rulebook expects of the facts or the amounts does not hold, or could not be tested.

For example, an instruction is to a class of subject that no clause pays. The warning names the first few
subjects that fail, with their rows. Correct the facts or, if it is meant, restate the expectation under
`expects:` in a file of corrections, with a `where` that leaves those subjects out.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ....evaluate.base.context import Context
from ....evaluate.base.faults import Unworkable
from ....evaluate.base.vectors import Environment, Frame
from ....evaluate.columns.evaluator import ColumnEvaluator
from ....language import tree
from ....language.diagnostics import (
    Diagnostic,
    WemrulesError,
    warning,
)
from ....language.reads import reads
from ....language.types import Kind
from ....timeline.resolving.expectations import StatedExpectation, expectations_of, with_expectations
from ....timeline.resolving.timeline import Timeline
from ...scope.model import Scope
from ...scope.subjects import subjects_within
from ...settlement.settle import Evaluation

_MOST_NAMED = 5


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    """A subject whose facts are missing does not fail. The run says so itself if it needs them."""
    scope, timeline = evaluation.scope, evaluation.scope.context.timeline
    expectations = expectations_of(timeline)
    read = _names_read(scope) if expectations and scope.eras else set()
    first, stop = scope.whole_window
    eras = scope.eras if scope.is_timeless else range(timeline.era_at(first), timeline.era_at(stop - 1) + 1)
    wanted = {each: [era for era in held if era in eras] for each, held in expectations.items()}
    wanted = {each: held for each, held in wanted.items() if held and not read.isdisjoint(each.of)}
    for group in _without_clashes(wanted):
        # One evaluator remembers the amounts that several of them read.
        rules, facts = with_expectations(timeline, group), scope.context.facts.unrecorded()
        evaluator = ColumnEvaluator(Context(rules, facts, scope.context.facts_begin))
        books = {timeline.book(era): rules.book(era) for era in timeline.eras}
        for (book, own), values in evaluation.remembered.items():
            evaluator.calls.remembered[books.get(book, book), own] = dict(values)
        for each in group:
            try:
                yield from _failures(scope, evaluator, each, wanted[each])
            except (Unworkable, WemrulesError) as fault:
                why = fault.reason if isinstance(fault, Unworkable) else fault.diagnostics[0].message
                yield warning(
                    f"{each.version.clause} was not tested: {why}",
                    each.version.place,
                    code="failed-expectation",
                )


def _without_clashes(expectations: Iterable[StatedExpectation]) -> list[list[StatedExpectation]]:
    """Groups within which no name is used twice, as it is where one expectation replaces another."""
    groups: list[tuple[set[str], list[StatedExpectation]]] = []
    for each in expectations:
        names = {each.version.clause, *(formula.name for formula in each.version.formulas)}
        if not any(taken.isdisjoint(names) for taken, _ in groups):
            groups.append((set(), []))
        taken, group = next(pair for pair in groups if pair[0].isdisjoint(names))
        taken |= names
        group.append(each)
    return [group for _, group in groups]


def _names_read(scope: Scope) -> set[str]:
    """Each amount that the run may read, by name and by clause, and each such fact that the user gives."""
    found, facts = set(), scope.context.facts.unrecorded()
    for era, definitions in scope.amount.reachable.items():
        book = scope.context.timeline.book(era)
        found |= {*definitions, *(book.version(name).clause for name in definitions)}
    for column in scope.amount.reads.columns:
        table = facts.table(column.table)
        if table is not None and table.length and table.cells(column.name) is not None:
            found.add(column.fact)
    return found


def _failures(
    scope: Scope, evaluator: ColumnEvaluator, expectation: StatedExpectation, eras: Sequence[int]
) -> Iterator[Diagnostic]:
    timeline, named, count, lacking = evaluator.context.timeline, list[str](), 0, set[str]()
    # An amendment may have taken away what it speaks of. `check` reports one that is never sound.
    sound = [era for era in eras if not timeline.book(era).problems([expectation.name])]
    yield from _broken_by_drafts(scope, timeline, expectation, [era for era in eras if era not in sound])
    for position, era in enumerate(sound):
        own = timeline.book(era).definition(expectation.name)
        if own.type.kind is not Kind.BOOLEAN:
            raise WemrulesError(Diagnostic(f"{own.name} is not a requirement"))
        if own.period_position is None and own.moment is None and position < len(sound) - 1:
            continue
        for frame, env in subjects_within(scope, evaluator, era, own.name, scope.whole_window):
            holds = evaluator.value(own.body, frame, env)
            failed = np.flatnonzero(holds.where_is(False))
            if (known := holds.known()) is not None:
                lacking |= _lacking(scope, evaluator, frame.where(~known), env)
            count += len(failed)
            rows = failed[: _MOST_NAMED - len(named)]
            named += (_described(evaluator, frame.at(np.array([row])), env) for row in rows)
    if lacking:
        yield warning(
            f"{expectation.version.clause} was not tested for every subject, "
            f"for want of {' and '.join(sorted(lacking))}",
            code="failed-expectation",
            names=(expectation.version.clause,),
        )
    if count:
        if count > len(named):
            named.append(f"and {count - len(named):,} more")
        yield warning(
            expectation.warning,
            code="failed-expectation",
            details=named,
            hint=expectation.hint,
            names=(expectation.version.clause,),
        )


def _lacking(scope: Scope, evaluator: ColumnEvaluator, frame: Frame, env: Environment) -> set[str]:
    """The facts that are missing for these subjects, of those that it compares and the run does not read."""
    return {
        f"{node.table.name}.{node.column.name}"
        for node in reads(env.definition.body).of(tree.Fact)
        if node.column not in scope.amount.reads.columns
        and reads(node).free_variables <= env.slots.keys()
        and evaluator.value(node, frame, env).known() is not None
    }


def _broken_by_drafts(
    scope: Scope, timeline: Timeline, expectation: StatedExpectation, unsound: Sequence[int]
) -> Iterator[Diagnostic]:
    """For a draft that takes away a formula which the expectation uses, and leaves what it is about."""
    made = [each for each in timeline.amendments if not each.is_draft]
    if not unsound or len(made) == len(timeline.amendments):
        return
    undrafted = Timeline(timeline.library, made, timeline.at, starts=timeline.starts)
    for era in unsound:
        book, before = timeline.book(era), undrafted.book(undrafted.era_at(timeline.era_span(era)[0]))
        is_left = any(book.name_of(name) or name in timeline.schema.facts for name in expectation.of)
        if era in scope.amount.names and is_left and not before.problems([expectation.name]):
            why = book.problems([expectation.name])[0].message
            yield warning(
                f"{expectation.version.clause} was not tested under the draft: {why}",
                expectation.version.place,
                code="failed-expectation",
                hint="restate it in the draft, by the same name under `expects:`",
            )
            return


def _described(evaluator: ColumnEvaluator, frame: Frame, env: Environment) -> str:
    """One subject, with the amounts and facts that were compared, and where each fact was written."""
    context, own = evaluator.context, env.definition
    keys = [frame.get(slot)[0] for slot in env.arguments]
    values = []
    for node in _compared(own.body):
        value = context.reading(evaluator.value(node, frame, env).to_list()[0], node.type)
        if isinstance(node, tree.Call):
            values.append(f"{node.name} is {value}")
        elif table := context.facts.table(node.table.name):
            known, slots, _ = evaluator.arguments(node.arguments, frame, env)
            moment = node.arguments[-1].type if node.arguments else node.type
            row = int(evaluator.lookup.rows(node.table, known, slots, moment)[0])
            is_written = row >= 0 and table.cells(node.column.name) is not None
            where = f" ({table.origin(row, node.column.name)})" if is_written else ""
            values.append(f"{node.column.name} is {value}{where}")
    subject = ", ".join(map(context.text, keys, own.signature))
    return ": ".join(filter(None, [subject, " and ".join(dict.fromkeys(values))])) or own.name


def _compared(node: tree.Expression) -> Iterator[tree.Call | tree.Fact]:
    """Those that were certainly read. One behind an `if` or an `or` may have no value."""
    if isinstance(node, tree.Call | tree.Fact):
        yield node
    elif isinstance(node, tree.Operation):
        for child in node.children:
            yield from _compared(child)
    elif isinstance(node, tree.Logical):
        yield from _compared(node.left)
