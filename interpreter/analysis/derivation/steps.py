"""Turns a trace into steps that a person can read."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, assert_never

from attrs import define, field

from ...evaluate.base.context import Context
from ...evaluate.tracing.tracer import Derivation, Setting, Term, Trace
from ...language import tree
from ...language.calendar import instant_text
from ...language.constructs import Aggregation
from ...language.diagnostics import counted
from ...language.reads import reads
from ...language.types import Kind, Type
from .reasons import Reasons, fact_name, middle_terms
from .working import applied_part, value_text

# A long sum lists its largest terms, and opens fewer still.
LISTED = {Kind.PERIOD: 3, Kind.ENTITY: 12}
# Only a value that is carried through many periods lies deeper.
_DEEPEST = 100
ONLY_A_PART = "only the part that was asked for is counted here"
OPENED = {Kind.PERIOD: 1, Kind.ENTITY: 4}


class _Unrecorded:
    """What a step knows only for people to read. As these are not fields, no record holds them."""

    _title = ""
    _traced: tuple[Context, Derivation] | None = None


@define
class Step(_Unrecorded):
    """One value in a derivation.

    Attributes:
        kind: `amount` (a formula), `fact` (an input), `term` (of a sum, or a local name) or
            `rest` (terms not listed).
        name: The formula's or fact's name, or the member that a term is for.
        keys: What it is about, such as `{"month": "2011-10"}`.
        exact: The exact value as text; None if a fact is missing.
        shown: The value for reading, with its unit.
        reasons: The branch taken and why, and the limb that bound.
        formula: The part of the formula that applied.
        working: The same with its values filled in.
        origin: The file and line of an input.
        marks: Any of `default`, `supplied`, `missing`, `shown above` and `not opened`.
        note: More about the origin, or what is missing.
        steps: The values that it uses.
    """

    kind: str
    name: str
    keys: dict[str, str]
    exact: str | None
    shown: str
    clause: str = ""
    amendment: str = ""
    commenced: str = ""
    evidence: str = ""
    summary: str = ""
    assumes: str = ""
    reasons: list[str] = field(factory=list)
    formula: str = ""
    working: str = ""
    origin: str = ""
    marks: list[str] = field(factory=list)
    note: str = ""
    steps: list["Step"] = field(factory=list)


def title_of(step: Step) -> str:
    """What the rulebook calls the step's amount or fact, or "" if it says nothing."""
    return step._title


def traced_by(step: Step) -> tuple[Context, Derivation] | None:
    """What the first step of a derivation was made from."""
    return step._traced


