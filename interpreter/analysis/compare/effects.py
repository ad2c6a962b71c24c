"""What an amendment does to the amounts downstream of it: the money moved, and the facts newly needed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from ...language.diagnostics import Diagnostic, WemrulesError
from ...language.reads import closure
from ...language.schema import Schema
from ...language.types import Kind
from ...timeline.resolving.timeline import Timeline
from ..browse.dependents import INSERTED, REPEALED, Reached
from ..browse.needs import Need, needs_in
from ..scope.amounts import amount_in
from ..scope.arguments import Keys
from ..scope.resolve import open_facts, read_narrowing
from ..settlement.totals import CLAUSE
from .assembly import Depth
from .changes import FRAME_COLUMNS
from .diff import compare, known_keys
from .diff_result import Diff
from .review import reviewed
from .versions import Question, owner_key

if TYPE_CHECKING:
    import polars as pl

Labelled = tuple[str, Timeline]
# Beyond these, only the totals are matched, and no more ways of adding the parts are tried.
_MOST_ROWS_MATCHED, _MOST_CHOICES = 10_000, 256


@frozen
class Effect:
    """What an amendment does to one amount of money, or to a price or other number.

    Attributes:
        diff: The amount without the amendment and with it; None if it cannot be worked from these facts.
        obstacles: Why it cannot.
        holds: The amounts downstream that are parts of it, and so are not counted again.
        part_of: Amounts that hold it but could not be worked. They may cap it, or leave some of it out.
        overlaps: Other amounts that were worked and have a part in common with it.
        gathers: If it exists on one side only, the affected parts of it that exist on both. Its whole value
            is then more than the amendment's effect.
        differs_from: Amounts that hold it, but do not change by just what their parts do. They may cap it,
            scale it or leave some of it out.
        unworked_parts: Affected parts of it that cannot be worked alone. If it caps their change, or leaves
            some out, that is not seen.
    """

    amount: str
    clause: str
    diff: Diff | None
    obstacles: tuple[Diagnostic, ...] = ()
    holds: tuple[str, ...] = ()
    part_of: tuple[str, ...] = ()
    overlaps: tuple[str, ...] = ()
    gathers: tuple[str, ...] = ()
    differs_from: tuple[str, ...] = ()
    unworked_parts: tuple[str, ...] = ()


def effects_frame(found: Sequence[Effect]) -> "pl.DataFrame":
    import polars as pl

    frames = []
    for each in found:
        if each.diff is None:
            why = "; ".join(obstacle.message for obstacle in each.obstacles)
            rows = pl.DataFrame({"note": [f"not worked out: {why}"]})
        else:
            rows = each.diff.to_frame()
        frames.append(rows.with_columns(amount=pl.lit(each.amount)))
    keys = dict.fromkeys(key for each in found if each.diff for key in each.diff.by)
    columns = dict.fromkeys(["amount", *keys, *FRAME_COLUMNS], pl.Null)
    return pl.concat([pl.DataFrame(schema=columns), *frames], how="diagonal_relaxed")


def effect_on(
    amount: str, clause: str, asked: Question, old: Labelled, new: Labelled, by: Keys | None
) -> Effect:
    try:
        return Effect(amount, clause, compare(evolve(asked, amount=amount), old, new, by))
    except WemrulesError as error:
        return Effect(amount, clause, None, error.diagnostics)


def is_money(each: Reached, schema: Schema) -> bool:
    return each.definition is not None and schema.is_money(each.definition.type)


def can_be_run(each: Reached) -> bool:
    return each.definition is not None and not each.definition.takes_quantity


def amounts_that_matter(reached: Sequence[Reached], schema: Schema) -> list[Reached]:
    """Outermost first: every amount of money, and each outermost price with its parts.

    Another outermost number counts if it is worked from money, or if no outermost amount is money.
    """
    numbers = [
        e
        for e in reversed(reached)
        if can_be_run(e) and e.definition and e.definition.type.kind is Kind.NUMBER
    ]
    within = _closure({each.name: each.inner for each in reached})
    used = {name for each in numbers for name in within[each.name] - {each.name}}
    money = {each.name for each in numbers if is_money(each, schema)}
    currencies = {power for unit in schema.units.values() if unit.money for power in unit.unit.powers}
    held, wanted = _containment(reached)[1], set(money)
    for each in (each for each in numbers if each.name not in used | money):
        unit = each.definition.type.unit if each.definition else None
        is_price = unit is not None and not currencies.isdisjoint(unit.powers)
        if is_price or within[each.name] & money or money <= used:
            wanted |= held[each.name]
    return [each for each in numbers if each.name in wanted]


def effects(
    reached: Sequence[Reached], asked: Question, old: Labelled, new: Labelled, by: Keys | None
) -> list[Effect]:
    """The outermost amounts that matter and can be worked, largest change first, then those that cannot."""
    schema = new[1].schema
    money = amounts_that_matter(reached, schema)
    owner = {each.name: owner_key(each.definition, schema) for each in money if each.definition}
    _refuse_bad_input(list(owner), asked, old[1], new[1])
    keys = None if by is None else known_keys(by, schema)
    covered, shared = _containment(reached)
    by_name = {each.name: each for each in money}
    done: dict[str, Diff] = {}
    failed: dict[str, tuple[Diagnostic, ...]] = {}

    def work(name: str) -> Diff:
        is_one_sum = not owner[name] and is_money(by_name[name], schema)
        own = keys or [] if is_one_sum else keys
        return compare(evolve(asked, amount=name), old, new, own, depth=Depth.VALUES, may_fail=True)

    for name, key in owner.items():
        if any(name in covered[outer] and _is_cap(by_name[name], outer) for outer in failed):
            continue
        # A total for everyone, or for owners of another kind, does not say who gets the amounts within it.
        is_counted = any(name in covered[outer] and key in ("", owner[outer]) for outer in done)
        if not is_counted or any(name in side for outer in failed for side in by_name[outer].holds):
            try:
                done[name] = work(name)
            except WemrulesError as error:
                failed[name] = error.diagnostics
    one_sided = {each.name for each in money if each.how in (INSERTED, REPEALED)}
    for name in [name for name, result in done.items() if result.rows and not result.rows.changed]:
        # A part that one side drops, such as a cap, is worth showing beside the whole only if it moves.
        wholes = done.keys() - one_sided - {name}
        if any(name in shared[outer] and owner[outer] == owner[name] for outer in wholes):
            del done[name]
    hidden, unworked = _not_passed_on(done, by_name, work)
    done |= {name: result for name, (result, _) in hidden.items()}
    return [
        Effect(
            amount=name,
            clause=by_name[name].version.clause,
            diff=reviewed(done[name]) if name in done else None,
            obstacles=failed.get(name, ()),
            holds=tuple(
                inner for inner in owner if inner in covered[name] and inner != name and inner not in hidden
            ),
            part_of=tuple(outer for outer in failed if name in shared[outer] and outer != name),
            overlaps=tuple(other for other in done if other != name and shared[other] & shared[name]),
            gathers=tuple(sorted(set().union(*by_name[name].holds) - one_sided)) if name in one_sided else (),
            differs_from=tuple(hidden[name][1]) if name in hidden else (),
            unworked_parts=tuple(unworked.get(name, ())),
        )
        for name in (
            *sorted(
                done, key=lambda n: (n in hidden, not is_money(by_name[n], schema), _prominence(done[n]))
            ),
            *failed,
        )
    ]


def _not_passed_on(
    done: Mapping[str, Diff], money: Mapping[str, Reached], work: Callable[[str], Diff]
) -> tuple[dict[str, tuple[Diff, list[str]]], dict[str, list[str]]]:
    """Each part whose change is not all to be seen in an amount that holds it, with those amounts.

    Then, for each amount, the parts within it that could not be worked.
    """
    lacking: dict[str, list[str]] = {}
    worked, found, wholes = dict(done), dict[str, tuple[Diff, list[str]]](), list(done)
    for whole in wholes:
        parts = [name for name in money if any(name in side for side in money[whole].holds)]
        parts = [name for name in parts if not _is_cap(money[name], whole)]
        for name in (each for each in parts if each not in worked):
            # A part may need facts only where the whole does not read it, and then has no figure to show.
            with suppress(WemrulesError):
                worked[name] = work(name)
                wholes.append(name)
        lacking[whole] = [name for name in parts if name not in worked and _has_keys(money[name])]
        moved = [name for name in parts if name in worked and worked[name].rows.changed]
        signs = [[sign for sign in (1, -1) if (name, sign) in money[whole].signs] for name in moved]
        if not _is_sum(worked[whole], [worked[name] for name in moved], signs):
            for name in (each for each in moved if money[each].how != REPEALED and each not in done):
                found.setdefault(name, (worked[name], []))[1].append(whole)
    inside = _closure({n: frozenset(e for side in money[n].holds for e in side if e in money) for n in money})
    return found, {
        whole: list(
            dict.fromkeys(name for each in lacking if each in inside[whole] for name in lacking[each])
        )
        for whole in lacking
    }


def _is_cap(part: Reached, whole: str) -> bool:
    """What is left of a cap follows from the whole, and is no money that moves."""
    return whole in part.uses - part.inner


def _has_keys(part: Reached) -> bool:
    """A lone figure, such as a limit, needs no facts."""
    return part.definition is not None and bool(part.definition.parameters)


def _is_sum(whole: Diff, parts: Sequence[Diff], signs: Sequence[Sequence[int]]) -> bool:
    """Whether the parts' changes make that of the whole. `signs` says how its formula may take each in."""
    if not all(each.total for each in (whole, *parts)):
        return bool(whole.rows.changed) or not parts
    by_row = all(each.by == whole.by for each in parts) and len(whole.rows) <= _MOST_ROWS_MATCHED

    def changes(result: Diff) -> dict[tuple[str, ...], Fraction]:
        rows = result.rows.changed if by_row and CLAUSE not in whole.by else filter(None, [result.total])
        return {row.keys: row.change for row in rows if row.change}

    wanted, given = changes(whole), list(map(changes, parts))
    keys = set(wanted).union(*given)
    return any(
        all(
            sum(sign * part.get(key, 0) for sign, part in zip(choice, given, strict=True))
            == wanted.get(key, 0)
            for key in keys
        )
        for choice in islice(product(*signs), _MOST_CHOICES)
    )


