"""Branches that no facts can reach, and divisions that can be by zero."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from ....language import tree
from ....language.constructs import DIVIDING
from ....language.diagnostics import Diagnostic
from ....language.formula import Formula
from ....language.reads import reads
from ....timeline.findings import new_finding
from ....timeline.model import Version, clause_order
from ....timeline.resolving.timeline import NEVER, Timeline
from ....timeline.selection import Rules, timeline_of
from .. import require_solver

UNREACHABLE, DIVISION_BY_ZERO = "unreachable-branch", "division-by-zero"
_SECONDS_FOR_EACH = 10.0
T = TypeVar("T")


def find_hazards(
    rules: Rules | None = None,
    *,
    timeout: float = _SECONDS_FOR_EACH,
    gave_up: Callable[[str], object] = lambda name: None,
) -> Iterator[Diagnostic]:
    """Each finding's one amendment is the author of the wording. `gave_up` hears of what is undecided.

    A branch is unreachable only if that is proved for facts of any size, under every version of the rules
    that holds it. A division is reported only if the evaluator has stopped at it on facts that were found.
    Formulas that do not check are passed over.
    """
    require_solver(timeout)
    import z3  # type: ignore[import-untyped]

    from ..encoding.terms import Undecided
    from ..search.search import Search
    from ..search.search_space import Ground, ProbedVersion
    from ..search.solving import Timer
    from .branches import dead_branches, zero_divisor

    context = z3.Context()

    def attempt(question: Callable[..., T], side: ProbedVersion, *arguments: object) -> T | None:
        nonlocal context
        try:
            return question(Search(Ground([side]), Timer(timeout), context=context), *arguments)
        except Undecided:
            gave_up(side.name or "")
            # The clock may have stopped it anywhere, which must not sway the questions that follow.
            context = z3.Context()
            return None

    timeline = timeline_of(rules)
    held = [timeline] if not timeline.boundaries else [_held(timeline, era) for era in timeline.eras]
    settings: dict[tuple[Version, str], dict[frozenset[Formula], ProbedVersion]] = {}
    for each in held:
        for name in each.latest.names():
            if not each.latest.problems([name]):
                used = frozenset(own.formula for own in each.latest.reachable([name]).values())
                settings.setdefault((each.latest.version(name), name), {})[used] = ProbedVersion(each, name)
    names = [name for _, name in settings]
    unsteady = {name for (_, name), sides in settings.items() if len(sides) > 1 or names.count(name) > 1}
    for (version, name), found in sorted(settings.items(), key=lambda item: clause_order(item[0][0].clause)):
        sides = list(found.values())
        own = sides[0].book.definition(name)
        clause, author = version.clause, [version.amendment]
        dead = attempt(dead_branches, sides[0], unsteady) or {}
        for side in sides[1:]:
            if not dead:
                break
            others = attempt(dead_branches, side, unsteady) or {}
            dead = {
                span: word
                for span, word in dead.items()
                if any(a <= span[0] and span[1] <= b for a, b in others)
            }
        for span, word in dead.items():
            message = f"no facts can reach this `{word}` of {name}"
            hint = "its condition is settled by those round it, or by the declared limits on the facts"
            yield new_finding(
                UNREACHABLE, clause, author, message, own.formula.place(span), hint=hint, names=[name]
            )
        for node in reads(own).of(tree.Operation):
            if node.operator not in DIVIDING:
                continue
            for side in reversed(sides):
                if (example := attempt(zero_divisor, side, node.span)) is not None:
                    divisor = node.arguments[-1].span
                    message = f"{name} divides by `{own.formula.quote(divisor)}`, which can be zero{example}"
                    hint = "a run then stops with an error; if the rules say what happens, add an `if` for it"
                    yield new_finding(
                        DIVISION_BY_ZERO,
                        clause,
                        author,
                        message,
                        own.formula.place(divisor),
                        hint=hint,
                        names=[name],
                    )
                    break


def _held(timeline: Timeline, era: int) -> Timeline:
    """The rules of one era, applying throughout."""
    start = timeline.era_span(era)[0]
    return timeline.varied(
        {change: -NEVER if at <= start else NEVER for change, at in timeline.starts.items()}
    )
