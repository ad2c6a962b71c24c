"""The account of what finished plans read, and the warnings that arise from it."""

import re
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
from ..account.model import Account
from ..account.reach import AmountReach
from ..account.stocktake import Stocktake
from ..account.unreadable import Omission
from .days_covered import days_covered, span_warnings, whole_periods
from .model import Plan
from .owners import ever_owned
from .span import finest_spans
from .unused_values import unused_values


def account_of(*plans: Plan) -> Account:
    """One account for plans over the same facts. A row is used if any of them used it."""
    return _stocktake(*plans).account(days_covered(plans)) if plans else Account()


def input_warnings(*plans: Plan) -> list[Diagnostic]:
    """Where what was left out or assumed may not be what was meant."""
    if not plans:
        return []
    # Of several amounts, each has its own tables, so only what is true of them all is a surprise.
    of_spans = [list(span_warnings(plan)) for plan in plans]
    shared = (each for each in of_spans[0] if all(each in others for others in of_spans))
    found = [*_stocktake(*plans).warnings(), *shared]
    named = {each.details for each in found}
    for plan in plans:
        unused = unused_values(_reach(plan)) if plan.is_settled else ()
        found += [each for each in unused if each.details not in named]
        found += [*_changes_within_a_period(plan), *_months_without_rows(plan)]
    return list(dict.fromkeys(found))


def with_heading_doubts(plan: Plan, error: WemrulesError) -> WemrulesError:
    """A run may have failed only because a heading was not read."""
    doubts = list(_stocktake(plan).heading_warnings())
    progress.note_doubts(doubts)
    # A command prints the doubts itself, but a caller in Python has only the error to read.
    return WemrulesError(*error.diagnostics, *doubts) if progress.doubts.get() is None else error


def _stocktake(*plans: Plan) -> Stocktake:
    return Stocktake([_reach(plan) for plan in plans if isinstance(plan.context.facts, OpenFacts)])


def _reach(plan: Plan) -> AmountReach:
    timeline, (first, stop), stretches = plan.context.timeline, whole_periods(plan), []
    for era in plan.amount.names:
        begins, ends = timeline.era_span(era)
        if max(first, begins) < min(stop, ends):
            stretches.append(((max(first, begins), min(stop, ends)), plan.amount.reachable[era]))
    return AmountReach(
        context=plan.context, tables=list(plan.amount.tables), stretches=stretches, members=_members(plan)
    )


def _members(plan: Plan) -> dict[Type, Array]:
    """The members that the plan is narrowed to, and those that ever belong to them."""
    schema, asked = plan.context.schema, plan.narrowing.entities
    members = {type_: np.array(codes) for type_, codes in asked.items()}
    for entity in (each for each in schema.keys.values() if each.kind is Kind.ENTITY and each not in asked):
        for owner in (column for column in schema.owners(entity) if column.type in asked):
            is_read = (
                owner.table in plan.amount.tables and schema.owners(entity)[0].table in plan.amount.tables
            )
            owned = ever_owned(plan.context, entity, owner.type, asked[owner.type]) if is_read else None
            members |= {} if owned is None else {entity: owned}
    return members


def _changes_within_a_period(plan: Plan) -> Iterator[Diagnostic]:
    context, facts = plan.context, plan.context.facts
    # Each text starts with the name of a fact.
    tables = {text: context.schema.facts[re.split(r"[( ]", text)[0]].table for text in context.unsteady}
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


def _months_without_rows(plan: Plan) -> Iterator[Diagnostic]:
    """Earlier periods that were read with no facts. The finest table can say that they were quiet."""
    facts = plan.context.facts
    for found in plan.context.coverage.warnings(whole_periods(plan)[0]):
        finest = finest_spans(
            plan.context, (name for name, t in plan.amount.tables.items() if not t.optional)
        )
        if finest and isinstance(facts, OpenFacts):
            yield from Omission(
                table=finest[0].table, kind="months-without-rows", message=found.message, remedy=found.hint
            ).warnings(facts)
        else:
            yield found


def supplied_on_both_sides(before: Plan, after: Plan) -> Iterator[Diagnostic]:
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


def _under_other_wording(name: str, table: Validated, rows: Array, before: Plan, after: Plan) -> Array:
    own = next((found[name] for found in after.amount.reachable.values() if name in found), None)
    if own is None or not len(rows):
        return rows[:0]
    position, plans = own.period_position, (before, after)
    if position is None:
        was, now = ({each for era in plan.eras for each in _wording(plan, name, era)} for plan in plans)
        return rows if was != now else rows[:0]
    period = after.context.schema.period(own.signature[position])
    ordinals = table.keyed.keys[position][rows].astype(np.int64)
    # A long period is worked from the wording at each end of it, and in between.
    ends = period.start(ordinals), period.start(ordinals + 1) - 1
    differs = np.zeros(len(rows), np.bool_)
    for instants in ends:
        eras = np.stack([np.searchsorted(p.context.timeline.boundaries, instants, "right") for p in plans], 1)
        for old, new in np.unique(eras, axis=0).tolist():
            if _wording(before, name, old) != _wording(after, name, new):
                differs |= (eras == (old, new)).all(axis=1)
    return rows[differs]


def _wording(plan: Plan, name: str, era: int) -> set[Formula]:
    return {each.formula for each in plan.context.timeline.book(era).reachable([name]).values()}
