"""Chooses the two versions of the rules that a probe tells apart."""

from collections.abc import Sequence

from attrs import frozen

from ....language.calendar import instant_text
from ....language.diagnostics import Diagnostic, WemrulesError, choose_from, refusal
from ....runtime.options import either, flag, option, options
from ....timeline.model import Amendment
from ....timeline.resolving.timeline import NEVER, Timeline, legal_order
from ....timeline.selection import When, read_when


@frozen
class VersionPair:
    """Two timelines that are each held at one instant. `moving` has every amendment from its own date."""

    moving: Timeline
    before: Timeline
    after: Timeline
    labels: tuple[str, str]
    changed_by: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()

    @property
    def sides(self) -> tuple[Timeline, Timeline]:
        return self.before, self.after

    def names_of(self, amount: str) -> list[str | None]:
        """The formula that a clause number or name means on each side."""
        return [side.latest.name_of(amount) for side in self.sides]


def pair_between(timeline: Timeline, before: When | None, after: When | None) -> VersionPair:
    if before is None or after is None:
        raise refusal(
            f"{options('before', 'after')} go together", hint="give the date of each version of the rules"
        )
    if timeline.at is not None:
        raise refusal(
            f"{options('before', 'after')} choose the rules, so {option('rules_at')} would do nothing"
        )
    calendar = timeline.schema.calendar
    instants = read_when(before, calendar, option("before")), read_when(after, calendar, option("after"))
    first, second = (Timeline(timeline.library, timeline.amendments, at) for at in instants)
    return VersionPair(timeline, first, second, (held_label(first), held_label(second)))


def pairs_around(timeline: Timeline, name: str | None) -> list[VersionPair]:
    """First the rules as the change finds them: the latest, if it has no date. Then the later rules."""
    subjects = _subjects(timeline, name)
    moving = Timeline(timeline.library, timeline.amendments)
    own = [legal_order(c) for each in subjects for c in each.versions if c.ends is None]
    last, ids = max(own or map(legal_order, subjects)), tuple(each.id for each in subjects)

    def held(at: int | None, later: Sequence[str] = ()) -> VersionPair:
        first, second = (
            Timeline(timeline.library, [each for each in timeline.amendments if each.id not in gone], at)
            for gone in ([*later, *ids], later)
        )
        labels = (
            f"{held_label(first)}, without {' or '.join([*ids, *later])}",
            f"the same, with {' and '.join(ids)}",
        )
        return VersionPair(moving, first, second, labels, ids, tuple(later))

    if timeline.at is not None:
        return [held(timeline.at)]
    at = max(moving.boundaries, default=None) if last[0] == NEVER else last[0]
    following = (c.amendment for c in moving.changes if c.commences == last[0] and legal_order(c) > last)
    later = list(dict.fromkeys(following))
    others = [
        each for each in moving.boundaries if each >= min(own, default=last)[0] and (later or each != at)
    ]
    return [held(at, later), *map(held, others)]


def _subjects(timeline: Timeline, name: str | None) -> list[Amendment]:
    if subjects := [each for each in timeline.amendments if (each.id == name if name else each.is_draft)]:
        return subjects
    if name is None:
        claim = either(command=flag("claim"), python="use `probe_claim`")
        hint = f"give {options('before', 'after')}, or {option('drafts')}, {option('amendment')} or {claim}"
        raise WemrulesError(Diagnostic("there is nothing to compare", hint=hint), *timeline.unmade_drafts())
    known = [each.id for each in timeline.library.amendments]
    if name in known:
        raise refusal(f"{name} is left out of these rules", hint=f"look at {options('without', 'known_at')}")
    raise refusal(f"there is no amendment {name}", hint=choose_from(name, known))


def held_label(timeline: Timeline) -> str:
    return "the rules" if timeline.at is None else f"the rules in force at {instant_text(timeline.at)}"
