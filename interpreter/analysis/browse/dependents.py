"""Which amounts does a change of wording reach, and which of them hold which?"""

import re
from collections.abc import Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import assert_never

from attrs import evolve, frozen

from ...language import tree
from ...language.constructs import Operator
from ...language.formula import one_line
from ...language.reads import closure, reads
from ...language.tree import Definition, Expression
from ...timeline.model import Version, clause_order
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import Timeline

INSERTED, REPEALED, CHANGED, DOWNSTREAM = "inserted", "repealed", "changed", "downstream"


@frozen
class Reached:
    """A formula that an amendment changes, or that uses one.

    `definition` is None if it cannot be read. `uses` are the other such formulas that it calls, and `holds`
    those of them whose value is a part of its own: without the amendment, and with it. `inner` are the
    `uses` that are not just about earlier periods: a cap looks back at its amount, but lies within it.
    `signs` pairs each part with 1 if it is added, and with -1 if it is taken away.
    """

    name: str
    version: Version
    how: str
    definition: Definition | None
    uses: frozenset[str]
    holds: tuple[frozenset[str], frozenset[str]]
    inner: frozenset[str]
    signs: frozenset[tuple[str, int]]


def downstream(before: Timeline, after: Timeline) -> list[Reached]:
    """Innermost first. Wording that is restated as it was changes nothing."""
    instants = sorted({before.era_span(0)[0], *before.boundaries, *after.boundaries})
    found: dict[str, Reached] = {}
    for instant in instants:
        for each in _between(before.book_at(instant), after.book_at(instant)):
            if (earlier := found.get(each.name)) is not None:
                how = each.how if earlier.how == DOWNSTREAM else earlier.how
                each = evolve(
                    each,
                    how=how,
                    uses=earlier.uses | each.uses,
                    holds=(earlier.holds[0] | each.holds[0], earlier.holds[1] | each.holds[1]),
                    inner=earlier.inner | each.inner,
                    signs=earlier.signs | each.signs,
                )
            found[each.name] = each
    depths = _depths({name: each.inner for name, each in found.items()})
    return sorted(found.values(), key=lambda each: (depths[each.name], clause_order(each.version.clause)))


def _depths(uses: Mapping[str, frozenset[str]]) -> dict[str, int]:
    """One version may use a formula that uses it in another, so such a circle is cut."""
    graph, depths = {name: sorted(used) for name, used in sorted(uses.items())}, dict[str, int]()
    while True:
        try:
            order = list(TopologicalSorter(graph).static_order())
            break
        except CycleError as error:
            used, user = error.args[1][:2]
            graph[user].remove(used)
    for name in order:
        depths[name] = max((depths[used] + 1 for used in graph[name]), default=0)
    return depths


def _between(old: Rulebook, new: Rulebook) -> Iterator[Reached]:
    was, now = _texts(old), _texts(new)
    how = {
        name: INSERTED if name not in was else REPEALED if name not in now else CHANGED
        for name in (*now, *was)
        if was.get(name) != now.get(name)
    }
    if not how:
        return
    # Only the formulas that mention a name are parsed to see whether they use it.
    mentions: dict[str, set[str]] = {}
    for name, words in (*was.items(), *now.items()):
        for word in words:
            mentions.setdefault(word, set()).add(name)

    def users(name: str) -> Iterator[str]:
        for user in sorted(mentions.get(name, ())):
            if name in reads(*_definitions(user, old, new)).called:
                yield user

    reached = closure(how, users)
    for name in reached:
        definitions, others = _definitions(name, old, new), frozenset(reached) - {name}
        held_before, held_after = (
            others & {part for each in _definitions(name, book) for part, _ in _parts(each.body, each)}
            for book in (old, new)
        )
        yield Reached(
            name,
            (new if name in now else old).version(name),
            how.get(name, DOWNSTREAM),
            definitions[-1] if definitions else None,
            others.intersection(reads(*definitions).called),
            (held_before, held_after),
            others & {used for each in definitions for used in _present_uses(*each.parts)},
            frozenset(part for each in definitions for part in _parts(each.body, each)),
        )


def _texts(book: Rulebook) -> dict[str, Sequence[str]]:
    return {
        name: re.findall(r"\w+|\S", one_line(formula.text))
        for name in book.names()
        for formula in book.version(name).formulas
        if formula.name == name
    }


def _definitions(name: str, *books: Rulebook) -> list[Definition]:
    return [found for book in books if (found := book.checked(name)) is not None]


def _is_of_the_past(node: Expression) -> bool:
    if isinstance(node, tree.Aggregate):
        window = node.binding.window
        return node.binding.same is not None or (window is not None and not window.includes_own)
    return isinstance(node, tree.Call) and reads(node).has_previous


def _present_uses(*nodes: Expression) -> Iterator[str]:
    for node in (node for node in nodes if not _is_of_the_past(node)):
        if isinstance(node, tree.Call):
            yield node.name
        yield from _present_uses(*node.children)


def _parts(node: Expression, whole: Definition, sign: int = 1) -> Iterator[tuple[str, int]]:
    """The amounts, in the unit of the whole, that are added into it, scaled or capped, not merely tested."""
    if node.type != whole.type or _is_of_the_past(node):
        return
    match node:
        case tree.Call():
            yield node.name, sign
        case tree.Operation(operator=Operator.MINUS | Operator.NEGATE):
            for child in node.arguments:
                yield from _parts(child, whole, -sign if child is node.arguments[-1] else sign)
        case tree.Choice() | tree.Operation() | tree.Aggregate():
            for child in node.children:
                yield from _parts(child, whole, sign)
        case (
            tree.Literal()
            | tree.Variable()
            | tree.Supplied()
            | tree.Fact()
            | tree.HasRow()
            | tree.IsGiven()
            | tree.Related()
            | tree.Logical()
        ):
            pass
        case _:
            assert_never(node)
