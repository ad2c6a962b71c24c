"""A question that is ready to be worked: its amount, facts and periods, and the rules for each period."""

from collections.abc import Sequence
from itertools import groupby

from attrs import define, field

from ...evaluate.base.context import Context
from ...evaluate.columns.column_calls import Remembered
from ...evaluate.lines.labels import Narrowing
from ...language.calendar import Period
from ...language.diagnostics import Diagnostic, refusal, warning
from ...language.numbers import MONEY_PLACES, OTHER_PLACES
from ...language.tree import Definition
from ...runtime.options import option, options
from ...timeline.model import Version
from .amounts import Amount
from .span import FactsSpan

Window = tuple[int, int]


@define(kw_only=True)
class Scope:
    """`window` is the first instant to show and the first not to. `eras` are those it needs.

    `is_asked` says whether the user chose each end of the window, and `span` how far the facts reach.
    `totalled_by` is the shortest period among the keys of its result, once it has been settled.
    `is_trimmed` says whether each end stops short of the facts, since what lay beyond could not be worked.
    `supplied_only` are stretches beyond the finest facts, whose values were supplied.
    `absences` are those of its `warnings` that say when the amount is not in force.
    `worked` holds the costly values that settling it found, so that testing them need not work them again.
    """

    amount: Amount
    context: Context
    definition: Definition
    version: Version
    window: Window
    eras: Sequence[int]
    narrowing: Narrowing
    warnings: list[Diagnostic] = field(factory=list)
    span: FactsSpan | None = None
    is_asked: tuple[bool, bool] = (False, False)
    totalled_by: Period | None = None
    is_settled: bool = False
    is_trimmed: tuple[bool, bool] = (False, False)
    supplied_only: Sequence[Window] = ()
    absences: Sequence[Diagnostic] = ()
    worked: Remembered = field(factory=dict, init=False)

    @property
    def period(self) -> Period | None:
        position = self.definition.period_position
        return None if position is None else self.context.schema.period(self.definition.signature[position])

    @property
    def places(self) -> int:
        """The decimal places that the amount is shown to."""
        return MONEY_PLACES if self.context.schema.is_money(self.definition.type) else OTHER_PLACES

    @property
    def title(self) -> str:
        """What the rulebook calls the amount, or "" if it gives no title."""
        return self.context.titles.get(self.definition.name, "")

    @property
    def unit(self) -> str:
        return self.context.schema.unit_text(self.definition.type)

    @property
    def own_keys(self) -> list[str]:
        return list(dict.fromkeys(map(self.context.schema.key_of, self.definition.signature[:-1])))

    def unlisted_table(self) -> str:
        """The tables that would list one kind of the amount's subjects, if the facts have none that does."""
        absent = filter(self.context.absent_listing, self.definition.signature[:-1])
        return next(map(self.context.listing_names, absent), "")

    def periods(self, era: int | None = None) -> range:
        """The amount's own periods that touch the window; with an era, those that start in it."""
        period = self.period
        if period is None or self.window[0] >= self.window[1]:
            return range(0)
        first, stop = period.containing(self.window[0]), period.containing(self.window[1] - 1) + 1
        if era is not None:
            begins, ends = self.context.timeline.era_span(era)
            first, stop = (
                max(first, period.containing(begins - 1) + 1),
                min(stop, period.containing(ends - 1) + 1),
            )
        return range(first, max(first, stop))


def choose_eras(scope: Scope) -> None:
    """Sets the eras that the plan's window needs, and warns of any in which the amount is not in force."""
    amount, timeline = scope.amount, scope.context.timeline
    if scope.period is not None:
        touched = [era for era in timeline.eras if scope.periods(era)]
    elif scope.definition.moment is not None:
        touched = list(range(timeline.era_at(scope.window[0]), timeline.era_at(scope.window[1] - 1) + 1))
    else:
        touched = [timeline.eras[-1]]
    scope.eras = [era for era in touched if era in amount.names]
    if touched and not scope.eras:
        raise amount.not_in_force(touched[-1])
    amount.require_sound(scope.eras)
    definitions = [timeline.book(era).definition(amount.names[era]) for era in scope.eras]
    if len({(each.signature, each.moment is None) for each in definitions}) > 1:
        hint = (
            f"settle each stretch apart with {options('start', 'end')}, "
            f"or fix the rules with {option('rules_at')}"
        )
        raise refusal(
            f"{amount.asked} has different parameters or units under the rules that this run crosses",
            hint=hint,
        )
    if definitions:
        period = scope.period
        scope.definition, scope.version = definitions[-1], amount.version(scope.eras[-1])
        if scope.period != period:
            choose_eras(scope)
            return
    absences = []
    for absence, group in groupby(touched, lambda era: "" if era in amount.names else amount.absence(era)):
        if absence and scope.period is not None:
            eras = list(group)
            edges = scope.periods(eras[0])[0], scope.periods(eras[-1])[-1]
            stretch = " to ".join(dict.fromkeys(map(scope.period.text, edges)))
            absences.append(warning(f"{amount.asked} is left out for {stretch}: {absence}"))
    scope.warnings = [*(each for each in scope.warnings if each not in scope.absences), *absences]
    scope.absences = absences
