"""Translates format 1, which left unsaid how it looks back. docs/reference/stored-drafts.md has the rules.

`translated` adds the `exists` tests that a formula implies. The rest compares the rules of the formula that
looks back (`now`) with those of the earlier period (`then`), to find renamed amounts and newly named parts.
"""

import re
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

from attrs import evolve

from ...language import tree
from ...language.constructs import Aggregation, Connective, Operator
from ...language.diagnostics import WemrulesError
from ...language.formula import one_line
from ...language.looking_back import as_earlier, conjuncts, earlier_reads, joined, own_period, variables_in
from ...language.reads import closure, reads
from ...language.schema import Schema
from ...language.syntax.parse_cache import parsed
from ...language.syntax.rewriting import renamed, with_children
from ...language.tree import Asks, Call, Definition, Expression
from ...language.typecheck.conversions import period_at_start
from ...language.typecheck.cycles import is_for_own_period
from ...language.types import BOOLEAN, Kind
from ...language.wording import wording
from ..model import BASE, Version, legal_order

Periods = frozenset[str]
_NONE: Periods = frozenset()


class RulesInForce(Hashable, Protocol):
    """What the translation needs of a rulebook."""

    schema: Schema
    provisions: Mapping[str, Any]
    everything: Sequence[Version]

    def names(self) -> Iterable[str]: ...

    def version(self, name: str) -> Version: ...

    def as_written(self, name: str) -> Definition | None: ...

    @property
    def cycle(self) -> Callable[[str], frozenset[str]]: ...


class Guess(NamedTuple):
    """That `name` continues `former` or, with no `former`, that it only names part of a formula."""

    name: str
    former: str


def translated(own: Definition, book: RulesInForce, summed: Periods = _NONE) -> Definition:
    """With `summed`, a sum over those periods adds its value, so that a part left out counts as zero."""
    own, tests = evolve(own, is_format_1=True), _ImpliedTests(own, book)
    if not earlier_reads(own):
        return own
    guard = own.guard and tests.added(own.guard, _NONE)
    return evolve(own, guard=guard, body=tests.added(own.body, summed))


@lru_cache(maxsize=2048)
def in_place(book: RulesInForce, name: str, *, is_term: bool) -> Definition:
    """A named part, to be read as if it were written in the formula that looks back."""
    own = _written(book, name)
    return translated(as_earlier(own), book, frozenset([own_period(own)] if is_term else []))


@lru_cache(maxsize=2048)
def anything_left(book: RulesInForce, name: str, asks: Asks) -> Expression | None:
    """The test that anything is left of a named part."""
    own = _written(book, name)
    periods = frozenset([own_period(own)])
    return _ImpliedTests(own, book).left_of(_varying_part(own.body, periods, is_summed=True), asks, periods)


def without_tests(formula_text: str) -> str:
    """A formula as format 1 had it, so that a draft made against those words is not stale."""
    return re.sub(r" (where|and) \w+\([\w, ]*\) exists\b", "", one_line(formula_text))


