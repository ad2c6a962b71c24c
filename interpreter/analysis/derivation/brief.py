"""A derivation in a few sentences: what made the value, down to each input, without what came to nothing."""

from collections.abc import Iterator, Sequence
from typing import Any

from attrs import evolve, frozen

from ...evaluate.base.context import Context
from ...evaluate.tracing.tracer import Derivation, Setting, Term, Trace
from ...language import tree
from ...language.constructs import Aggregation
from ...language.diagnostics import counted, in_words
from ...language.numbers import respelt
from ...language.types import Kind, Type
from .brief_lines import BriefDerivation, BriefLine
from .near_misses import near_misses
from .reasons import name_of
from .sentences import Sentences, deciding
from .steps import (
    LISTED,
    ONLY_A_PART,
    Step,
    StepBuilder,
    by_interest,
    occurrence,
    title_of,
    to_open,
    total_of_rest,
    traced_by,
)
from .sums import addends, how_reached, is_sum, operands
from .working import applied_part

_DEEPEST = 40
_NEAR_MISSES = 3
_MOST_LEADING = 6


def brief_of(step: Step) -> BriefDerivation | None:
    """None for a step that is not the first of a derivation."""
    if (traced := traced_by(step)) is None:
        return None
    context, derivation = traced
    builder = _BriefBuilder(context)
    first = builder.amount(derivation, ())
    if ONLY_A_PART in step.reasons:
        first.notes.insert(0, f"{ONLY_A_PART.capitalize()}.")
    lead = list(builder.lead(derivation, tuple(step.keys.values())))
    return BriefDerivation(lead, first, builder.folded, builder.unlisted, builder.has_untraced)


@frozen
class _Place:
    """`known` are the keys that the sentences above have named. One that is not `opened` lists no inputs.

    `whole` is the expression whose value the sentence above gives.
    """

    setting: Setting
    known: tuple[str, ...]
    opened: bool = True
    whole: Trace | None = None


