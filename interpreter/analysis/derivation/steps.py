"""Turns a trace into steps that a person can read."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, assert_never

from attrs import define, field

from ...evaluate.base.context import Context
from ...evaluate.tracing.tracer import Derivation, Setting, Term, Trace
from ...language import tree
from ...language.calendar import instant_text
from ...language.constructs import Aggregation
from ...language.diagnostics import counted
from ...language.types import Kind, Type
from ...timeline.model import Version
from .reasons import Reasons, fact_name, is_compound, middle_terms
from .working import Working, applied_part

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
        self._described: set[Version] = set()
        self._depth = 0

    def cited(self, derivation: Derivation) -> Step:
        """The value and where it comes from. It has marks only if there is no working to show."""
        setting = derivation.setting
        own = setting.definition
        version = setting.book.version(own.name)
        step = self.step(
            "amount",
            own.name,
            own.signature[:-1],
            list(setting.variables.values()),
            derivation.value,
            own.type,
        )
        step.clause, step.amendment, step.evidence = version.clause, version.amendment, version.evidence
        step.commenced = "" if version.commences is None else instant_text(version.commences)
        step.note = version.remark
        if derivation.supplied is not None:
            step.origin, step.evidence, step.note = (
                str(derivation.supplied),
                "supplied",
                derivation.supplied.note,
            )
            step.marks.append("supplied")
        elif derivation.untraced:
            step.note = derivation.untraced
            step.marks.append("not opened")
        elif derivation.body is None or (isinstance(derivation.body.node, tree.Supplied)):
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
            if version not in self._described:
                self._described.add(version)
                step.summary, step.assumes = version.summary, version.assumes
            self._depth += 1
            self.work(step, derivation.body, setting)
            self._depth -= 1
        return step

    def work(self, step: Step, trace: Trace, setting: Setting, *, opened: bool = True) -> None:
        """Fills in a step's reasons, working and inputs from the trace of its expression."""
        formula, applied = setting.definition.formula, applied_part(trace)
        step.reasons += Reasons(self.context, formula).of(trace)
        step.steps += self._inputs(trace, setting, opened)
        if applied is not trace and applied.node.local:
            step.formula = applied.node.local.text
        elif not isinstance(applied.node, tree.Literal):
            step.formula = formula.quote(applied.node.span)
            working = Working(self.context, formula).of(applied)
            step.working = "" if working in (step.formula, step.shown, f"({step.shown})") else working

    def step(
        self, kind: str, name: str, types: Sequence[Type], keys: Sequence[int], value: Any, type_: Type
    ) -> Step:
        schema, spelt = self.context.schema, {}
        for key, key_type in zip(keys, types, strict=True):
            label = schema.key_of(key_type) if key_type.name else key_type.kind.value
            while label in spelt:
                label = f"other_{label}"
            spelt[label] = self.context.recorded(key, key_type)
        exact = None if value is None else self.context.text(value, type_)
        step = Step(kind, name, spelt, exact, self.context.recorded(value, type_))
        step._title = self.context.titles.get(name, "") if kind in ("amount", "fact") else ""
        return step

    def _local(self, trace: Trace, name: str, setting: Setting, opened: bool) -> Iterator[Step]:
        """A local name is shown once for each value of the variables that it reads."""
        read = {each.name for each in tree.walk(trace.node) if isinstance(each, tree.Variable)}
        read |= {parameter.name for parameter in setting.definition.parameters}
        values = (value for variable, value in setting.variables.items() if variable in read)
        if (identity := (setting.definition, trace.node.span, name, *values)) not in self._shown:
            self._shown.add(identity)
            step = self.step("term", name, [], [], trace.value, trace.node.type)
            self.work(step, trace, setting, opened=opened)
            yield step

    def _inputs(self, trace: Trace, setting: Setting, opened: bool) -> Iterator[Step]:
        for part in trace.parts:
            if part.node.local:
                yield from self._local(part, part.node.local.text, setting, opened)
            else:
                yield from self._inputs(part, setting, opened)
        node = trace.node
        match node:
            case tree.Call():
                if trace.derivation is not None and not self._is_repeated(trace, setting):
                    yield self.derivation(trace.derivation, opened=opened)
            case tree.Fact() | tree.HasRow():
                yield from self.fact(trace, node)
            case tree.Aggregate():
                if opened and not self._is_repeated(trace, setting) and self._is_new_order(trace):
                    terms = list(self._terms(trace, node, setting))
                    yield from [self._in_order(node, terms, setting)] if node.order else terms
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

    def _is_repeated(self, trace: Trace, setting: Setting) -> bool:
        """A table tests its keys once for each row, though they are written once."""
        identity = (setting.definition, trace.node.span, *setting.variables.items())
        is_repeated = identity in self._shown
        self._shown.add(identity)
        return is_repeated

    def _in_order(self, node: tree.Aggregate, terms: list[Step], setting: Setting) -> Step:
        by = Reasons(self.context, setting.definition.formula).ordering(node)
        return Step(
            "term", f"each {self.context.schema.key_of(node.binding.type)}, {by}", {}, None, "", steps=terms
        )

    def _is_new_order(self, trace: Trace) -> bool:
        """Every member's rank comes from the same list, which is shown once."""
        is_new = trace.standings is None or trace.standings not in self._shown
        self._shown.add(trace.standings)
        return is_new

    def fact(self, trace: Trace, node: tree.Fact | tree.HasRow) -> Iterator[Step]:
        """An input's step, unless it has had one."""
        keys = [part.value for part in trace.parts]
        name = fact_name(node)
        # Standing data is the same input at every moment that its row covers.
        identity = (name, *keys[:-1], trace.origin) if node.table.dated else (name, *keys)
        if None in keys or identity in self._shown:
            return
        self._shown.add(identity)
        step = self.step("fact", name, [part.node.type for part in trace.parts], keys, trace.value, node.type)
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
        over, earlier = node.binding.type, node.binding.same is not None
        terms = [
            term for term in trace.terms if term.body or (term.condition and term.condition.value is None)
        ]
        ranked = by_interest(terms, trace, node)
        limit = 1 if node.operator is Aggregation.ANY else 12 if earlier else LISTED[over.kind]
        listed = terms if self.full else ranked[:limit]
        openable = (
            0 if earlier else len(terms) if len(terms) <= OPENED[over.kind] and not trace.untraced[0] else 1
        )
        if (standings := trace.standings) is not None:
            listed = sorted(listed, key=lambda term: standings.rank(term.member))
        elif over.kind is not Kind.PERIOD or earlier:
            listed = sorted(listed, key=lambda term: term.member)
        for term in listed:
            opened = self.full or term in ranked[:openable]
            inner = setting.binding(node.binding.variable.text, term.member)
            value = term.body.value if term.body else None
            step = self.step(
                "term", self.context.text(term.member, over), [over], [term.member], value, node.body.type
            )
            if term.condition is not None and opened:
                step.steps += self._inputs(term.condition, inner, opened)
            if term.body is not None and isinstance(term.body.node, tree.Literal):
                step.name, step.shown = f"{step.name} meets the condition", ""
            elif term.body is not None:
                self.work(step, term.body, inner, opened=opened)
            if term.size is not None:
                step.steps += self._inputs(term.size, inner, opened)
            # A term that is just one named value needs no line of its own.
            is_named = term.body is not None and not is_compound(term.body) and len(step.steps) == 1
            yield step.steps[0] if is_named and step.steps[0].exact == step.exact else step
        count = len(terms) - len(listed) + trace.untraced[0]
        if trace.missing:
            key = self.context.schema.key_of(over)
            yield Step("rest", f"each {key}", {}, None, "", marks=["missing"], note=trace.missing)
        elif count:
            others: list[Any] = [term.body.value if term.body else None for term in ranked[len(listed) :]]
            rest = sum(others, trace.untraced[1]) if node.traits.is_additive and None not in others else None
            step = self.step(
                "rest", counted(count, f"more {self.context.schema.key_of(over)}"), [], [], rest, node.type
            )
            step.shown = step.shown if rest is not None else ""
            yield step
        elif not terms and trace.value is not None:
            reason = "counts before it" if earlier else "meets the condition"
            yield Step("rest", f"no {self.context.schema.key_of(over)} {reason}", {}, None, "")