class _ImpliedTests:
    """A period counts only if something is left of its term. Within a sum, an absent amount adds nothing."""

    def __init__(self, own: Definition, book: RulesInForce) -> None:
        self.book = book
        self.said = {call.name for call in reads(own).calls if call.asks is Asks.EXISTS}

    def added(self, node: Expression, summed: Periods, tested: Collection[int] = ()) -> Expression:
        """`tested` holds the start of each call that the `where` around it has tested."""
        if isinstance(node, tree.Aggregate):
            return self._aggregate(node, summed)
        parts = _added_parts(node)
        new: Expression = with_children(
            node, lambda x: self.added(x, summed if x in parts else _NONE, tested)
        )
        if (
            not isinstance(new, Call)
            or new.type.kind is not Kind.NUMBER
            or new.name in self.book.schema.facts
        ):
            return new
        if not variables_in(new.period) & summed:
            return new
        term, start = evolve(new, is_term=True), new.span[0]
        if start in tested or not (test := self.left_of(term, Asks.EXISTS, summed)):
            return term
        zero = tree.Literal((start, start), Fraction(0), type=new.type)
        return tree.Choice(new.span, test, evolve(term, local=None), zero, type=new.type, local=new.local)

    def _aggregate(self, node: tree.Aggregate, summed: Periods) -> Expression:
        binding, name = node.binding, node.binding.variable.text
        earlier = frozenset([name]) if binding.looks_back else _NONE
        if not node.traits.is_additive:
            summed = _NONE
        elif earlier or variables_in(binding.within) & summed:
            summed |= {name}
        periods, conditions = summed | earlier, conjuncts(node.where)
        first_few = conditions.pop() if conditions and _is_first_few(conditions[-1]) else None
        is_count = not variables_in(node.body) & periods
        ranks = reads(first_few).of(tree.Aggregate)[:1]
        keys = (renamed(rank.body, rank.binding.variable.text, name) for rank in ranks)
        terms = [_varying_part(node.body, periods, is_summed=bool(summed))]
        terms += [_varying_part(key, periods, is_summed=False) for key in keys]
        exist = joined(Connective.AND, *(self.left_of(term, Asks.EXISTS, periods) for term in terms))
        tested = {each.span[0] for each in conjuncts(exist) if isinstance(each, Call)}
        new: tree.Aggregate = with_children(
            node, lambda x: self.added(x, summed, tested) if x is node.body else self.added(x, _NONE)
        )
        tests: list[Expression | None] = []
        # Bounds on the dates stay first, where they narrow the range.
        while conditions and not (reads(conditions[0]).calls or reads(conditions[0]).tables):
            tests.append(conditions.pop(0))
        terms += conditions if is_count else []
        tests += [self.left_of(term, Asks.IN_FORCE, earlier) for term in terms]
        for each in conditions:
            test = self.left_of(each, Asks.EXISTS, periods)
            if is_count or set(reads(test).called) <= set(reads(exist).called):
                tests.append(test)
            tests.append(self.added(each, _NONE))
        where = joined(Connective.AND, *tests, exist)
        if where is None or len(conjuncts(where)) + len(ranks) == len(conjuncts(node.where)):
            return new
        if isinstance(last := conjuncts(new.where)[-1] if ranks else None, tree.Operation):
            rank, count = last.arguments
            assert isinstance(rank, tree.Aggregate)
            rank = evolve(rank, where=renamed(where, name, rank.binding.variable.text))
            where = joined(Connective.AND, where, evolve(last, arguments=(rank, count)))
        return evolve(new, where=where)

    def left_of(
        self, node: Expression, asks: Asks, periods: Periods, at: Expression | None = None
    ) -> Expression | None:
        """The test that anything is left of a term, or None if something always is.

        A `where` is tested only for a call that is sure to be made. `at` is the period whose rules decide.
        """
        if not variables_in(node) & periods:
            return None
        is_product = getattr(node, "operator", None) in (Operator.TIMES, Operator.DIVIDE, Connective.AND)
        parts = [x for x in node.children if variables_in(x) & periods]
        if not is_product:
            parts = list(_added_parts(node)) or parts
        if isinstance(node, Call) and node.period is not None:
            return self._test(node, asks, periods, at)
        if isinstance(node, tree.Choice | tree.Logical | tree.Aggregate) and asks is Asks.EXISTS:
            return None
        if isinstance(node, tree.Aggregate):
            return self._left_of_aggregate(node, periods, at)
        if isinstance(node, tree.Choice):
            parts = [part for part in parts if not tree.is_zero(part)]
            parts = parts if variables_in(*parts) & periods else [node.condition]
        tests = [self.left_of(part, asks, periods, at) for part in parts]
        if is_product:
            return joined(Connective.AND, *tests)
        return joined(Connective.OR, *tests) if all(tests) else None

    def _left_of_aggregate(
        self, node: tree.Aggregate, periods: Periods, at: Expression | None
    ) -> Expression | None:
        binding = node.binding
        if is_finer := bool(variables_in(binding.within) & periods):
            periods |= {binding.variable.text}
            at = at or (binding.within if binding.looks_back else None)
        term = node.body if node.where is None or variables_in(node.body) & periods else node.where
        test = self.left_of(term, Asks.IN_FORCE, periods, at)
        if test is None or at or not is_finer:
            return test
        yes = tree.Literal(node.span, True, type=BOOLEAN)
        return tree.Aggregate(test.span, Aggregation.ANY, binding, yes, test, type=BOOLEAN)

    def _test(self, call: Call, asks: Asks, periods: Periods, at: Expression | None) -> Expression | None:
        period, start = call.period, call.span[0]
        own = [each for each in reads(period).of(tree.Variable) if each.name in periods]
        if not period or not own or call.name in self.said or not _may_fail(self.book, call.name, asks):
            return None
        arguments = call.arguments
        if asks is Asks.IN_FORCE:
            at = at or (period if variables_in(period) <= periods else own[0])
            arguments = (period_at_start(at, period.type),)
        return Call((start, start + len(call.name)), arguments, call.name, asks, is_term=True, type=BOOLEAN)


