"""The account of what finished plans read, and the warnings that arise from it."""

from collections.abc import Iterator

import numpy as np

from ...evaluate.base.exact import Array
from ...facts.tables.factset import OpenFacts
from ...facts.tables.supplied import SUPPLIED
from ...facts.tables.table import Validated
from ...language.diagnostics import Diagnostic, WemrulesError, capped, counted
from ...language.formula import Formula
from ...language.types import Kind, Type
from ...runtime import progress
from ..account.input_audit import InputAudit
from ..account.model import Account
from ..account.reach import AmountReach
from ..account.unreadable import Omission
from ..scope.days_covered import days_covered, span_warnings, whole_periods
from ..scope.model import Scope
from ..scope.owners import ever_owned
from ..scope.span import finest_spans
from .unused_values import unused_values


def account_of(*scopes: Scope) -> Account:
    """One account for plans over the same facts. A row is used if any of them used it."""
    return _stocktake(*scopes).account(days_covered(scopes)) if scopes else Account()


def input_warnings(*scopes: Scope) -> list[Diagnostic]:
    """Where what was left out or assumed may not be what was meant."""
    if not scopes:
        return []
    # Of several amounts, each has its own tables, so only what is true of them all is a surprise.
    of_spans = [list(span_warnings(scope)) for scope in scopes]
    shared = (each for each in of_spans[0] if all(each in others for others in of_spans))
    found = [*_stocktake(*scopes).warnings(), *shared]
    named = {each.details for each in found}
    for scope in scopes:
        unused = unused_values(_reach(scope)) if scope.is_settled else ()
        found += [each for each in unused if each.details not in named]
        found += [*_changes_within_a_period(scope), *_months_without_rows(scope)]
    return list(dict.fromkeys(found))


def with_heading_doubts(scope: Scope, error: WemrulesError) -> WemrulesError:
    """A run may have failed only because a heading was not read."""
    doubts = list(_stocktake(scope).heading_warnings())
    progress.note_doubts(doubts)
    # A command prints the doubts itself, but a caller in Python has only the error to read.
    return WemrulesError(*error.diagnostics, *doubts) if progress.doubts.get() is None else error


def _stocktake(*scopes: Scope) -> InputAudit:
    return InputAudit([_reach(scope) for scope in scopes if isinstance(scope.context.facts, OpenFacts)])


def _reach(scope: Scope) -> AmountReach:
    timeline, (first, stop), stretches = scope.context.timeline, whole_periods(scope), []
    for era in scope.amount.names:
        begins, ends = timeline.era_span(era)
        if max(first, begins) < min(stop, ends):
            stretches.append(((max(first, begins), min(stop, ends)), scope.amount.reachable[era]))
    return AmountReach(
        context=scope.context, tables=list(scope.amount.tables), stretches=stretches, members=_members(scope)
    )


def _members(scope: Scope) -> dict[Type, Array]:
    """The members that the plan is narrowed to, and those that ever belong to them."""
    schema, asked = scope.context.schema, scope.narrowing.entities
    members = {type_: np.array(codes) for type_, codes in asked.items()}
    for entity in (each for each in schema.keys.values() if each.kind is Kind.ENTITY and each not in asked):
        for owner in (column for column in schema.owners(entity) if column.type in asked):
            is_read = (
                owner.table in scope.amount.tables and schema.owners(entity)[0].table in scope.amount.tables
            )
            owned = ever_owned(scope.context, entity, owner.type, asked[owner.type]) if is_read else None
            members |= {} if owned is None else {entity: owned}
    return members


def _changes_within_a_period(scope: Scope) -> Iterator[Diagnostic]:
    context, facts = scope.context, scope.context.facts
    tables = {}
    for column, keys, period, ordinal in context.changed_within:
        types = [key.type for key in context.schema.tables[column.table].keys]
        subject = context.subject(column.fact, types, keys)
        tables[f"{subject} in the {period.label} {period.text(ordinal)}"] = column.table
    for table in sorted(set(tables.values())):
        changed = sorted(text for text, name in tables.items() if name == table)
        omission = Omission(
            table=table,
            kind="changes-within-a-period",
            message="standing data changes within a period, whose formula reads just one value: "
            + "; ".join(capped(changed, 6)),
            remedy="the whole period takes the first value; date the change from the start of one",
        )
        yield from omission.warnings(facts) if isinstance(facts, OpenFacts) else ()


def _months_without_rows(scope: Scope) -> Iterator[Diagnostic]:
    """Earlier periods that were read with no facts. The finest table can say that they were quiet."""
    facts = scope.context.facts
    for found in scope.context.coverage.warnings(whole_periods(scope)[0]):
        finest = finest_spans(
            scope.context, (name for name, t in scope.amount.tables.items() if not t.optional)
        )
        if finest and isinstance(facts, OpenFacts):
            yield from Omission(
                table=finest[0].table, kind="months-without-rows", message=found.message, remedy=found.hint
            ).warnings(facts)
        else:
            yield found


def supplied_on_both_sides(before: Scope, after: Scope) -> Iterator[Diagnostic]:
    """A supplied value hides any change in the wording that would have given it."""
    facts = after.context.facts
    for name, table in after.context.supplied.items():
        other = before.context.supplied.get(name)
        if not (isinstance(facts, OpenFacts) and isinstance(table, Validated) and table.use and other):
            continue
        if other.use is None or other.length != table.length:
            continue
        rows = np.flatnonzero(table.use.rows[:-1] & other.use.rows[:-1])
        if len(rows := _under_other_wording(name, table, rows, before, after)):
            count = counted(len(rows), "supplied value")
            yield from Omission(
                table=SUPPLIED,
                kind="values-on-both-sides",
                message=f"{name} is worked out differently on each side, but {count} "
                f"of it {'stands' if len(rows) == 1 else 'stand'} on both, so no change shows there",
                places=[table.origin(int(row), "value") for row in rows[:5]],
                remedy="take them out and give the facts that its formulas read",
            ).warnings(facts)


def _under_other_wording(name: str, table: Validated, rows: Array, before: Scope, after: Scope) -> Array:
    own = next((found[name] for found in after.amount.reachable.values() if name in found), None)
    if own is None or not len(rows):
        return rows[:0]
    position, scopes = own.period_position, (before, after)
    if position is None:
        was, now = ({each for era in scope.eras for each in _wording(scope, name, era)} for scope in scopes)
        return rows if was != now else rows[:0]
    period = after.context.schema.period(own.signature[position])
    ordinals = table.keyed.keys[position][rows].astype(np.int64)
    # A long period is worked from the wording at each end of it, and in between.
    ends = period.start(ordinals), period.start(ordinals + 1) - 1
    differs = np.zeros(len(rows), np.bool_)
    for instants in ends:
        eras = np.stack(
            [np.searchsorted(p.context.timeline.boundaries, instants, "right") for p in scopes], 1
        )
        for old, new in np.unique(eras, axis=0).tolist():
            if _wording(before, name, old) != _wording(after, name, new):
                differs |= (eras == (old, new)).all(axis=1)
    return rows[differs]


def _wording(scope: Scope, name: str, era: int) -> set[Formula]:
    return {each.formula for each in scope.context.timeline.book(era).reachable([name]).values()}
