"""Finds each look-back that can meet a period without its amount, and does not say whether that counts."""

from collections.abc import Iterable, Iterator

from ...language import tree
from ...language.diagnostics import Diagnostic
from ...language.looking_back import looks_back, own_period
from ...language.periods import period_range
from ...language.reads import reads
from ...language.tree import Asks, Definition
from ...language.types import BOOLEAN
from ...language.wording import wording
from ..findings import new_finding
from .format_1 import former_name
from .timeline import NEVER, Timeline


def unsaid(timeline: Timeline, era: int, names: Iterable[str]) -> Iterator[Diagnostic]:
    """The errors in these formulas and in all that they use, under the rules of one era."""
    book = timeline.book(era)
    for own in book.reachable(names).values():
        said = {call.name for call in reads(own).calls if call.asks is Asks.EXISTS}
        for node in reads(None if own.is_format_1 else own).of(tree.Aggregate):
            for call in reads(*node.inner_parts).calls if node.binding.looks_back else ():
                if call.name in said or call.period is None or not looks_back(call, own):
                    continue
                first = _first_era(timeline, era, own, node.binding)
                if why := _why_lacking(timeline, era, call.name, first, own):
                    said.add(call.name)
                    version, test = book.version(own.name), f"{own.formula.quote(call.span)} exists"
                    yield new_finding(
                        "amount-may-not-exist",
                        version.clause,
                        [version.amendment, book.version(call.name).amendment],
                        f"{own.name} does not say whether a period without {call.name} counts",
                        own.formula.place(call.span),
                        hint=f"{why}. To leave such periods out, add `where {test}`; to count them as zero, "
                        f"write `(if {test} then {own.formula.quote(call.span)} else 0)`",
                        names=[call.name],
                    )


def _first_era(timeline: Timeline, era: int, own: Definition, binding: tree.Binding) -> int:
    """The earliest that a look-back can reach from this one."""
    begins, within = timeline.era_span(era)[0], binding.within
    if begins == -NEVER or not isinstance(within, tree.Variable) or within.name != own_period(own):
        return 0
    schema = timeline.schema
    first, _ = period_range(schema, binding, schema.period(within.type).containing(begins - 1) + 1)
    return timeline.era_at(schema.instant(first, binding.type))


def _why_lacking(timeline: Timeline, era: int, name: str, first: int, caller: Definition) -> str:
    """A caller that repeats the words of the amount's `where` has said enough."""
    now = timeline.book(era)
    tests = {wording(node) for node in reads(caller).nodes if node.type == BOOLEAN}
    for then in map(timeline.book, range(first, era + 1)):
        former = now.name_under(name, then) or former_name(name, now, then)
        if not former:
            return f"{name} is not always in force (if it was only renamed, add `continues: OLD_NAME`)"
        if (own := then.checked(former)) and own.guard and wording(own.guard) not in tests:
            return f"{former} exists only where `{own.formula.quote(own.guard.written)}`"
    return ""