def _is_first_few(test: Expression) -> bool:
    return isinstance(test, tree.Operation) and test.role is tree.Role.FIRST_FEW


def _varying_part(term: Expression, periods: Periods, *, is_summed: bool) -> Expression:
    """Just `x(k)` of `x(k) - 5`, as the period counts only if that exists. But a sum would keep the 5."""
    while isinstance(term, tree.Operation):
        varying = [each for each in term.arguments if variables_in(each) & periods]
        if len(varying) != 1 or (is_summed and term.operator in (Operator.PLUS, Operator.MINUS)):
            break
        is_summed = is_summed and varying[0] in _added_parts(term)
        term = varying[0]
    return term


def _added_parts(node: Expression) -> tuple[Expression, ...]:
    """The children that a value is in proportion to, so that one which is left out counts as zero."""
    if isinstance(node, tree.Choice):
        return node.then, node.otherwise
    if isinstance(node, tree.Aggregate) and node.traits.is_additive:
        return (node.body,)
    if isinstance(node, tree.Operation):
        if node.operator in (Operator.PLUS, Operator.MINUS, Operator.NEGATE, Operator.TIMES):
            return node.arguments
        if node.operator is Operator.DIVIDE:
            return node.arguments[:1]
    return ()


@lru_cache(maxsize=2048)
def _may_fail(book: RulesInForce, name: str, asks: Asks) -> bool:
    """Whether any version of the rules could answer no. A fact is never skipped."""
    writers = [each for each in book.everything if name in _names(each)]
    if not writers or name in book.schema.facts:
        return False
    others = (each for each in book.everything if each not in writers)
    if writers[0].amendment != BASE or any(v.displaces(each.clause) for v in others for each in writers):
        return True
    if asks is Asks.IN_FORCE:
        return False
    for formula in (formula for each in writers for formula in each.formulas if formula.name == name):
        with suppress(WemrulesError):
            if parsed(formula).guard:
                return True
    inner = reads(book.as_written(name)).called if names_a_part(book, name) else ()
    # Parts that use one another in a circle are refused later.
    return any(names_a_part(book, each) or _may_fail(book, each, asks) for each in inner)


def names_a_part(book: RulesInForce, name: str) -> bool:
    """Whether a number is a name for part of a formula, and not an amount in its own right."""
    own = book.as_written(name)
    if own is None or own.type.kind is not Kind.NUMBER or reads(own.body).is_supplied:
        return False
    if _is_chief(book, name) and not (own.takes_quantity or _is_alias(own)):
        return False
    # Within a carry, it must do no more than pass on another amount for its own period.
    added = closure([own.body], _added_parts)
    passed = (call for call in reads(own).calls if call.name in book.cycle(name))
    return all(call in added and is_for_own_period(call, own) for call in passed)


def is_backdated(name: str, now: RulesInForce, then: RulesInForce, *, is_read: bool) -> bool:
    """Whether a formula that `then` lacks serves for its periods. A yes/no that `is_read` there does."""
    own = _written(now, name)

    def new_calls(caller: str) -> list[str]:
        return _lost(reads(now.as_written(caller)).called, then)

    if name in closure(new_calls(name), new_calls):
        return False
    is_test = is_read and own.type.kind is not Kind.NUMBER
    if is_test or not _is_chief(now, name) or _is_surely_a_part(own, now, then):
        return True
    # The provision may still have its old amount, further down.
    version = now.version(name)
    before = _wording_then(version, now, then)
    return bool(before and before.formulas and before.formulas[0].name in _names(version))


def _is_surely_a_part(own: Definition, now: RulesInForce, then: RulesInForce) -> bool:
    if own.takes_quantity or _is_alias(own) or _was_written_out(own, now, then):
        return True
    return not _is_chief(now, own.name) and any(
        call.type == own.type and call.name in then.names() and own.name in now.cycle(call.name)
        for call in reads(own).calls
    )


def _was_written_out(own: Definition, now: RulesInForce, then: RulesInForce) -> bool:
    """Whether a formula that now uses it had its very words in its place."""
    if sum(not isinstance(node, tree.Variable) for node in reads(own.body).nodes) <= 1:
        return False
    parts, words = reads(*map(then.as_written, _users(now, [own.name]))).nodes, wording(own.body)
    return any(part.type == own.body.type and wording(part) == words for part in parts)