class StepBuilder:
    """A value that is used twice is shown once. With `full`, every term of every sum is opened."""

    def __init__(self, context: Context, *, full: bool = False) -> None:
        self.context, self.full = context, full
        self._shown: set[Any] = set()
        self._depth = 0

    def is_first(self, *identity: Hashable) -> bool:
        """True the first time that it is asked about something, and False after that."""
        is_first = identity not in self._shown
        self._shown.add(identity)
        return is_first

    def cited(self, derivation: Derivation) -> Step:
        """The value and where it comes from. It has marks only if there is no working to show."""
        setting = derivation.setting
        own = setting.definition
        version = setting.book.version(own.name)
        step = self.step(
            "amount", own.name, derivation.value, own.type, own.signature[:-1], setting.variables.values()
        )
        step.clause, step.amendment, step.evidence = version.clause, version.amendment, version.evidence
        step.commenced = "" if version.commences is None else instant_text(version.commences)
        step.note = version.remark
        if derivation.supplied is not None:
            step.origin, step.note = str(derivation.supplied), derivation.supplied.note
            step.evidence = "supplied"
            step.marks.append("supplied")
        elif derivation.untraced:
            step.note = derivation.untraced
            step.marks.append("not opened")
        elif derivation.body is None or isinstance(derivation.body.node, tree.Supplied):
            step.note = derivation.missing or "it is not in the supplied table"
            step.marks.append("missing")
        return step

    def derivation(self, derivation: Derivation, *, opened: bool = True) -> Step:
        step, setting = self.cited(derivation), derivation.setting
        version = setting.book.version(setting.definition.name)
        if not self._depth:
            step._traced = self.context, derivation
        if step.marks or derivation.body is None:
            return step
        if derivation in self._shown:
            step.marks.append("shown above")
        elif not opened or self._depth >= _DEEPEST:
            step.marks.append("not opened")
        else:
            self._shown.add(derivation)
            if self.is_first(version):
                step.summary, step.assumes = version.summary, version.assumes
            self._depth += 1
            self.work(step, derivation.body, setting)
            self._depth -= 1
        return step

    def work(self, step: Step, trace: Trace, setting: Setting, *, opened: bool = True) -> None:
        """Fills in a step's reasons, working and inputs from the trace of its expression."""
        words = Reasons(self.context, setting.definition.formula)
        applied = applied_part(trace)
        step.reasons += words.of(trace)
        step.steps += self._inputs(trace, setting, opened)
        if applied is not trace and applied.node.local:
            step.formula = applied.node.local.text
        elif not isinstance(applied.node, tree.Literal):
            step.formula = words.quote(applied.node.span)
            working = words.working(applied)
            step.working = "" if working in (step.formula, step.shown, f"({step.shown})") else working

    def step(
        self,
        kind: str,
        name: str,
        value: Any,
        type_: Type,
        types: Iterable[Type] = (),
        keys: Iterable[int] = (),
    ) -> Step:
        schema = self.context.schema
        spelt: dict[str, str] = {}
        for key, key_type in zip(keys, types, strict=True):
            label = schema.key_of(key_type) if key_type.name else key_type.kind.value
            while label in spelt:
                label = f"other_{label}"
            spelt[label] = value_text(self.context, key, key_type)
        exact = None if value is None else self.context.text(value, type_)
        step = Step(kind, name, spelt, exact, value_text(self.context, value, type_))
        step._title = self.context.titles.get(name, "") if kind in ("amount", "fact") else ""
        return step

    def _inputs(self, trace: Trace, setting: Setting, opened: bool) -> Iterator[Step]:
        for part in trace.parts:
            if (local := part.node.local) is None:
                yield from self._inputs(part, setting, opened)
            elif self.is_first(local.text, occurrence(part, setting)):
                step = self.step("term", local.text, part.value, part.node.type)
                self.work(step, part, setting, opened=opened)
                yield step
        node = trace.node
        match node:
            case tree.Call():
                if trace.derivation is not None and self._is_new(trace, setting):
                    yield self.derivation(trace.derivation, opened=opened)
            case tree.Fact() | tree.HasRow():
                yield from self.fact(trace, node)
            case tree.Aggregate():
                # Every member's rank comes from the same list, which is shown once.
                standings = trace.standings
                if opened and self._is_new(trace, setting) and (not standings or self.is_first(standings)):
                    terms = list(self._terms(trace, node, setting))
                    if node.order:
                        key = self.context.schema.key_of(node.binding.type)
                        by = Reasons(self.context, setting.definition.formula).ordering(node)
                        terms = [Step("term", f"each {key}, {by}", {}, None, "", steps=terms)]
                    yield from terms
            case (
                tree.Literal()
                | tree.Variable()
                | tree.Supplied()
                | tree.Operation()
                | tree.IsGiven()
                | tree.Related()
                | tree.Logical()
                | tree.Choice()
            ):
                pass
            case _:
                assert_never(node)

    def _is_new(self, trace: Trace, setting: Setting) -> bool:
        """A table tests its keys once for each row, though they are written once."""
        return self.is_first(setting.definition, trace.node.span, *setting.variables.items())

    def fact(self, trace: Trace, node: tree.Fact | tree.HasRow) -> Iterator[Step]:
        """An input's step, unless it has had one."""
        keys = [part.value for part in trace.parts]
        name = fact_name(node)
        # Standing data is the same input at every moment that its row covers.
        identity = (name, *keys[:-1], trace.origin) if node.table.dated else (name, *keys)
        if None in keys or not self.is_first(*identity):
            return
        step = self.step("fact", name, trace.value, node.type, [part.node.type for part in trace.parts], keys)
        if trace.origin is not None:
            step.origin, step.note = str(trace.origin), trace.origin.note
        elif not trace.missing:
            step.note = f"no row in {node.table.name}"
        if trace.missing:
            step.note = trace.missing
            step.marks.append("missing")
        elif trace.value is None:
            step.shown = "not given"
        if trace.defaulted:
            step.marks.append("default")
        if isinstance(node, tree.Fact) and node.column.clause:
            step.clause, step.evidence = node.column.clause, "supplied"
            step.marks.append("supplied")
        yield step

    def _terms(self, trace: Trace, node: tree.Aggregate, setting: Setting) -> Iterator[Step]:
        over = node.binding.type
        key = self.context.schema.key_of(over)
        is_running_total = node.binding.same is not None
        terms = [term for term in trace.terms if term.may_count]
        ranked = by_interest(terms, trace, node)
        most = 12 if is_running_total else LISTED[over.kind]
        listed = terms if self.full else ranked[: 1 if node.operator is Aggregation.ANY else most]
        openable = [] if is_running_total else to_open(ranked, trace, over)
        if (standings := trace.standings) is not None:
            listed = sorted(listed, key=lambda term: standings.rank(term.member))
        elif over.kind is not Kind.PERIOD or is_running_total:
            listed = sorted(listed, key=lambda term: term.member)
        for term in listed:
            yield self._term(term, node, setting, self.full or term in openable)
        if trace.missing:
            yield Step("rest", f"each {key}", {}, None, "", marks=["missing"], note=trace.missing)
        elif count := len(terms) - len(listed) + trace.untraced[0]:
            rest = total_of_rest(ranked[len(listed) :], trace, node)
            step = self.step("rest", counted(count, f"more {key}"), rest, node.type)
            if rest is None:
                step.shown = ""
            yield step
        elif not terms and trace.value is not None:
            reason = "counts before it" if is_running_total else "meets the condition"
            yield Step("rest", f"no {key} {reason}", {}, None, "")

    def _term(self, term: Term, node: tree.Aggregate, setting: Setting, opened: bool) -> Step:
        over, body = node.binding.type, term.body
        inner = setting.binding(node.binding.variable.text, term.member)
        name = self.context.text(term.member, over)
        step = self.step("term", name, term.value, node.body.type, [over], [term.member])
        if term.condition and opened:
            step.steps += self._inputs(term.condition, inner, opened)
        if body and isinstance(body.node, tree.Literal):
            step.name, step.shown = f"{name} meets the condition", ""
        elif body:
            self.work(step, body, inner, opened=opened)
        if term.size:
            step.steps += self._inputs(term.size, inner, opened)
        # A term that is just one named value needs no line of its own.
        is_named = (
            body and isinstance(body.node, tree.Fact | tree.Call | tree.HasRow) and len(step.steps) == 1
        )
        return step.steps[0] if is_named and step.steps[0].exact == step.exact else step


