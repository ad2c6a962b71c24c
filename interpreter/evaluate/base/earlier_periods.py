"""Which rules an earlier period is read under, and when it is skipped. Both evaluators and the solver ask.

A period is skipped only if the amount being read did not exist in it. Giving a name to part of a formula
makes no new amount, so such a name is read as if its formula were written in place.
Nor does a change of name make a new amount.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache, lru_cache
from typing import Any

from ...language import tree
from ...language.constructs import Connective, Operator
from ...language.looking_back import (
    EarlierDefinition,
    added_parts,
    as_earlier,
    earlier_reads,
    is_summed,
    own_period,
)
from ...language.reads import closure, reads
from ...language.schema import Schema
from ...language.tree import Definition, Expression
from ...language.typecheck import cycles
from ...language.types import Kind
from ...language.wording import wording
from ...timeline.resolving.rulebook import Rulebook


def why_supplied(own: Definition) -> str:
    """Why an earlier period's value is not worked out."""
    if is_absent(own):
        return "it was not in force in these periods, so it has no value to carry forward"
    return "these periods come before the facts begin"


def is_absent(own: Definition) -> bool:
    return isinstance(own, EarlierDefinition) and own.is_absent


def is_part(own: Definition) -> bool:
    return isinstance(own, EarlierDefinition) and not own.is_absent


def period_range(schema: Schema, binding: tree.Binding, within: Any) -> tuple[Any, Any]:
    """The first period that a binding takes, and the one after its last. Takes one value or a column."""
    assert binding.within is not None
    period, outer = schema.period(binding.type), schema.period(binding.within.type)
    if binding.window is not None:
        first, stop = binding.window.span(outer, within)
    elif binding.same is not None:
        same = schema.calendar.period(binding.same.text)
        first, stop = same.start(same.containing(outer.start(within))), outer.start(within)
    else:
        first, stop = outer.start(within), outer.start(within + 1)
    return period.containing(first), period.containing(stop)


class EarlierPeriods:
    """`now` is always the rulebook of the formula that looks back, and `then` that of the earlier period."""

    def __init__(self) -> None:
        self.cycle = cache(_cycle)
        self.restarted = cache(self._restarted)
        self.callee = cache(self._callee)
        self.absent_amounts = cache(self._absent_amounts)

    def _callee(
        self, call: tree.Call, caller: Definition, now: Rulebook, then: Rulebook
    ) -> tuple[Rulebook, Definition]:
        """The rules and the definition that a call which looks back reaches."""
        summed = is_summed(call, caller)
        if name := name_then(call.name, now, then):
            own = then.definition(name)
            return then, as_earlier(own, is_summed=summed) if self._only_names(then, own) else own
        own = now.definition(call.name)
        is_test = own.type.kind is not Kind.NUMBER and not _is_new_carry(own, now, then)
        absent = not (is_test or _is_newly_named(own, now, then))
        return now, as_earlier(own, is_summed=summed, is_absent=absent)

    def is_named_since(self, name: str, now: Rulebook, then: Rulebook) -> bool:
        if name in then.names():
            return False
        return bool(name_then(name, now, then)) or _is_newly_named(now.definition(name), now, then)

    def _restarted(self, own: Definition, now: Rulebook, then: Rulebook) -> str:
        """An amount that looked back under `then`, and whose count is lost if this formula skips a period."""
        cycle = self.cycle(now, own.name)
        found = (read for name in cycle or [own.name] for read in earlier_reads(now.definition(name)))
        numbers = (read for read in found if isinstance(read, tree.Call) and read.type.kind is Kind.NUMBER)
        if any(name_then(call.name, now, then) for call in numbers):
            return ""
        if (before := then.checked(own.name)) and earlier_reads(before):
            return own.name
        ended = [*_lost(then.names(), now), *_users(now, cycle)] if cycle else []
        suspects = (*sorted(cycle), *(n for n in _like(own, then, ended) if not _is_carried(now, n)))
        return next((n for n in suspects if n in then.names() and _is_carried(then, n)), "")

    def _only_names(self, book: Rulebook, own: Definition) -> bool:
        """Whether a definition is a name for part of a formula, and not an amount in its own right."""
        cycle = self.cycle(book, own.name)
        if own.type.kind is not Kind.NUMBER or own.name in book.schema.facts:
            return not cycle
        if not (own.takes_quantity or _is_alias(own) or not _is_chief(book, own)):
            return False
        if reads(own.body).is_supplied:
            return False
        # Within a carry, it must do no more than pass on another amount for its own period.
        passed = [call for call in reads(own).calls if call.name in cycle]
        added = set(_added_calls(own.body))
        return all(call in added and cycles.is_for_own_period(call, own) for call in passed)

    def _absent_amounts(self, node: tree.Aggregate, now: Rulebook, then: Rulebook) -> tuple[str, ...]:
        """The amounts for want of which a period under `then` is skipped. If there are none, it counts."""
        if now is then or not node.binding.looks_back:
            return ()
        return tuple(sorted(_Absence(now, then, frozenset([node.binding.variable.text])).of(node)))


