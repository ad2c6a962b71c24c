"""The rules without an amendment and with it, between which a preview compares."""

from pathlib import Path

from ...language.calendar import instant_text
from ...language.diagnostics import choose_from, refusal
from ...runtime.options import options
from ...timeline.model import Amendment, Version
from ...timeline.resolving.drafts import DraftLike
from ...timeline.resolving.timeline import NEVER, Timeline, legal_order
from ...timeline.selection import Rules, timeline_of
from ..compare.effects import Labelled
from ..compare.versions import rules_label

# A place in the legal order.
Turn = tuple[int, int]


def find_subject(amendment: DraftLike, rules: Rules) -> tuple[Timeline, Amendment]:
    """The amendment that an id, a file or a draft means, and rules that hold it."""
    timeline = timeline_of(rules)
    known = {each.id: each for each in timeline.library.amendments}
    given = {Path(each.place.file): each for each in known.values() if each.is_draft}
    if isinstance(amendment, str) and amendment in known:
        subject = known[amendment]
    elif isinstance(amendment, str | Path) and Path(amendment) in given:
        subject = given[Path(amendment)]
    elif (
        isinstance(amendment, str)
        and amendment.replace("-", "_").isidentifier()
        and not Path(amendment).exists()
    ):
        raise refusal(f"there is no amendment or file '{amendment}'", hint=choose_from(amendment, known))
    else:
        timeline = timeline_of(rules.with_drafts(amendment))
        subject = timeline.library.amendments[-1]
    if subject not in timeline.amendments:
        raise refusal(
            f"{subject.id} is left out of these rules", hint=f"look at {options('without', 'known_at')}"
        )
    return timeline, subject


def first_stage(subject: Amendment) -> list[Version]:
    """All of its changes or, if it changes a provision in stages or expires, those that commence first."""
    own = subject.versions
    if len({(change.clause, change.commences) for change in own}) == len({change.clause for change in own}):
        return list(own)
    first = min(legal_order(change)[0] for change in own)
    return [change for change in own if change.commences in (first, None)]


def turn_of(subject: Amendment) -> Turn:
    return max(map(legal_order, first_stage(subject)), default=legal_order(subject))


def sides_of(
    timeline: Timeline,
    subject: Amendment,
    turn: Turn,
    *,
    from_commencement: bool,
    follows: bool = True,
    is_shared: bool = False,
) -> tuple[Labelled, Labelled]:
    """What applies before `turn` applies throughout. What comes after keeps its date, if it `follows`.

    A baseline that `is_shared` by several options is described without reference to this one.
    """
    own, first = subject.versions, first_stage(subject)
    starts, moving = dict(timeline.starts), timeline.starts_at(None)
    label = rules_label(timeline, timeline.at)
    if from_commencement and any(change.commences is None for change in own):
        hint = "add a line such as `commences: 2030-01-01` to it"
        raise refusal(f"{subject.id} has no commencement to start from", subject.place, hint=hint)
    if timeline.at is None and not from_commencement:
        later = [c for c in starts if c.commences is not None and legal_order(c) > turn and c not in own]
        starts = dict.fromkeys(starts, -NEVER) | {c: moving[c] if follows else NEVER for c in later}
        found = "the latest rules"
        if turn[0] != NEVER:
            whose = "the rules" if is_shared else "the rules as it finds them"
            found = f"{whose} at {instant_text(turn[0])}"
        label = found + label.removeprefix(rules_label(timeline.whole, None))
        if follows and later:
            label += f", and then {' and '.join(dict.fromkeys(c.amendment for c in later))} on commencement"
    for change in own:
        if from_commencement or (change not in first and timeline.at is None):
            starts[change] = moving[change]
        elif change in first or change.ends:
            starts[change] = NEVER if change.ends else -NEVER
    applied = "from its commencement" if from_commencement else "throughout"
    if not from_commencement and len(first) < len(own) and timeline.at is None:
        applied = "from the start of the facts, and its later changes on their own dates"
    return (
        (label, timeline.varied(starts, without=[subject.id])),
        (f"the same, with {subject.id} {applied}", timeline.varied(starts)),
    )