def occurrence(trace: Trace, setting: Setting) -> Hashable:
    """What identifies a use of part of a formula: its place, the arguments, and the variables it reads."""
    own = setting.definition
    read = reads(trace.node).variables | {parameter.name for parameter in own.parameters}
    return own, trace.node.span, *(value for name, value in setting.variables.items() if name in read)


def to_open(ranked: list[Term], trace: Trace, over: Type) -> list[Term]:
    """The terms whose working is shown: all of a short aggregate's, or the first of a long one's."""
    return ranked if len(ranked) <= OPENED[over.kind] and not trace.untraced[0] else ranked[:1]


def total_of_rest(others: Sequence[Term], trace: Trace, node: tree.Aggregate) -> Any:
    """What these terms and the untraced ones add to a sum. None if it is no sum, or one is unknown."""
    values = [term.value for term in others]
    return sum(values, trace.untraced[1]) if node.traits.is_additive and None not in values else None


def by_interest(terms: Sequence[Term], trace: Trace, node: tree.Aggregate) -> list[Term]:
    """The member that was asked about comes before the leaders, and a median's middle before the largest."""
    if node.order is not None and (standings := trace.standings) is not None:
        asked = next(part.value for part in trace.parts if part.node is node.order.member)
        return sorted(terms, key=lambda term: (term.member != asked, standings.rank(term.member)))
    middles = middle_terms(trace) if node.operator is Aggregation.MEDIAN and trace.value is not None else []
    return sorted(terms, key=lambda term: (term not in middles, _rank(term, node, trace.value)))


def _rank(term: Term, node: tree.Aggregate, result: Any) -> tuple[bool, Fraction]:
    """Missing terms first, then the one that bound, or the largest."""
    value = None if term.size and term.size.value is None else term.value
    if value is None or node.traits.is_one_term:
        return value is not None, Fraction(value != result)
    return True, Fraction(-abs(value))


def flattened(steps: Sequence[Step], depth: int = 0) -> Iterator[tuple[int, Step]]:
    for step in steps:
        yield depth, step
        yield from flattened(step.steps, depth + 1)


def title(name: str, keys: Mapping[str, str]) -> str:
    return f"{name}({', '.join(keys.values())})" if keys else name