def former_name(name: str, now: RulesInForce, then: RulesInForce) -> str:
    """What `then` called an amount that a format 1 file seems to have renamed, or nothing."""
    own, version = now.as_written(name), now.version(name)
    if own is None or own.period_position is None:
        return ""
    aliases = [old for old in _like(own, then, _users(now, [name])) if _passes_on(now, old, name)]
    before = _wording_then(version, now, then)
    gone = _like(own, then, _lost(_names(before), now)) if before else []
    if not (change := _latest_change(version, before)) or change.formulas[0].format != 1:
        return ""
    if aliases and now.cycle(name):
        return aliases[0]
    if before and gone and _is_chief(now, name) and gone[0] == before.formulas[0].name:
        return gone[0]
    fresh = _like(own, now, _lost(_names(version), then))
    return gone[0] if len(gone) == len(fresh) == 1 and now.cycle(name) else ""


def guess_behind(name: str, former: str, now: RulesInForce, then: RulesInForce) -> Guess | None:
    """None where the files leave no doubt, as when nothing but the name has changed."""
    own = _written(now, name)
    if not former:
        return None if _is_surely_a_part(own, now, then) else Guess(name, "")
    old = [wording(part, {former: name}) for part in _written(then, former).parts]
    if old == list(map(wording, own.parts)) or _passes_on(now, former, name):
        return None
    # Once a renaming expires, the name that returns is the former one.
    renaming = _latest_change(now.version(name), then.version(former))
    return Guess(former, name) if renaming is then.version(former) else Guess(name, former)


def _latest_change(*versions: Version | None) -> Version | None:
    changes = (each for each in versions if each and each.amendment != BASE and each.formulas)
    return max(changes, key=legal_order, default=None)


def forgotten(name: str, now: RulesInForce, then: RulesInForce) -> str:
    """An amount that looked back under `then`, and whose count is lost if this formula skips a period."""
    own, cycle = now.as_written(name), now.cycle(name)
    if own is None:
        return ""
    numbers = _earlier_numbers(_written(now, each) for each in cycle or [name])
    kept = [each if each in then.names() else former_name(each, now, then) for each in numbers]
    before = then.as_written(name)
    if before and (gone := [each for each in _lost(_earlier_numbers([before]), now) if each not in kept]):
        return gone[0]
    if any(kept):
        return ""
    if before and earlier_reads(before):
        return name
    ended = [*_lost(then.names(), now), *_users(now, cycle)] if cycle else []
    suspects = (*sorted(cycle), *(each for each in _like(own, then, ended) if not now.cycle(each)))
    return next(filter(then.cycle, suspects), "")


def _earlier_numbers(definitions: Iterable[Definition]) -> list[str]:
    found = (read for own in definitions for read in earlier_reads(own))
    return sorted({read.name for read in found if isinstance(read, Call) and read.type.kind is Kind.NUMBER})


def _written(book: RulesInForce, name: str) -> Definition:
    own = book.as_written(name)
    assert own is not None
    return own


def _wording_then(version: Version, now: RulesInForce, then: RulesInForce) -> Version | None:
    """That of the same provision under `then`, whatever its number was."""
    trail = set(now.provisions[version.clause].trail) if version.clause in now.provisions else set()
    same = (each for each in then.provisions.values() if each.in_force and trail.intersection(each.trail))
    return next((each.wording for each in same), None)


def _names(version: Version) -> list[str]:
    return [formula.name for formula in version.formulas]


def _users(book: RulesInForce, names: Collection[str]) -> Iterator[str]:
    """The definitions that may use one of these, found without checking every formula."""
    return (user for user in book.names() if any(name in book.version(user).formula_text for name in names))


def _lost(names: Iterable[str], book: RulesInForce) -> list[str]:
    return [name for name in names if name not in book.names()]


def _like(own: Definition, book: RulesInForce, names: Iterable[str]) -> list[str]:
    """Those of the names that the book defines with the same parameters and unit."""
    return [name for name in names if (other := book.as_written(name)) and other.signature == own.signature]


def _passes_on(book: RulesInForce, old: str, new: str) -> bool:
    """Whether the old name is now just another name for the new."""
    own = book.as_written(old)
    if own is None or not isinstance(own.body, Call) or own.body.name != new:
        return False
    given = [each.name if isinstance(each, tree.Variable) else "" for each in own.body.arguments]
    return given == [parameter.name for parameter in own.parameters]


def _is_chief(book: RulesInForce, name: str) -> bool:
    """A provision's first formula is its amount."""
    return book.version(name).formulas[0].name == name


def _is_alias(own: Definition) -> bool:
    return own.guard is None and isinstance(own.body, Call) and is_for_own_period(own.body, own)
