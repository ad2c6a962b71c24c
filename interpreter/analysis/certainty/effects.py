"""What would each rival reading make an amount?"""

from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any

from attrs import evolve, field, frozen

from ...language.diagnostics import Diagnostic, WemrulesError, refusal, warning
from ...language.numbers import exact_text, rounded_text
from ...language.types import Kind
from ...runtime import progress
from ...runtime.acknowledgements import advice
from ...runtime.json_values import json_fields
from ...runtime.options import narrowing_options
from ...timeline.loading.readings import OURS, declared_readings, settled_by, with_readings
from ...timeline.resolving.timeline import Timeline
from ...timeline.selection import Rules, When
from ..checks.advise import review
from ..results.records import text_frame
from ..scope.arguments import FactsLike, Only, Selection
from ..scope.eras import versions_used
from ..scope.model import Scope
from ..scope.resolve import resolve_scope, under_rules
from ..settlement.joins import all_keys, placed
from ..settlement.settle import Evaluation
from ..settlement.totals import Grouping, Totals, keys_that_do_not_add
from .untouched import Differences, PartialSettlement, differences

if TYPE_CHECKING:
    import polars as pl


@frozen
class Rival:
    """The rules of a run, with one reading put in or, for `ours`, with every chosen one taken out."""

    name: str
    summary: str
    timeline: Timeline

    @property
    def label(self) -> str:
        return "our own reading" if self.name == OURS else f"the reading {self.name}"


@frozen
class ReadingEffect:
    """What one reading does to an amount.

    Attributes:
        reading: Its name. Where other readings were chosen, `ours` is the rulebook's own.
        change: The total under it, less the total that was asked for. None if it could not be worked out.
        gross: The change to each participant or other subject, added up with signs ignored.
        problem: Why it could not be worked out.
    """

    reading: str
    summary: str
    change: Fraction | None
    gross: Fraction | None
    problem: str = ""


@frozen
class ReadingRange:
    """An amount under each rival reading that bears on it, taken one at a time.

    Attributes:
        amount: The formula's name.
        clause: The provision that defines it.
        unit: Its unit, or "" if it has none.
        total: Its total under the rules that were asked for.
        effects: One for each reading that bears on it.
        idle: The readings that cannot change it: they restate other wording, are chosen, or are settled.
        warnings: What a reader of these numbers should know.
        diagnostics: The same warnings as records with codes, and any that were acknowledged.
        title: What the rulebook calls the amount, or "" if it gives no title.
    """

    amount: str
    clause: str
    unit: str
    total: Fraction
    effects: tuple[ReadingEffect, ...]
    idle: tuple[str, ...]
    warnings: tuple[str, ...]
    places: int = field(repr=False)
    title: str = field(default="", repr=False)
    diagnostics: tuple[Diagnostic, ...] = field(default=(), repr=False)

    @property
    def lowest(self) -> Fraction:
        """The lowest total, the one asked for included. Readings taken together may go lower."""
        return self.total + min([0, *(each.change or 0 for each in self.effects)])

    @property
    def highest(self) -> Fraction:
        """The highest total, the one asked for included."""
        return self.total + max([0, *(each.change or 0 for each in self.effects)])

    def rows(self) -> list[list[str]]:
        """Each reading's name, and its change rounded and exact. Both are blank if it was not worked out."""
        changes = [(each.reading, each.change) for each in self.effects]
        changes += [(name, Fraction(0)) for name in self.idle]
        return [[name, *self._figure(change).values()] for name, change in changes]

    def to_frame(self) -> "pl.DataFrame":
        """`reading`, and its change as `value`, a rounded decimal, and `exact`, text."""
        return text_frame(("reading", "value", "exact"), self.rows(), ["value"], self.places)

    def to_dict(self) -> dict[str, Any]:
        """The same as `readings AMOUNT --format json` gives."""
        rows = [
            {"reading": each.reading, **self._figure(each.change), "gross": self._figure(each.gross)["exact"]}
            | {"summary": each.summary, "problem": each.problem}
            for each in self.effects
        ]
        figures = {name: self._figure(getattr(self, name)) for name in ("total", "lowest", "highest")}
        return json_fields(self, ["effects", "places", "title"]) | figures | {"rows": rows}

    def _figure(self, value: Fraction | None) -> dict[str, str]:
        if value is None:
            return {"value": "", "exact": ""}
        return {"value": rounded_text(value, self.places), "exact": exact_text(value)}


