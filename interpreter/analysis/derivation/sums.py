"""The arithmetic behind a value, and which of the amounts in a sum made it and which came to nothing."""

from collections.abc import Iterator
from fractions import Fraction

from ...evaluate.tracing.tracer import Derivation, Trace
from ...language import tree
from ...language.constructs import Operator
from ...language.diagnostics import counted
from ...language.types import Kind
from .reasons import name_of
from .sentences import Sentences
from .working import applied_part, as_written

# An operand of `a + b - c`, with its sign.
Signed = tuple[str, Trace]
# An amount within a sum, and 1 if it is added or -1 if it is taken off.
Addend = tuple[int, Derivation]


def is_sum(trace: Trace) -> bool:
    node = trace.node
    is_operation = isinstance(node, tree.Operation) and node.operator in (Operator.PLUS, Operator.MINUS)
    return is_operation and all(isinstance(part.value, Fraction) for part in trace.parts)


def operands(trace: Trace) -> tuple[list[Signed], list[Trace]]:
    """Those to show, and those to fold away: the amounts that came to nothing, beside one that did not."""
    every = list(_signed(trace))
    if not any(each.value for _, each in every):
        return every, []
    folded = [each for _, each in every if _is_worked(each) and each.value == 0]
    return [(sign, each) for sign, each in every if each not in folded], folded


def _signed(trace: Trace) -> Iterator[Signed]:
    assert isinstance(trace.node, tree.Operation)
    left, right = trace.parts
    yield from _signed(left) if is_sum(left) and not left.node.local else [("+", left)]
    yield str(trace.node.operator), right


def _is_worked(trace: Trace) -> bool:
    """An input is never folded away."""
    derivation = as_written(trace).derivation
    return derivation is not None and derivation.supplied is None and not trace.node.local


def how_reached(trace: Trace, words: Sentences) -> str:
    """Such as "7 MWh × $400/MWh", or "" if the value is only passed on."""
    applied = applied_part(trace)
    node = applied.node
    if trace.value is None or node.type.kind is Kind.BOOLEAN or (applied is not trace and node.local):
        return ""
    if isinstance(node, tree.Aggregate):
        count = sum(term.body is not None for term in applied.terms) + applied.untraced[0]
        members = counted(count, words.context.schema.key_of(node.binding.type).replace("_", " "))
        is_count = isinstance(node.body, tree.Literal)
        is_said = count > 1 and not is_count and (node.traits.is_additive or node.traits.is_one_term)
        return f"the {node.operator} over {members}" if is_said else ""
    if isinstance(node, tree.Operation) and node.operator is Operator.NEGATE:
        size = _operand(applied.parts[0], words, inside=False)
        return "" if isinstance(applied.parts[0].node, tree.Literal) else f"{size} with its sign reversed"
    if not is_sum(applied):
        return "" if isinstance(node, tree.Literal) else words.arithmetic(applied)
    kept, _ = operands(applied)
    is_passed_on = len(kept) == 1 and kept[0][0] == "+" and name_of(kept[0][1])
    if is_passed_on or not any(each.value for _, each in kept):
        return ""
    text = " ".join(f"{sign} {_operand(each, words, inside=True)}" for sign, each in kept)
    return text.removeprefix("+ ") if kept[0][0] == "+" else f"0 {text}"


def _operand(trace: Trace, words: Sentences, *, inside: bool) -> str:
    """A sum needs brackets even if it is the branch of an `if`, or is in another unit."""
    text, part = words.arithmetic(trace, inside=inside, is_operand=True), as_written(trace)
    applied = applied_part(part)
    is_opened_sum = is_sum(applied) and not part.node.local and not applied.node.local
    return f"({text})" if is_opened_sum or (inside and text.startswith("-")) else text


def addends(derivation: Derivation, sign: int = 1) -> list[Addend]:
    """The innermost amounts that add up to a value, apart from those that are zero or were not traced."""
    inner = _named_parts(derivation.body, sign) if derivation.body else None
    return inner or [(sign, derivation)]


def _named_parts(trace: Trace, sign: int) -> list[Addend] | None:
    """None if some of the value is in no amount of its own."""
    node = trace.node
    if not trace.value:
        return []
    if trace.derivation is not None:
        return addends(trace.derivation, sign)
    if isinstance(node, tree.Choice):
        return _named_parts(trace.parts[-1], sign)
    if is_sum(trace):
        parts = [(-sign if written == "-" else sign, each) for written, each in _signed(trace)]
    elif isinstance(node, tree.Aggregate) and node.traits.is_additive:
        parts = [(sign, term.body) for term in trace.terms if term.body]
    else:
        return None
    found = [_named_parts(each, own) for own, each in parts]
    return None if None in found else [each for some in found for each in some or ()]
