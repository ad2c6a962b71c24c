"""Arithmetic, conditions and reasons in words that need no knowledge of the formula language."""

import re
from collections.abc import Iterator, Sequence

from ...evaluate.tracing.tracer import Trace
from ...language import tree
from ...language.constructs import EQUALITIES, Aggregation, Comparator, Operator
from ...language.diagnostics import in_words
from ...language.numbers import respelt
from ...language.types import MOMENTS, Kind
from .reasons import Reasons, fact_name, name_of
from .working import applied_part, as_written, for_reading

# What each comparison says when it does not hold, and when it does.
_OF_SIZES = {
    Comparator.LESS: ("not less than", "less than"),
    Comparator.AT_MOST: ("more than", "no more than"),
    Comparator.MORE: ("not more than", "more than"),
    Comparator.AT_LEAST: ("less than", "at least"),
}
_OF_TIMES = {
    Comparator.LESS: ("not before", "before"),
    Comparator.AT_MOST: ("after", "no later than"),
    Comparator.NO_LATER_THAN: ("after", "no later than"),
    Comparator.MORE: ("not after", "after"),
    Comparator.AT_LEAST: ("before", "no earlier than"),
}
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
# Any other first word is a name, which keeps its spelling.
_OPENINGS = ("it", "of", "one", "the", "there", "this")
_ONE_NAME = re.compile(r"`(\w+)\([\w, ]*\)`")


def deciding(trace: Trace) -> Sequence[Trace]:
    """The parts that a value rests on. Of `a and b`, only b matters if b is no."""
    node = trace.node
    if isinstance(node, tree.Logical) and trace.value is not None and trace.value != node.goes_on_if:
        return trace.parts[-1:]
    return trace.parts