class _BriefBuilder:
    def __init__(self, context: Context) -> None:
        self.context, self.steps = context, StepBuilder(context)
        self.folded: list[BriefLine] = []
        self.unlisted: list[BriefLine] = []
        self.has_untraced = False
        self._told: set[Derivation] = set()
        self._depth = 0

    def lead(self, whole: Derivation, known: tuple[str, ...]) -> Iterator[str]:
        type_ = whole.setting.definition.type
        parts = addends(whole) if self.context.schema.is_money(type_) else []
        if not parts or parts[0][1] is whole:
            return
        parts = sorted(parts, key=lambda part: -abs(part[1].value))[:_MOST_LEADING]
        rest = whole.value - sum(sign * each.value for sign, each in parts)
        for sign, each in parts:
            step = self.steps.cited(each)
            size = self.context.reading(sign * each.value, type_)
            start = f"{size} of it" if parts[1:] or rest else "All of it"
            name = f"the {title_of(step)}" if title_of(step) else step.name
            sentence = f"{start} is {name}{self._about(step, known)}, "
            if sign < 0:
                sentence += "taken off, "
            sentence += f"supplied at {step.origin}" if step.origin else f"under {step.clause}"
            how = how_reached(each.body, self._words(each.setting)) if each.body else ""
            yield f"{sentence}: {how}." if how and how != respelt(step.shown) else f"{sentence}."
        if rest:
            yield f"The remaining {self.context.reading(rest, type_)} is in other parts."

    def _words(self, setting: Setting) -> Sentences:
        return Sentences(self.context, setting.definition.formula)

    def amount(self, derivation: Derivation, known: tuple[str, ...], *, opened: bool = True) -> BriefLine:
        step, setting = self.steps.cited(derivation), derivation.setting
        statement = self._statement(step, setting.definition.type, known)
        if step.marks or derivation.body is None:
            return statement
        version = setting.book.version(step.name)
        step.assumes = version.assumes
        if derivation in self._told:
            step.marks.append("shown above")
        elif not opened or self._depth >= _DEEPEST:
            step.marks.append("not opened")
        else:
            if self.steps.is_first(version):
                step.summary = version.summary
            self._told.add(derivation)
            self._depth += 1
            self._work(statement, derivation.body, _Place(setting, tuple(step.keys.values())))
            self._depth -= 1
        return statement

    def _statement(self, step: Step, type_: Type, known: tuple[str, ...]) -> BriefLine:
        verb = ":" if type_.kind is Kind.BOOLEAN else " is"
        return BriefLine(step, f"{self._about(step, known)}{verb} {respelt(step.shown)}")

    def _about(self, step: Step, known: tuple[str, ...]) -> str:
        """The keys that are not yet known, as in " for A in the month 2011-10"."""
        keys = [(key.removeprefix("other_"), text) for key, text in step.keys.items() if text not in known]
        periods = {period.key for period in self.context.schema.calendar.periods}
        whose = in_words([respelt(text) for key, text in keys if key not in periods])
        when = in_words([f"the {key.replace('_', ' ')} {text}" for key, text in keys if key in periods])
        about = f" for {whose}" if whose else ""
        if when:
            about += f" {'on' if when.startswith('the day') else 'in'} {when}"
        return about

    def _work(self, statement: BriefLine, trace: Trace, place: _Place) -> None:
        words = self._words(place.setting)
        if (how := how_reached(trace, words)) and how != respelt(statement.step.shown):
            statement.predicate += f", which is {how}"
        statement.notes += words.notes(trace)
        statement.below += self._inputs(trace, evolve(place, whole=applied_part(trace)))

    def _inputs(self, trace: Trace, place: _Place) -> Iterator[BriefLine]:
        """The lines for what an expression read. A branch's come before those of its condition."""
        node, parts = trace.node, deciding(trace)
        words = self._words(place.setting)
        if is_sum(trace):
            kept, folded = operands(trace)
            parts = [each for _, each in kept]
            # Each is told apart, so that its inputs still appear where they count.
            self.folded += (x for each in folded for x in _BriefBuilder(self.context)._part(each, place))
        if trace.derivation is not None:
            if trace.derivation not in self._told or node.type.kind is Kind.NUMBER:
                yield self.amount(trace.derivation, place.known, opened=place.opened)
        elif isinstance(node, tree.Fact | tree.HasRow):
            yield from (self._statement(x, node.type, place.known) for x in self.steps.fact(trace, node))
        elif isinstance(node, tree.Aggregate) and place.opened and self._is_new(trace, place):
            terms = list(self._terms(trace, node, place))
            if node.order is not None and terms:
                terms = [evolve(_remark(words.order(node)), below=terms)]
            elif trace is not place.whole and (how := how_reached(trace, words)):
                # Its terms add up to it, and not to the figure above, from which it may even be taken.
                size = self.context.reading(trace.value, node.type)
                terms = [evolve(_remark(f"One part is {size}, which is {how}"), below=terms)]
            yield from terms
        for part in reversed(parts) if isinstance(node, tree.Choice) else parts:
            yield from self._part(part, place)

    def _part(self, trace: Trace, place: _Place) -> Iterator[BriefLine]:
        if not trace.node.local:
            yield from self._inputs(trace, place)
        elif self._is_new(trace, place, trace.node.local.text):
            step = self.steps.step("term", trace.node.local.text, trace.value, trace.node.type)
            statement = self._statement(step, trace.node.type, ())
            self._work(statement, trace, place)
            yield statement

    def _is_new(self, trace: Trace, place: _Place, name: str = "") -> bool:
        """A local name, a table's key and a list in order are each told once, however often they are used."""
        return self.steps.is_first(name, trace.standings or occurrence(trace, place.setting))

    def _terms(self, trace: Trace, node: tree.Aggregate, place: _Place) -> Iterator[BriefLine]:
        over, key = node.binding.type, self._key(node)
        terms = [term for term in trace.terms if term.may_count]
        ranked = by_interest(terms, trace, node)
        if trace.missing:
            yield _remark(f"The facts do not say which {key} counts", marks=["missing"], note=trace.missing)
        elif not terms and not trace.untraced[0]:
            yield self._none_counts(trace, node, place)
        if node.traits.is_additive and any(term.value for term in terms):
            ranked = [term for term in ranked if term.value != 0]
        most = LISTED[Kind.PERIOD if trace.value == 0 else over.kind]
        listed = ranked[: 1 if node.operator is Aggregation.ANY else most]
        opened = to_open(ranked, trace, over)
        if (standings := trace.standings) is not None:
            listed = sorted(listed, key=lambda term: standings.rank(term.member))
        for term in listed:
            inner = evolve(self._at(place, node, term.member), opened=term in opened)
            yield from self._term(term, node, inner, is_alone=len(listed) == 1 and node.traits.is_additive)
        if node.operator is not Aggregation.ANY or not trace.value:
            yield from self._others([x for x in terms if x not in listed], trace, node, place)

    def _others(
        self, others: Sequence[Term], trace: Trace, node: tree.Aggregate, place: _Place
    ) -> Iterator[BriefLine]:
        if not (count := len(others) + trace.untraced[0]):
            return
        total = total_of_rest(others, trace, node)
        text = counted(count, f"other {self._key(node)}")
        if total is None:
            yield _remark(f"{text} {'is' if count == 1 else 'are'} not listed")
            return
        rest = self.context.reading(total, node.type)
        yield _remark(f"{text}, not listed, {'adds' if count == 1 else 'add'} {rest}")
        self.has_untraced |= bool(trace.untraced[0])
        for each in others:
            if each.body and each.body.value == 0:
                self.unlisted += _BriefBuilder(self.context)._part(
                    each.body, self._at(place, node, each.member)
                )

    def _term(self, term: Term, node: tree.Aggregate, place: _Place, is_alone: bool) -> Iterator[BriefLine]:
        """A term needs no sentence of its own if it is one named value, or only passes one on."""
        body, member = term.body, self.context.text(term.member, node.binding.type)
        tests = [x for x in (term.size, term.condition if place.opened else None) if x is not None]
        words = self._words(place.setting)
        notes = list(words.notes(term.condition)) if term.condition and place.opened else []
        is_bare = body is None or isinstance(body.node, tree.Literal)
        if body and not is_bare and not notes:
            is_named = name_of(body) and not body.node.local
            if is_named or (is_alone and not how_reached(body, words) and not list(words.notes(body))):
                yield from (each for part in (body, *tests) for each in self._part(part, place))
                return
        step = self.steps.step("term", member, term.value, node.body.type)
        statement = BriefLine(step, " meets the condition" if body else " may meet the condition")
        inside = evolve(place, known=(*place.known, member))
        if body and not is_bare:
            statement.predicate = f" {'adds' if node.traits.is_additive else 'gives'} {respelt(step.shown)}"
            if place.opened:
                self._work(statement, body, inside)
            else:
                step.marks.append("not opened")
        statement.notes += (note.replace("This is because", "It counts because") for note in notes)
        statement.below += (each for part in tests for each in self._part(part, inside))
        if statement.below or notes or node.operator is not Aggregation.ANY:
            yield statement

    def _none_counts(self, trace: Trace, node: tree.Aggregate, place: _Place) -> BriefLine:
        """Shows what stopped those of the subject's own members that came closest."""
        key = self._key(node)
        if node.where is None or not (trace.terms or node.binding.type.kind is Kind.ENTITY):
            return _remark(f"No {'earlier ' if node.binding.looks_back else ''}{key} counts")
        remark = _remark(f"No {key} meets the condition")
        tried = near_misses(self.context, trace, node, place.setting)
        if any(each.condition.value for each in tried):
            # It met the condition, and was skipped as the amount did not exist for it.
            return _remark(f"No {key} counts")
        best = max((each.tests_passed for each in tried), default=0)
        closest = [each for each in tried if each.tests_passed == best]
        # Where many periods failed the very first test, none of them came close.
        is_close = best or len(closest) <= _NEAR_MISSES or node.binding.type.kind is Kind.ENTITY
        words = self._words(place.setting)
        told = 0
        for each in closest[:_NEAR_MISSES] if is_close else []:
            if sum(1 for _ in remark.walk()) <= _NEAR_MISSES:
                remark.below += self._part(each.condition, self._at(place, node, each.member))
                name = self.context.text(each.member, node.binding.type)
                told += 1
                notes = words.notes(each.condition)
                remark.notes += (x.replace("This is because", f"{name} does not, because") for x in notes)
        if not remark.below and not remark.notes:
            remark.notes.append(f"The condition is `{words.quote(node.where.span)}`.")
        elif more := len(closest) - told:
            remark.below.append(_remark(f"{counted(more, f'other {key}')} came as close"))
        return remark

    def _at(self, place: _Place, node: tree.Aggregate, member: int) -> _Place:
        """The place of one member's term. The member is named there, even if it is the one asked about."""
        known = tuple(each for each in place.known if each != self.context.text(member, node.binding.type))
        return evolve(place, setting=place.setting.binding(node.binding.variable.text, member), known=known)

    def _key(self, node: tree.Aggregate) -> str:
        return self.context.schema.key_of(node.binding.type).replace("_", " ")


def _remark(text: str, **more: Any) -> BriefLine:
    return BriefLine(Step("rest", text, {}, None, "", **more), "")
