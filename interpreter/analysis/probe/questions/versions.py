"""Can any facts tell two versions of the rules apart?"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from attrs import evolve

from ....language.calendar import instant_text
from ....language.diagnostics import capped, refusal
from ....language.reads import reads
from ....runtime import progress
from ....runtime.options import flag, option
from ....timeline.model import Version
from ....timeline.resolving.timeline import NEVER, Timeline
from ....timeline.selection import PathLike, Rules, When, timeline_of
from ...browse.dependents import downstream
from ...compare.effects import can_be_run, is_money
from ...compare.versions import wording_used
from ...scope.amounts import find_amount, spelt_as_in
from .. import require_solver
from ..scenarios.results import CAN, CANNOT, DEFAULT_TIMEOUT, UNDECIDED, Answer, Probe, overall
from ..scenarios.saving import require_folder, saved
from .version_pairs import VersionPair, held_label, pair_between, pairs_around

if TYPE_CHECKING:
    from ..search.solving import Allowance

# For a preview: seconds for each direction of a provision, for each amount, and in all.
_QUICK_SECONDS, _AMOUNT_SECONDS, _PREVIEW_SECONDS = 5.0, 2.5, 8.0


# Each pair of versions in which to probe an amount, with the changed clauses that are nearest to it there.
Where = Sequence[tuple[VersionPair, set[str]]]


def probe(
    amount: str | None = None,
    *,
    before: When | None = None,
    after: When | None = None,
    amendment: str | None = None,
    rules: Rules | None = None,
    out: PathLike | None = None,
    timeout: float = DEFAULT_TIMEOUT,
) -> tuple[Probe, ...]:
    """Finds whether any facts tell two versions of the rules apart, and gives one `Probe` for each amount.

    With neither dates nor an amendment, it compares `rules` without their drafts and with them. If an
    amendment cannot change an amount in the rules that it finds, it is tried in each of the later rules too.

    Args:
        amount: A clause number or a formula's name. By default, the nearest amounts of money that use a
            changed formula, and any changed formula that none uses.
        before: The first version is the rules in force at this date or time.
        after: Likewise the second.
        amendment: The id of an amendment or draft, to compare the rules as it finds them and with it.
        out: A folder to write each scenario into, as a folder of facts.
        timeout: Seconds for each direction of each provision, after which it is undecided.

    Raises:
        WemrulesError: z3 is not installed, or the rules or arguments are at fault.
    """
    require_solver(timeout)
    require_folder(out)
    timeline = timeline_of(rules)
    timeline.require_sound()
    if before is None and after is None:
        pairs = pairs_around(timeline, amendment)
    elif amendment is not None:
        raise refusal(
            f"{option('amendment')} chooses both versions, "
            f"so it cannot go with {option('before')} or {option('after')}"
        )
    else:
        pairs = [pair_between(timeline, before, after)]
    asked = reached = _asked(pairs)
    if amount:
        name = spelt_as_in(timeline.library, amount)
        having = [each for each in pairs if any(each.names_of(name))]
        asked = {name: [(each, set()) for each in having or pairs[:1]]}
    found = [_followed(name, where, timeout) for name, where in asked.items()]
    others = [name for name in reached if name != found[0].amount] if amount else []
    if others and found[0].answer != CAN:
        note = f"The change also reaches {', '.join(capped(others, 6))}, which it may move all the same."
        found = [evolve(found[0], notes=(*found[0].notes, note))]
    return tuple(_written(each, out, len(asked) > 1) for each in found)


def amendment_scenarios(amendment: str, rules: Rules) -> tuple[tuple[Probe, ...], tuple[str, ...]]:
    """A quick `probe` of an amendment or draft in `rules`, for a preview, and the amounts left unprobed.

    It leaves out amounts that the amendment only brings or takes away, and writes nothing. Those over short
    periods come first, as they are answered soonest.
    """
    require_solver(_QUICK_SECONDS)
    from ..search.solving import Allowance

    timeline = timeline_of(rules)
    timeline.require_sound()
    asked = {}
    for name, where in _asked(pairs_around(timeline, amendment)).items():
        if both := [(v, c) for v, c in where if all(v.names_of(name))]:
            asked[name] = both
    waiting, found = sorted(asked, key=lambda name: _turn(name, asked[name][0][0].after)), []
    whole = Allowance(_PREVIEW_SECONDS)
    while waiting and whole.left > 0:
        name = waiting.pop(0)
        share = min(whole.left, max(_AMOUNT_SECONDS, whole.left / (len(waiting) + 1)))
        found.append(_followed(name, asked[name], _QUICK_SECONDS, Allowance(share)))
    return tuple(found), tuple(waiting)


def _turn(name: str, timeline: Timeline) -> tuple[int, bool, bool]:
    """Amounts that sum over no periods, then those that look back to none, then the simplest."""
    definitions = timeline.latest.reachable([name])
    ranges = [each for each in reads(*definitions.values()).bindings if each.within]
    size = len(definitions) if any(each.same for each in ranges) else 0
    return size, bool(ranges), not timeline.schema.is_money(definitions[name].type)


def _nearest_amounts(versions: VersionPair) -> dict[str, set[str]]:
    """Each with the changed clauses that reach it through no other amount of money."""
    reached = [each for each in downstream(*versions.sides) if each.definition is not None]
    carried: dict[str, set[str]] = {}
    chosen = {}
    for each in reached:
        clauses = {each.version.clause} if each.how != "downstream" else set()
        clauses.update(*(carried.get(name, ()) for name in each.uses))
        is_used = any(each.name in other.inner for other in reached if other is not each)
        if clauses and is_money(each, versions.after.schema) and can_be_run(each):
            chosen[each.name] = clauses
        elif clauses:
            carried[each.name] = clauses
            if not is_used and can_be_run(each) and each.how in ("changed", "downstream"):
                chosen[each.name] = clauses
    return chosen or {
        each.name: carried[each.name] for each in reached if each.name in carried and can_be_run(each)
    }


def _asked(pairs: Sequence[VersionPair]) -> dict[str, Where]:
    found: dict[str, Where] = {}
    for versions in pairs:
        for name, clauses in _nearest_amounts(versions).items():
            if versions is pairs[0] or _is_sound(name, versions):
                found[name] = [*found.get(name, ()), (versions, clauses)]
    return found


def _is_sound(asked: str, versions: VersionPair) -> bool:
    return not any(
        side.latest.problems([name]) for side in versions.sides if (name := side.latest.name_of(asked))
    )


def _followed(asked: str, where: Where, timeout: float, allowance: "Allowance | None" = None) -> Probe:
    """Under each of the rules in turn, until it is found that the change can move the amount."""
    found: list[Probe] = []
    tried, notes = set(), []
    for versions, nearest in where:
        used = tuple(wording_used(each, asked) for each in versions.sides)
        if used in tried:
            continue
        tried.add(used)
        if found and not _is_sound(asked, versions):
            notes.append(f"It was not probed under {held_label(versions.after)}, which need this change.")
            continue
        found.append(_probe(asked, nearest, versions, timeout, allowance))
        if found[-1].answer == CAN:
            break
    best = min(found, key=lambda each: [CAN, UNDECIDED, CANNOT].index(each.answer))
    verdicts = {CANNOT: "it cannot change", UNDECIDED: "it is undecided"}
    notes += [f"Under {each.before}, {verdicts[each.answer]}." for each in found if each is not best]
    return evolve(best, notes=(*best.notes, *notes))


def _probe(
    asked: str, nearest: set[str], versions: VersionPair, timeout: float, allowance: "Allowance | None"
) -> Probe:
    """Once a change among the `nearest` clauses can move it, the others are left to their own amounts."""
    from ..search.search_space import ProbedVersion
    from ..search.solving import Timer
    from .changed_provisions import ChangedProvisions
    from .comparison import VersionProbe

    before, after = map(ProbedVersion, versions.sides, versions.names_of(asked))
    if before.name is None and after.name is None:
        find_amount(versions.after, asked)
    for side in (before, after):
        if side.name is not None:
            side.book.definition(side.name)
    changes = ChangedProvisions(asked, before, after)
    comparison = VersionProbe(changes, Timer(timeout, allowance), is_quick=allowance is not None)
    answers: list[Answer] = []
    for group in sorted(changes.groups, key=nearest.isdisjoint):
        if nearest and nearest.isdisjoint(group) and any(each.answer == CAN for each in answers):
            break
        progress.report(f"Probing {asked}", len(answers), len(changes.groups))
        answers.append(comparison.answer(group))
    holder = after if after.name else before
    assert holder.name is not None
    answer = overall([each.answer for each in answers], CAN, CANNOT)
    drafts = {each.id for each in versions.moving.amendments if each.is_draft}
    return Probe(
        amount=holder.name,
        clause=holder.book.version(holder.name).clause,
        before=versions.labels[0],
        after=versions.labels[1],
        changed_by=versions.changed_by,
        is_of_drafts=bool(drafts) and set(versions.changed_by) == drafts,
        left_out=versions.left_out,
        answer=answer,
        answers=tuple(answers),
        untouched=changes.untouched,
        assumes=comparison.ground.assumes,
        notes=tuple(dict.fromkeys(_notes(versions, changes.used, can_move=answer == CAN))),
    )


def _notes(versions: VersionPair, used: Sequence[str], *, can_move: bool) -> Iterator[str]:
    """Later changes are mentioned only if it `can_move`, since otherwise the later rules are probed too."""
    moving, after = versions.moving, versions.after
    differing = [c for c in moving.changes if _applies(c, versions.before) != _applies(c, after)]
    for conflict in moving.conflicts:
        if (
            conflict.finding.code == "never-in-force"
            and conflict.change in differing
            and conflict.change.clause in used
        ):
            is_compared = conflict.change.amendment in versions.changed_by and not _applies(
                conflict.other, after
            )
            rest = "" if is_compared else f" To probe it, add {flag('without')} {conflict.other.amendment}."
            yield f"{conflict.finding.message}.{rest}"
    for change in differing:
        if change.action == "illegible" and change.clause in used:
            yield f"{change.amendment} changes {change.clause} in a way that cannot be read or probed."
    for change in (each for each in differing if each.formulas and each.clause in used):
        held = after.latest.provisions.get(change.clause)
        is_earlier_stage = held and held.wording is not change and held.wording.amendment == change.amendment
        if is_earlier_stage and change.commences is not None and change.amendment in versions.changed_by:
            when = instant_text(change.commences)
            yield f"{change.amendment} has an earlier stage; {_to_probe(when)}"
    if not versions.changed_by or after.at is None:
        return
    for change in moving.changes:
        if change.commences is None or change.commences <= after.at:
            continue
        when = instant_text(change.commences)
        if change.amendment in versions.changed_by:
            yield (
                f"{change.amendment} expires at {when}."
                if change.ends
                else f"{change.amendment} has changes that commence only at {when}, after these rules."
            )
        elif can_move and any(map(change.displaces, used)):
            yield f"{change.amendment} later changes what it uses; {_to_probe(when)}"


def _to_probe(when: str) -> str:
    return f"to probe that, add {flag('rules_at')} '{when}'."


def _applies(change: Version, timeline: Timeline) -> bool:
    return timeline.starts.get(change, NEVER) != NEVER


def _written(result: Probe, out: PathLike | None, among_others: bool) -> Probe:
    prefix = [result.amount] if among_others else []
    answers = (
        evolve(each, scenarios=tuple(saved(s, out, *prefix, each.clauses[0]) for s in each.scenarios))
        for each in result.answers
    )
    return evolve(result, answers=tuple(answers))
