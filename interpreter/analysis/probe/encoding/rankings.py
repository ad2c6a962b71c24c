"""Averages, medians, ranks and shares, written out over the members of a small world."""

import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple

from . import terms
from .operators import greatest, least
from .symbolic_facts import World
from .symbolic_value import Worked
from .terms import Term, all_of, any_of, applied, between, chosen, compared, implies

_ZERO, _ONE = Fraction(0), Fraction(1)
# Each member is compared with every other, so the terms grow as the square of this.
MOST_COMPARED = 50


class Member(NamedTuple):
    """It stands for so many `times` the same member, which has this `value` where it `counts`."""

    times: int
    counts: Term
    value: Term
    ok: Term
    size: Term = _ZERO


def total(parts: Iterable[tuple[Term, Term]]) -> Term:
    """The sum of the values whose conditions hold."""
    listed = [chosen(counts, value, _ZERO) for counts, value in parts]
    return reduce(partial(applied, operator.add), listed or [_ZERO])


def best(better: Callable[[Term, Term], Term], parts: Iterable[tuple[Term, Term]], otherwise: Term) -> Term:
    """The best of the values whose conditions hold, or `otherwise` if none does."""
    result = otherwise
    found: Term = False
    for counts, value in parts:
        result = chosen(counts, chosen(found, better(result, value), value), result)
        found = any_of(found, counts)
    return result


def member_sum(members: Sequence[Member]) -> Term:
    return total(
        (each.counts, each.value if each.times == 1 else each.times * each.value) for each in members
    )


def _count(members: Sequence[Member], at_most: Term = None) -> Term:
    """How many members count. With `at_most`, only those whose value is no more than that."""
    return total(
        (all_of(each.counts, between(None, each.value, at_most)), Fraction(each.times)) for each in members
    )


def average(members: Sequence[Member], world: World) -> Term:
    whole, count = member_sum(members), greatest(_count(members), _ONE)
    most = sum(each.times for each in members)
    if not terms.is_unknown(count) or most > MOST_COMPARED:
        world.multiplies(count)
        return applied(operator.truediv, whole, count)
    # One case for each count keeps the arithmetic linear.
    return total((compared(count, "is", Fraction(n)), whole / n) for n in range(1, most + 1))


def median(members: Sequence[Member]) -> Term:
    """The lower middle is the least value with half the members at or below it; the upper, with more."""
    require_few(len(members), "median")
    half, middles = _count(members) / 2, []
    ranked = [(each, _count(members, at_most=each.value)) for each in members]
    for sign in (">=", ">"):
        fitting = ((all_of(each.counts, compared(count, sign, half)), each.value) for each, count in ranked)
        middles.append(best(least, fitting, _ZERO))
    return applied(operator.add, *middles) / 2


def require_few(count: int, word: str) -> None:
    if count > MOST_COMPARED:
        raise terms.Undecided(
            f"`{word} of` puts {count:,} members in order, and the solver takes at most {MOST_COMPARED}"
        )


def _own(members: dict[int, Member], member: Term) -> tuple[Term, Term, Term]:
    """Whether the member is among those that count, and its key and size."""
    among: Term = False
    key, size = next(iter(members.values())).value, _ZERO
    for code, each in members.items():
        is_it = compared(member, "is", code)
        among = any_of(among, all_of(is_it, each.counts))
        key, size = chosen(is_it, each.value, key), chosen(is_it, each.size, size)
    return among, key, size


def rank(members: dict[int, Member], member: Term, better: str) -> Worked:
    among, key, _ = _own(members, member)
    ahead = []
    for code, each in members.items():
        wins_tie = all_of(compared(each.value, "is", key), compared(code, "<", member))
        ahead.append((all_of(each.counts, any_of(compared(each.value, better, key), wins_tie)), _ONE))
    return Worked(applied(operator.add, total(ahead), _ONE), among)


def share(members: dict[int, Member], member: Term, better: str, quantity: Term, world: World) -> Worked:
    among, key, size = _own(members, member)
    ahead, tied = (
        total((all_of(each.counts, compared(each.value, sign, key)), each.size) for each in members.values())
        for sign in (better, "is")
    )
    taken = least(greatest(applied(operator.sub, quantity, ahead), _ZERO), tied)
    ok = all_of(among, *(implies(each.counts, compared(each.size, ">=", _ZERO)) for each in members.values()))
    undivided = any_of(compared(tied, "is", size), compared(tied, "is", _ZERO))
    if undivided is True:
        return Worked(taken, ok)
    world.multiplies(tied)
    world.multiplies(taken, size)
    return Worked(chosen(undivided, taken, applied(lambda a, b, c: a * b / c, taken, size, tied)), ok)