class _Absence:
    """Finds the absent amounts without which nothing is left of a term. `periods` are the earlier ones."""

    def __init__(self, now: Rulebook, then: Rulebook, periods: frozenset[str]) -> None:
        self.now, self.then, self.periods = now, then, periods

    def of(self, node: Expression) -> set[str]:
        if isinstance(node, tree.Call):
            return self._of_call(node)
        if isinstance(node, tree.Aggregate):
            within, inner = node.binding.within, self
            if within is not None and self._reads(within):
                inner = _Absence(self.now, self.then, self.periods | {node.binding.variable.text})
            return inner.of(node.body if node.where is None or inner._reads(node.body) else node.where)
        if isinstance(node, tree.Choice):
            branches = [part for part in (node.then, node.otherwise) if not tree.is_zero(part)]
            return self._of_all(branches if any(map(self._reads, branches)) else [node.condition])
        operator = node.operator if isinstance(node, tree.Operation | tree.Logical) else None
        if operator in (Operator.TIMES, Connective.AND):
            return set().union(*map(self.of, node.children))
        return self._of_all(list(added_parts(node) or filter(self._reads, node.children)))

    def _of_all(self, parts: list[Expression]) -> set[str]:
        found = [self.of(part) for part in parts]
        return set().union(*found) if all(found) else set()

    def _of_call(self, call: tree.Call) -> set[str]:
        if not self._reads(call) or name_then(call.name, self.now, self.then):
            return set()
        own = self.now.definition(call.name)
        if own.period_position is None:
            return self._of_all(list(filter(self._reads, call.arguments)))
        if not self._reads(call.arguments[own.period_position]):
            return set()
        if not _is_newly_named(own, self.now, self.then):
            return {call.name}
        return _Absence(self.now, self.then, frozenset([own_period(own)])).of(own.body)

    def _reads(self, node: Expression) -> bool:
        return bool(reads(node).free_variables & self.periods)


@lru_cache(maxsize=2048)
def name_then(name: str, now: Rulebook, then: Rulebook) -> str:
    """What `then` calls the amount that has this name `now`; nothing if it has no such amount."""
    if name in then.names():
        return name
    own = now.checked(name)
    if own is None or own.period_position is None:
        return ""
    if _is_carried(now, name):
        # The old name may now do no more than pass this one on.
        for old in _like(own, then, _users(now, [name])):
            if _passes_on(now.checked(old), own):
                return old
    version = now.version(name)
    held = now.provisions.get(version.clause)
    trail = held.trail if held else ()
    before = (each for each in then.provisions.values() if each.in_force and each.latest in trail)
    formulas = next(([formula.name for formula in each.wording.formulas] for each in before), [])
    gone = _like(own, then, _lost(formulas, now))
    if _is_chief(now, own) and formulas[:1] == gone[:1]:
        return "".join(gone[:1])
    fresh = _like(own, now, _lost((formula.name for formula in version.formulas), then))
    return gone[0] if len(gone) == len(fresh) == 1 and _is_carried(now, name) else ""


def _users(book: Rulebook, names: Collection[str]) -> list[str]:
    """The definitions that may use one of these, found without checking every formula."""
    return [user for user in book.names() if any(name in book.version(user).formula_text for name in names)]


def _lost(names: Iterable[str], book: Rulebook) -> list[str]:
    return [name for name in names if name not in book.names()]


def _like(own: Definition, book: Rulebook, names: Iterable[str]) -> list[str]:
    """Those of the names that the book defines with the same parameters and unit."""
    return [name for name in names if (other := book.checked(name)) and other.signature == own.signature]


def _passes_on(old: Definition | None, new: Definition) -> bool:
    if old is None or not isinstance(old.body, tree.Call) or old.body.name != new.name:
        return False
    given = [each.name if isinstance(each, tree.Variable) else "" for each in old.body.arguments]
    return given == [parameter.name for parameter in old.parameters]


def _is_carried(book: Rulebook, name: str) -> bool:
    return name in book.reads([name]).called


def _is_chief(book: Rulebook, own: Definition) -> bool:
    """A provision's first formula is its amount."""
    return book.version(own.name).formulas[0].name == own.name


def _is_alias(own: Definition) -> bool:
    body = own.body
    return own.guard is None and isinstance(body, tree.Call) and cycles.is_for_own_period(body, own)


def _is_newly_named(own: Definition, now: Rulebook, then: Rulebook) -> bool:
    """Whether a name that `then` lacks is for part of what it had, and is not a new amount."""
    if _is_new_carry(own, now, then):
        return False
    if own.takes_quantity or _is_alias(own):
        return True
    if _was_written_out(own, now, then):
        return True
    version = now.version(own.name)
    provision = then.provisions.get(version.clause)
    amount = then.name_of(version.clause)
    if any(formula.name == amount for formula in version.formulas):
        return True  # the provision still has its old amount, wherever that now stands in it
    passes_on = any(
        call.type == own.type and call.name in then.names() and own.name in _cycle(now, call.name)
        for call in reads(own).calls
    )
    return not _is_chief(now, own) and (passes_on or (provision is not None and provision.in_force))


def _was_written_out(own: Definition, now: Rulebook, then: Rulebook) -> bool:
    """Whether a formula that now uses it had its very words in its place."""
    users = (then.checked(user) for user in _users(now, [own.name]))
    parts = reads(*users).nodes
    if sum(not isinstance(node, tree.Variable) for node in reads(own.body).nodes) <= 1:
        return False
    words = wording(own.body)
    return any(part.type == own.body.type and wording(part) == words for part in parts)


def _is_new_carry(own: Definition, now: Rulebook, then: Rulebook) -> bool:
    """Whether it comes back to itself through nothing that was in force then."""
    return own.name in _reached(now, own.name, lambda name: name not in then.names())


def _cycle(book: Rulebook, name: str) -> frozenset[str]:
    """The definitions through which one is carried from period to period, itself among them."""
    return frozenset(each for each in _reached(book, name) if name in _reached(book, each))


def _reached(book: Rulebook, start: str, through: Callable[[str], bool] = bool) -> list[str]:
    def called(name: str) -> Iterator[str]:
        return filter(through, reads(book.definition(name)).called)

    return closure(called(start), called)


def _added_calls(node: Expression) -> Iterator[tree.Call]:
    if isinstance(node, tree.Call):
        yield node
    for part in added_parts(node):
        yield from _added_calls(part)
