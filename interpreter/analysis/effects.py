"""What an amendment does to the amounts downstream of it: the money moved, and the facts newly needed."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from attrs import evolve, frozen

from ..evaluate.context import Context
from ..language.diagnostics import Diagnostic, WemrulesError
from ..language.schema import Schema
from ..language.types import Kind
from ..timeline.selection import read_days
from ..timeline.timeline import Timeline
from .diff import Diff, compare, known_keys, owner_key
from .downstream import INSERTED, REPEALED, Reached
from .inputs import Keys
from .needs import Need, needs_in
from .plan import read_narrowing
from .sides import Question, amount_in

Labelled = tuple[str, Timeline]


@frozen
class Effect:
    """What an amendment does to one amount of money.

    Attributes:
        diff: The amount without the amendment and with it; None if it cannot be worked from these facts.
        obstacles: Why it cannot.
        holds: The amounts downstream that are parts of it, and so are not counted again.
        part_of: Amounts that hold it but could not be worked. They may cap it, or leave some of it out.
        overlaps: Other amounts that were worked and have a part in common with it.
    """

    amount: str
    clause: str
    diff: Diff | None
    obstacles: tuple[Diagnostic, ...]
    holds: tuple[str, ...]
    part_of: tuple[str, ...]
    overlaps: tuple[str, ...]


def is_money(each: Reached, schema: Schema) -> bool:
    return each.definition is not None and schema.is_money(each.definition.type)


def effects(
    reached: Sequence[Reached], asked: Question, old: Labelled, new: Labelled, by: Keys | None
) -> list[Effect]:
    """The outermost amounts of money that can be worked, largest change first, then those that cannot."""
    money = [each for each in reversed(reached) if is_money(each, new[1].schema)]
    held, owner = (
        _held(reached),
        {m.name: owner_key(m.definition, new[1].schema) for m in money if m.definition},
    )
    _refuse_bad_input([each.name for each in money], asked, old[1], new[1])
    keys = None if by is None else known_keys(by, new[1].schema)
    outcomes: dict[str, Diff | WemrulesError] = {}
    for name in owner:
        # A total for everyone does not say who gets the amounts within it.
        worked = (outer for outer, outcome in outcomes.items() if isinstance(outcome, Diff))
        if not any(name in held[outer] and owner[name] in ("", owner[outer]) for outer in worked):
            try:
                outcomes[name] = compare(
                    evolve(asked, amount=name), old, new, keys if owner[name] else keys or []
                )
            except WemrulesError as error:
                outcomes[name] = error
    money.sort(key=lambda each: -_size(outcomes.get(each.name)))
    done = [name for name, outcome in outcomes.items() if isinstance(outcome, Diff)]
    return [
        Effect(
            each.name,
            each.version.clause,
            outcome if isinstance(outcome, Diff) else None,
            () if isinstance(outcome, Diff) else outcome.diagnostics,
            tuple(name for name in owner if name in held[each.name]),
            tuple(name for name in outcomes if name not in done and each.name in held[name]),
            tuple(
                name
                for name in done
                if name != each.name and {name, *held[name]} & {each.name, *held[each.name]}
            ),
        )
        for each in money
        if (outcome := outcomes.get(each.name)) is not None
    ]


def _size(outcome: Diff | WemrulesError | None) -> Fraction:
    rows = outcome.rows if isinstance(outcome, Diff) else ()
    return abs(rows[0].change or Fraction(0)) if rows else Fraction(-1)


def _held(reached: Sequence[Reached]) -> dict[str, set[str]]:
    """All that each amount holds, at any depth."""
    direct, held = {each.name: each.holds for each in reached}, {}
    for name in direct:
        inner = list(direct[name])
        for part in inner:
            inner += direct[part] - set(inner)
        held[name] = set(inner) - {name}
    return held


def _refuse_bad_input(names: Sequence[str], asked: Question, old: Timeline, new: Timeline) -> None:
    """Facts or options that are at fault are refused, where facts that are only absent are reported."""
    context = Context(new, asked.facts._open(new.schema, new.library.layouts))
    context.facts.load(
        sorted({t for name in names for side in (old, new) for t in amount_in(side, name).tables})
    )
    len(context.supplied)
    read_narrowing(asked.only or {}, context)
    read_days(asked.start, asked.end, new.schema.calendar)


def newly_needed(reached: Sequence[Reached], old: Timeline, new: Timeline) -> list[Need]:
    """What an amount may read with the amendment, and could not without it.

    The amounts in question are the outermost, and those of an owner, as they are the ones that people run.
    """
    used, schema = {name for each in reached for name in each.uses}, new.schema
    found: dict[tuple[str, str], Need] = {}
    for each in reversed(reached):
        own = each.definition.signature[:-1] if each.definition else ()
        is_owners = any(t.kind is Kind.ENTITY and not schema.entities[t.name].belongs_to for t in own)
        if each.how != REPEALED and (each.name not in used or (is_owners and each.how != INSERTED)):
            had = {(need.table, need.column) for need in _needs(old, each.name)}
            for need in _needs(new, each.name):
                if (need.table, need.column) not in had:
                    found.setdefault((need.table, need.column), need)
    tables = list(schema.tables)
    return sorted(found.values(), key=lambda n: tables.index(n.table) if n.table in tables else len(tables))


def _needs(timeline: Timeline, name: str) -> Iterator[Need]:
    amount = amount_in(timeline, name)
    return needs_in(amount, amount.names)