def _prominence(result: Diff) -> tuple[bool, Fraction]:
    """An amount on one side only may just gather others that are on both, so those come first.

    One with no total, such as a limit for each day, is not money that moves, and comes with the one-sided.
    """
    size = abs(result.rows[0].change or Fraction(0)) if result.rows else Fraction(0)
    return not size or not result.total or bool(result.total.note), -size if result.total else Fraction(0)


def _containment(reached: Sequence[Reached]) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
    """For each amount: those that it holds on every side where they exist, and those that it holds on any."""
    before, after = (_closure({each.name: each.holds[side] for each in reached}) for side in (0, 1))
    inserted, repealed = ({each.name for each in reached if each.how == how} for how in (INSERTED, REPEALED))
    either = {name: before[name] | after[name] for name in before}
    return {n: either[n] & (before[n] | inserted) & (after[n] | repealed) for n in either}, either


def _closure(direct: Mapping[str, frozenset[str]]) -> dict[str, set[str]]:
    """Each name, with all that it leads to."""
    return {name: set(closure([name], direct.__getitem__)) for name in direct}


def _refuse_bad_input(names: Sequence[str], asked: Question, old: Timeline, new: Timeline) -> None:
    """Facts or options that are at fault are refused, where facts that are only absent are reported."""
    context = open_facts(asked.facts, new)
    context.facts.load(
        sorted({t for name in names for side in (old, new) for t in amount_in(side, name).tables})
    )
    len(context.supplied)
    read_narrowing(asked.selection.only or {}, context)
    asked.selection.days(new.schema.calendar)


