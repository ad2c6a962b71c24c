"""Some rows do not satisfy what the rulebook expects of their table, or could not be tested.

For example, a contract ends before it starts, or a load's readings have the sign of a generator's. The result
still uses the rows as they are written. Correct them.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

import numpy as np

from ....evaluate.base.context import Context
from ....evaluate.base.faults import Unworkable
from ....evaluate.base.vectors import Environment, Frame, fresh_frame
from ....evaluate.columns.evaluator import ColumnEvaluator
from ....evaluate.columns.members import BATCH_ROWS
from ....facts.base.model import Flags, Integers
from ....facts.tables.index import ALWAYS, FOREVER
from ....language import tree
from ....language.diagnostics import Diagnostic, WemrulesError, counted
from ....language.looking_back import conjuncts
from ....language.reads import reads
from ....language.schema import Column
from ....language.types import Kind
from ....runtime.threads import in_order, settling_threads
from ....timeline.resolving.row_expectations import RowExpectation, expectations_of_rows
from ....timeline.resolving.timeline import Timeline
from ...account.input_audit import InputAudit
from ...account.keyed_rows import MOST_PLACES, KeyedRows
from ...account.table_audit import TableAudit
from ..common import table_warning

_FAR_FUTURE = 2**33


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    for table in audit.written.values():
        yield from unexpected_rows(audit.context.timeline, table.rows, _rows_that_matter(table))


def _rows_that_matter(table: TableAudit) -> Flags:
    """A reading matters only if it was used. An event or a standing row may be unused because it is wrong."""
    rows, found = table.rows, table.used
    if rows.periods and not rows.declared.row_exists:
        return found
    is_finest = rows.periods is not None and rows.periods[0] == rows.facts.schema.calendar.periods[0]
    for each in table.selections:
        found = found | (each.inside if is_finest else each.about)
    return found


def unexpected_rows(timeline: Timeline, rows: KeyedRows, among: Flags) -> Iterator[Diagnostic]:
    for each in expectations_of_rows(timeline, rows.name) if among.any() else ():
        try:
            yield from _out_of_order(each, rows, among)
            if each.version is not None:
                yield from _RowTest(timeline, each, rows).failures(among)
        except (Unworkable, WemrulesError) as fault:
            why = fault.reason if isinstance(fault, Unworkable) else fault.diagnostics[0].message
            yield _untested(each, rows, f"{rows.table.source}: {why}", ())


def _out_of_order(expected: RowExpectation, rows: KeyedRows, among: Flags) -> Iterator[Diagnostic]:
    """Each date must be no later than all that follow it in its list, so that a blank hides nothing."""
    day_text, failed, described = rows.facts.schema.calendar.day_text, rows.none(), dict[int, str]()
    for first, second in (pair for dates in expected.in_order for pair in combinations(dates, 2)):
        if first.name not in rows.table.columns or second.name not in rows.table.columns:
            continue
        (early, has_early), (late, has_late) = _instants(rows, first), _instants(rows, second)
        wrong = among & has_early & has_late & (early > late)
        failed |= wrong
        for row in np.flatnonzero(wrong)[:MOST_PLACES].tolist():
            days = [day_text(int(each[row])) for each in (early, late)]
            when = f"{days[0]} and {days[1]}" if days[0] != days[1] else f"both on {days[0]}"
            described.setdefault(row, f"`{first.name}` is later than `{second.name}` ({when})")
    if described:
        yield _failure(expected, rows, int(np.count_nonzero(failed)), described)


def _instants(rows: KeyedRows, column: Column) -> tuple[Integers, Flags]:
    cells = rows.table.columns[column.name]
    instants = rows.facts.schema.instant(cells.values.astype(np.int64), column.type)
    return instants, ~rows.none() if cells.blank is None else ~cells.blank


class _RowTest:
    """Works an expectation's formula for rows of its table."""

    def __init__(self, timeline: Timeline, expected: RowExpectation, rows: KeyedRows) -> None:
        rules, self._own = expected.checked(timeline)
        context = Context(rules, rows.facts.unrecorded())
        context.supplied = {}
        self._expected, self._rows, self._book = expected, rows, rules.latest
        self._evaluator = ColumnEvaluator(context)

    def failures(self, among: Flags) -> Iterator[Diagnostic]:
        jobs = (partial(self._verdicts, among, first) for first in range(0, len(among), BATCH_ROWS))
        failed, unknown = map(np.concatenate, zip(*in_order(jobs, settling_threads()), strict=True))
        if len(failed):
            described = {row: self._values(row) for row in failed[:MOST_PLACES].tolist()}
            yield _failure(self._expected, self._rows, len(failed), described)
        if len(unknown):
            which = f"{counted(len(unknown), 'row')} of {self._rows.table.source}"
            lacking = self._values(int(unknown[0]), self._own.guard)
            yield _untested(self._expected, self._rows, f"{which}, for want of facts: {lacking}", unknown)

    def _verdicts(self, among: Flags, first: int) -> tuple[Integers, Integers]:
        """Those of a batch of rows that fail, and those for which the facts are not enough to say."""
        chosen = np.flatnonzero(among[first : first + BATCH_ROWS]) + first
        if not len(chosen):
            return chosen, chosen
        frame, env = self._subjects(chosen)
        bound, unsure = self._evaluator.meeting(conjuncts(self._own.guard), frame, env)
        holds = self._evaluator.value(self._own.body, bound, env)
        if (known := holds.known()) is not None:
            unsure.append(bound.where(~known))
        unknown = np.concatenate([chosen[:0], *(chosen[each.rows_in(frame)] for each in unsure)])
        return chosen[bound.where(holds.where_is(False)).rows_in(frame)], np.sort(unknown)

    def _subjects(self, chosen: Integers) -> tuple[Frame, Environment]:
        declared = self._rows.declared
        keys = [codes[chosen].astype(np.int64) for codes in self._rows.table.keyed.keys]
        if declared.dated:
            keys.append(self._rows.facts.schema.calendar.periods[0].containing(self._starts()[chosen]))
        frame, env = fresh_frame(self._book, self._own, keys)
        if not declared.dated:
            self._evaluator.lookup.know_rows(declared, frame, env.arguments, chosen)
        return frame, env

    def _starts(self) -> Integers:
        """When each dated row starts. One with no `from` is tried just before the table first changes."""
        starts, ends = self._rows.times(np.arange(self._rows.table.length))
        changes = np.concatenate([starts[starts > ALWAYS], ends[ends < FOREVER], [_FAR_FUTURE]])
        return np.where(starts > ALWAYS, starts, changes.min() - 1)

    def _values(self, row: int, guard: tree.Expression | None = None) -> str:
        """The facts that the formula compares for one row, such as `starts is 2011-04-01`."""
        frame, env = self._subjects(np.array([row]))
        found = []
        for node in reads(guard, self._own.body).of(tree.Fact):
            if reads(node).free_variables <= env.slots.keys():
                value, text = self._evaluator.value(node, frame, env), "not given"
                if value.known() is None:
                    text = self._evaluator.context.reading(value.to_list()[0], node.type)
                found.append(f"{node.column.name}{self._whose(node, frame, env)} is {text}")
        return ", ".join(dict.fromkeys(found))

    def _whose(self, node: tree.Fact, frame: Frame, env: Environment) -> str:
        """Such as ` of B`, for a fact about a member that the row only refers to."""
        for each in node.arguments:
            if each.type.kind is Kind.ENTITY and not isinstance(each, tree.Variable):
                member = self._evaluator.value(each, frame, env)
                if member.known() is None:
                    return f" of {self._evaluator.context.text(member.to_list()[0], each.type)}"
        return ""


def _failure(expected: RowExpectation, rows: KeyedRows, count: int, described: dict[int, str]) -> Diagnostic:
    details = []
    for row in sorted(described)[:MOST_PLACES]:
        names = [rows.facts.members(type_.name)[codes[row]] for _, type_, codes in rows.entities]
        subject = ", ".join([*names, str(rows.places(np.array([row]), _first_column(rows))[0])])
        details.append(": ".join(filter(None, [subject, described[row]])))
    if count > len(details):
        details.append(f"and {count - len(details):,} more")
    return table_warning(
        rows.facts,
        rows.name,
        expected.warning,
        code="unexpected-rows",
        remedy=expected.hint or "correct the row",
        details=details,
        names=[expected.label],
    )


def _untested(
    expected: RowExpectation, rows: KeyedRows, what: str, chosen: Sequence[int] | Integers
) -> Diagnostic:
    return table_warning(
        rows.facts,
        rows.name,
        f"the expectation {expected.label} was not tested on {what}",
        code="unexpected-rows",
        remedy="give it what it needs",
        places=rows.places(np.asarray(chosen, np.int64), _first_column(rows)),
        names=[expected.label],
    )


def _first_column(rows: KeyedRows) -> str:
    return next(iter(rows.table.columns), "")