def by_interest(terms: Sequence[Term], trace: Trace, node: tree.Aggregate) -> list[Term]:
    """The member that was asked about comes before the leaders, and a median's middle before the largest."""
    if node.order is not None and (standings := trace.standings) is not None:
        asked = next(part.value for part in trace.parts if part.node is node.order.member)
        return sorted(terms, key=lambda term: (term.member != asked, standings.rank(term.member)))
    middles = middle_terms(trace) if node.operator is Aggregation.MEDIAN and trace.value is not None else []
    return sorted(terms, key=lambda term: (term not in middles, _rank(term, node, trace.value)))


def _rank(term: Term, node: tree.Aggregate, result: Any) -> tuple[bool, Fraction]:
    """Missing terms first, then the one that bound, or the largest."""
    value = term.body.value if term.body else None
    if term.size is not None and term.size.value is None:
        value = None
    if value is None or node.traits.is_one_term:
        return value is not None, Fraction(value != result)
    return True, Fraction(-abs(value))


def flattened(steps: Sequence[Step], depth: int = 0) -> Iterator[tuple[int, Step]]:
    for step in steps:
        yield depth, step
        yield from flattened(step.steps, depth + 1)


def title(name: str, keys: Mapping[str, str]) -> str:
    return f"{name}({', '.join(keys.values())})" if keys else name
