"""Averages, medians, ranks and shares, written out over the members of a small world."""

import operator
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple

from . import terms
from .operators import greatest, least
from .symbolic_facts import World
from .symbolic_value import Worked
from .terms import Term, all_of, any_of, applied, chosen, compared, implies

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


def weighted(member: Member) -> Term:
    return member.value if member.times == 1 else member.times * member.value


def _count(members: Sequence[Member], tests: Iterable[Term] | None = None) -> Term:
    pairs = zip(members, [True] * len(members) if tests is None else tests, strict=True)
    return total((all_of(each.counts, test), Fraction(each.times)) for each, test in pairs)


def average(members: Sequence[Member], world: World) -> Term:
    whole, count = total((each.counts, weighted(each)) for each in members), greatest(_count(members), _ONE)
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
    at_most = [_count(members, (compared(x.value, "<=", each.value) for x in members)) for each in members]
    for sign in (">=", ">"):
        best: Term = _ZERO
        found: Term = False
        for each, count in zip(members, at_most, strict=True):
            fits = all_of(each.counts, compared(count, sign, half))
            best = chosen(fits, chosen(found, least(best, each.value), each.value), best)
            found = any_of(found, fits)
        middles.append(best)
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
    ahead = (
        any_of(
            compared(each.value, better, key),
            all_of(compared(each.value, "is", key), compared(code, "<", member)),
        )
        for code, each in members.items()
    )
    return Worked(applied(operator.add, _count(list(members.values()), ahead), _ONE), among)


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