class Sentences(Reasons):
    """Says why only where the steps below do not show it: for a comparison, or where nothing results."""

    _whole: Trace | None = None

    def notes(self, trace: Trace) -> Iterator[str]:
        self._whole = applied_part(trace)
        reasons = list(self.of(trace))
        if trace.node.type.kind is Kind.BOOLEAN and not isinstance(trace.node, tree.Choice):
            reasons[:0] = self._because(trace, in_full=False)
        for reason in dict.fromkeys(reasons):
            text = self._with_titles(respelt(reason))
            text = f"it {text}" if text.startswith("takes ") else text
            is_prose = text.partition(" ")[0] in _OPENINGS
            yield f"{text[0].upper() if is_prose else text[0]}{text[1:]}."

    def order(self, node: tree.Aggregate) -> str:
        return f"They are put in order {self._with_titles(self.ordering(node))}"

    def _with_titles(self, text: str) -> str:
        return _ONE_NAME.sub(lambda found: self._title(found[1]) or found[1], text)

    def arithmetic(self, trace: Trace, *, inside: bool = False, is_operand: bool = False) -> str:
        """With `inside`, a negative value is in brackets. An operand that has a local name is not opened."""
        written = self.part(trace, inside=inside) if is_operand else self.working(trace, inside=inside)
        text = for_reading(written).replace(" * ", " × ").replace(" / ", " ÷ ")
        if trace.node.type.kind in MOMENTS:
            text = re.sub("^least of", "the earliest of", re.sub("^greatest of", "the latest of", text))
        return re.sub(r"\b(least|greatest) of\b", r"the \1 of", text)

    def limbs(self, trace: Trace, node: tree.Operation) -> Iterator[str]:
        others = [part for part in trace.parts if part.value != trace.value]
        # A floor of zero that was not reached is plain from the arithmetic.
        if others and not all(tree.is_zero(as_written(part).node) for part in others):
            values = in_words([self._value(part) for part in trace.parts])
            binding = [self._limb(at, x) for at, x in enumerate(trace.parts) if x.value == trace.value]
            is_time = node.type.kind is not Kind.NUMBER
            end = ("earliest" if node.operator is Operator.LEAST else "latest") if is_time else node.operator
            yield f"of {values}, the {end} is {in_words(binding, 'or')}"

    def _limb(self, position: int, limb: Trace) -> str:
        ordinal = f"the {_ORDINALS[position]}" if position < len(_ORDINALS) else f"number {position + 1}"
        return self._label(as_written(limb)) or ordinal

    def branch(self, choice: Trace) -> Iterator[str]:
        taken = as_written(choice.parts[-1])
        what = "this is" if applied_part(choice) is self._whole else f"one part is {self._value(choice)}"
        yield from self._because(choice.parts[0], what, in_full=isinstance(taken.node, tree.Literal))

    def _because(self, condition: Trace, what: str = "this is", *, in_full: bool) -> Iterator[str]:
        if findings := list(dict.fromkeys(self._findings(condition, in_full, is_top=True))):
            yield f"{what} because {', and '.join(findings)}"

    def _findings(self, trace: Trace, in_full: bool, *, is_top: bool = False) -> Iterator[str]:
        """What made a condition hold or fail. What the steps below make plain is said only `in_full`."""
        node = trace.node
        plain = ""
        if trace.value is None:
            return
        if name_of(trace) and not (is_top and node.local and not in_full):
            plain = f"the answer to “{self._label(trace)}” is {self._value(trace)}"
        elif isinstance(node, tree.Operation) and node.operator is Operator.IS_ONE_OF:
            plain = self._is(trace.parts[0])
            if not trace.value:
                plain += f", not {in_words([self._value(part) for part in trace.parts[1:]], 'or')}"
        elif isinstance(node, tree.IsGiven):
            name = fact_name(node.fact)
            plain = f"{self._title(name) or name} is {'given' if trace.value else 'not given'}"
        elif isinstance(node, tree.Related):
            plain = self._is(trace.parts[0])
        elif isinstance(node, tree.Logical) or getattr(node, "operator", None) is Operator.NOT:
            for part in deciding(trace):
                yield from self._findings(part, in_full)
        elif isinstance(node, tree.Operation) and isinstance(node.operator, Comparator):
            yield from self._comparison(trace, node.operator, in_full)
        elif isinstance(node, tree.Operation):
            yield f"`{self.quote(node.written)}` {'holds' if trace.value else 'does not hold'}"
        if plain and in_full:
            yield plain

    def _comparison(self, trace: Trace, operator: Comparator, in_full: bool) -> Iterator[str]:
        left, right = map(as_written, trace.parts)
        label = self._label(right)
        other = f"{label} ({self._value(right)})" if label else self._worked(right)
        if operator not in EQUALITIES:
            words = _OF_TIMES if left.node.type.kind in (*MOMENTS, Kind.CLOCK) else _OF_SIZES
            fails, holds = words.get(operator) or _OF_TIMES[operator]
            subject = f"{self._is(left)}, which" if self._label(left) else self._worked(left)
            if getattr(left.node, "operator", None) is Aggregation.RANK and not left.node.local:
                subject = f"place {subject}"
            yield f"{subject} is {holds if trace.value else fails} {other}"
        elif in_full or not (name_of(left) and isinstance(right.node, tree.Literal | tree.Variable)):
            if trace.value != (operator is Comparator.IS):
                yield f"{self._is(left)}, not {other}"
            else:
                yield f"{self._is(left)}, as is {label}" if label else self._is(left)

    def _is(self, trace: Trace) -> str:
        """Such as "Kind is retail"."""
        trace = as_written(trace)
        subject = self._label(trace) or self.arithmetic(trace)
        value = self._value(trace)
        if subject == value:
            subject = f"the {self.context.schema.key_of(trace.node.type)}"
        return f"{subject} is {value}"

    def _worked(self, trace: Trace) -> str:
        value, working = self._value(trace), self.arithmetic(trace)
        is_plain = isinstance(trace.node, tree.Literal) or working == value or working.startswith("time of")
        return value if is_plain else f"{value} ({working})"

    def _label(self, trace: Trace) -> str:
        return self._title(name := name_of(trace)) or name

    def _title(self, name: str) -> str:
        return self.context.titles.get(name, "")

    def _value(self, trace: Trace) -> str:
        return "not given" if trace.value is None else respelt(self.shown(trace))