def newly_needed(reached: Sequence[Reached], old: Timeline, new: Timeline) -> list[Need]:
    """What an amount may read with the amendment, and could not without it.

    The amounts in question are the outermost, and those of an owner, as they are the ones that people run.
    """
    used, schema = {name for each in reached for name in each.inner}, new.schema
    inner = _closure({each.name: each.uses for each in reached})
    found: dict[tuple[str, str], Need] = {}
    for each in reversed(reached):
        own = each.definition.signature[:-1] if each.definition else ()
        is_owners = any(t.kind is Kind.ENTITY and not schema.entities[t.name].belongs_to for t in own)
        if each.how != REPEALED and (each.name not in used or (is_owners and each.how != INSERTED)):
            # A new amount needs nothing new for the amounts that it gathers up.
            earlier = inner[each.name] if each.how == INSERTED else [each.name]
            had = {(need.table, need.column) for name in earlier for need in _needs(old, name)}
            for need in _needs(new, each.name):
                if (need.table, need.column) not in had:
                    found.setdefault((need.table, need.column), need)
    tables = list(schema.tables)
    return sorted(found.values(), key=lambda n: tables.index(n.table) if n.table in tables else len(tables))


def _needs(timeline: Timeline, name: str) -> Iterator[Need]:
    amount = amount_in(timeline, name)
    return needs_in(amount, amount.names)
