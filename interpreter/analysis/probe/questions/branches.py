"""Follows the conditions under which each part of one definition is worked."""

from collections.abc import Container, Iterator
from fractions import Fraction
from typing import assert_never

from attrs import evolve

from ....language import tree
from ....language.constructs import DIVIDING
from ....language.formula import Span
from ....language.reads import reads
from ....language.tree import Expression
from ..encoding.symbolic_value import SymbolicSetting
from ..encoding.terms import Term, all_of, compared, negated
from ..encoding.translation import Translator
from ..search.search import Search
from ..search.search_space import ProbedVersion, Stage
from ..search.shrink import Witness

Reach = tuple[Expression, SymbolicSetting, Term]


def dead_branches(search: Search, unsteady: Container[str]) -> dict[Span, str]:
    """The outermost branches that are proved unreachable, each with its keyword.

    Raises `Undecided` unless it gets to the end, since a later use of a local name may reach any of them.
    """
    (side,), dead = search.ground.sides, dict[Span, str]()
    choices = reads(search.ground.own).of(tree.Choice)
    if not choices:
        return {}
    words = {c.then: "row" if c.row else "then" for c in choices}
    words |= {c.otherwise: "otherwise" if c.row else "else" for c in choices if _has_own_else(c)}
    live: set[Span] = set()
    for node, _, path in _paths(search, side, unsteady):
        is_inside = any(start <= node.written[0] and node.written[1] <= end for start, end in dead)
        if node in words and (node.written in dead or not is_inside):
            if search.disproves(path):
                dead[node.written] = words[node]
            else:
                live.add(node.written)
    # What a local name stands for is worked wherever the name is used, and one use that reaches it is enough.
    return {span: word for span, word in dead.items() if span not in live}


def _has_own_else(choice: tree.Choice) -> bool:
    return choice.row is None or (choice.row.is_last and not tree.is_no_row(choice.otherwise))


def zero_divisor(search: Search, span: Span) -> str | None:
    """None unless the division there was seen to be by zero. Otherwise words on how usual such facts are.

    Raises `Undecided` if the solver gives up.
    """
    (side,) = search.ground.sides
    divisions = reads(search.ground.own).of(tree.Operation)
    division = next(node for node in divisions if node.span == span and node.operator in DIVIDING)
    if isinstance(divisor := division.arguments[-1], tree.Literal) and divisor.value:
        return None
    lenient = evolve(side, forgiven=division)
    setting, path = next((s, path) for node, s, path in _paths(search, side, ()) if node is division)
    value = search.stage().translator(side).value(divisor, setting)
    if search.disproves(all_of(path, value.ok, compared(value.value, "is", Fraction(0)))):
        return None

    def stops_there(stage: Stage) -> Term:
        return all_of(negated(stage.outcome(side).ok), stage.outcome(lenient).ok)

    # The facts are never shown, so they are tidied only if the evaluator will not take them as they are.
    for is_rough in (True, False):
        found = search.find(stops_there, [side], is_quick=True, is_rough=is_rough)
        if not isinstance(found, Witness):
            break
        if (words := _confirmed(found, side)) is not None:
            return words
    return None


def _confirmed(witness: Witness, side: ProbedVersion) -> str | None:
    # Settling facts needs NumPy and the readers, which a check that finds no such facts can do without.
    from ..scenarios.scenarios import replayed

    with replayed(witness) as replay:
        if not replay.divides_by_zero(side):
            return None
    return (
        f", though only with {' and '.join(replay.unusual)} outside its usual range" if replay.unusual else ""
    )


def _paths(search: Search, side: ProbedVersion, unsteady: Container[str]) -> Iterator[Reach]:
    stage, own = search.stage(), search.ground.own
    translator, setting = stage.translator(side), SymbolicSetting.entering(side.book, own, stage.subject)
    translator.unsteady = unsteady
    exists = translator.exists(setting)
    for part in own.parts:
        yield from _within(translator, part, setting, exists if part is own.body else True)


def _within(
    translator: Translator, node: Expression, setting: SymbolicSetting, path: Term
) -> Iterator[Reach]:
    """Every node, with what must hold for it to be worked. A sum's term is taken for any one member."""

    def given(test: Expression, result: bool, where: SymbolicSetting = setting) -> Term:
        value, ok = translator.value(test, where)
        return all_of(path, ok, value if result else negated(value))

    yield node, setting, path
    parts: list[Reach] = [(child, setting, path) for child in node.children]
    match node:
        case tree.Choice():
            parts[1:] = [
                (part, setting, given(node.condition, part is node.then)) for part in node.children[1:]
            ]
        case tree.Logical():
            parts[1] = node.right, setting, given(node.left, node.goes_on_if)
        case tree.Aggregate():
            member = translator.world.unknown(
                ("one of", translator.world.number(node)), (), node.binding.type
            )
            inner = setting.binding(node, member)
            parts = parts[: len(node.outer_parts)]
            counted = given(node.where, True, inner) if node.where else path
            parts += [(part, inner, path if part is node.where else counted) for part in node.inner_parts]
        case (
            tree.Literal()
            | tree.Variable()
            | tree.Supplied()
            | tree.Call()
            | tree.Operation()
            | tree.Fact()
            | tree.HasRow()
            | tree.IsGiven()
            | tree.Related()
        ):
            pass
        case _:
            assert_never(node)
    for part in parts:
        yield from _within(translator, *part)
