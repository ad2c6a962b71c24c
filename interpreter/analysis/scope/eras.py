"""Which rules govern a scope's days, and which versions of the provisions it may read."""

from attrs import evolve

from ...language.diagnostics import refusal
from ...language.reads import reads
from ...runtime.options import option, options
from ...timeline.model import Version
from .model import Scope, Window


def touched_eras(scope: Scope) -> list[int]:
    """Those that govern some of the window, whether or not the amount is in force in them."""
    timeline = scope.context.timeline
    if scope.period is not None:
        return [era for era in timeline.eras if scope.periods(era)]
    if scope.is_timeless:
        return [timeline.eras[-1]]
    return list(range(timeline.era_at(scope.window[0]), timeline.era_at(scope.window[1] - 1) + 1))


def covering(scope: Scope, window: Window) -> Scope:
    """The same question over a window, with the eras and the definition that it needs."""
    scope = evolve(scope, window=window)
    amount, touched = scope.amount, touched_eras(scope)
    eras = [era for era in touched if era in amount.names]
    if not touched:
        return evolve(scope, eras=[])
    if not eras:
        raise amount.not_in_force(touched[-1])
    amount.require_sound(eras)
    definitions = [amount.timeline.book(era).definition(amount.names[era]) for era in eras]
    if len({(each.signature, each.moment is None) for each in definitions}) > 1:
        raise refusal(
            f"{amount.asked} has different parameters or units under the rules that this run crosses",
            hint=f"settle each stretch apart with {options('start', 'end')}, "
            f"or fix the rules with {option('rules_at')}",
        )
    found = evolve(scope, eras=eras, definition=definitions[-1], version=amount.version(eras[-1]))
    # The amount had another kind of period then, and those periods may start in other eras.
    return found if found.period == scope.period else covering(found, window)


def versions_used(scope: Scope) -> set[Version]:
    """The wording of every formula that the amount may read, in its own periods or by looking back."""
    context, reachable, eras = scope.context, scope.amount.reachable, scope.eras
    if scope.periods() and eras:
        first, stop = scope.whole_window
        read = reads(*(each for era in eras for each in reachable[era].values()))
        for name in (binding.same.text for binding in read.bindings if binding.same):
            outer = context.schema.calendar.period(name)
            first = min(first, max(outer.start(outer.containing(first)), context.facts_begin))
        if read.looks_back_endlessly:
            first = min(first, context.facts_begin - 1)
        eras = range(context.timeline.era_at(first), context.timeline.era_at(stop - 1) + 1)
    return {context.timeline.book(era).version(name) for era in eras for name in reachable[era]}