def reading_effects(
    amount: str,
    facts: FactsLike,
    *,
    rules: Rules | None = None,
    start: When | None = None,
    end: When | None = None,
    only: Only | None = None,
) -> ReadingRange:
    """Works out the change that each rival reading, taken alone, makes to an amount's total.

    The arguments are those of `run`.
    """
    scope = resolve_scope(amount, facts, rules, Selection(start=start, end=end, only=only))
    if scope.definition.type.kind is not Kind.NUMBER:
        raise refusal(f"{scope.amount.asked} is not a number, so no reading changes it by an amount")
    if refused := keys_that_do_not_add(scope):
        raise refusal(
            f"{scope.amount.asked} does not add up from one {' or '.join(refused)} to another",
            hint=f"choose one with {narrowing_options(*refused)}",
        )
    ours, evaluation = _totals(scope, {})
    found = reading_range(scope, ours.values.total(), ours)
    untried = [
        warning(
            f"the reading {each.reading} could not be worked out: {each.problem}",
            code="reading-not-worked",
            names=(each.reading,),
        )
        for each in found.effects
        if each.problem
    ]
    return evolve(found, **advice(review(evaluation, *untried)["diagnostics"]))


def reading_range(scope: Scope, total: Fraction, whole: Totals | None = None) -> ReadingRange:
    """`total` is the amount under the rules asked for, and `whole` each subject's share, if that is known."""
    others, effects = rivals(scope), []
    # Readings of one paragraph leave out the same terms, and so share our side of the comparison.
    ours = cache(lambda differing: whole if whole and not differing else _totals(scope, dict(differing))[0])
    for done, rival in enumerate(others):
        progress.report(f"Trying {rival.label}", done, len(others))
        try:
            other = _rescoped(scope, rival.timeline)
            theirs = _totals(other, differing := differences(scope, other))[0]
        except WemrulesError as error:
            effects.append(ReadingEffect(rival.name, rival.summary, None, None, _first_fault(error)))
            continue
        own = ours(tuple(differing.items()))
        _, (our_rows, their_rows), count = all_keys(own, theirs)
        changes = placed(theirs.values, their_rows, count) - placed(own.values, our_rows, count)
        effects.append(ReadingEffect(rival.name, rival.summary, changes.total(), abs(changes).total()))
    tried = {each.name for each in others}
    return ReadingRange(
        amount=scope.definition.name,
        clause=scope.version.clause,
        title=scope.title,
        unit=scope.unit,
        total=total,
        effects=tuple(effects),
        idle=tuple(name for name in declared_readings(scope.context.timeline.library) if name not in tried),
        warnings=(),
        places=scope.places,
    )


def rivals(scope: Scope) -> list[Rival]:
    """The rules under each reading that bears on a run, and that the user's own copy has not settled."""
    timeline = scope.context.timeline
    known = declared_readings(timeline.library)
    used = versions_used(scope) if known else set()
    bearing = [reading for reading in known.values() if reading.bears_on(used, timeline.library)]
    found = []
    for reading in bearing:
        if reading.name not in timeline.library.readings and not settled_by(timeline.library, reading):
            # It takes the place of any chosen reading of the same wording.
            kept = [name for name in timeline.library.readings if not known[name].excludes(reading)]
            found.append(Rival(reading.name, reading.summary, _under(timeline, [*kept, reading.name])))
    if any(reading.name in timeline.library.readings for reading in bearing):
        found.insert(0, Rival(OURS, "The rulebook's own reading.", _under(timeline, [])))
    return found


def _under(timeline: Timeline, names: list[str]) -> Timeline:
    return timeline.restated(with_readings(timeline.library, names))


def _rescoped(scope: Scope, timeline: Timeline) -> Scope:
    """The same periods and subjects, on facts that are already read."""
    other = under_rules(scope, timeline)
    if other.definition.signature != scope.definition.signature:
        raise refusal(f"it gives {scope.amount.asked} other parameters or units")
    return other


def _totals(scope: Scope, differing: Differences) -> tuple[Totals, Evaluation]:
    schema = scope.context.schema
    by = [key for key in scope.own_keys if schema.keys[key].kind is Kind.ENTITY]
    grouping = Grouping(scope, by)
    settlement = PartialSettlement(scope, grouping.types, differing) if differing else grouping.settlement()
    return grouping.totals(settlement), settlement.evaluation


def _first_fault(error: WemrulesError) -> str:
    fault = error.diagnostics[0]
    return " ".join(": ".join([fault.message, *fault.details[:1]]).split())
