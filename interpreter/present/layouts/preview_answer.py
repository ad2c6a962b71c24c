"""The few sentences with which a preview opens."""

from collections.abc import Iterator, Sequence

from ...analysis.amending.preview import Preview, mattering, preview_titles
from ...analysis.browse.redline import Revision
from ...analysis.compare.changes import compared_scope
from ...analysis.compare.diff_result import Diff
from ...analysis.compare.effects import Effect
from ...analysis.probe.scenarios.results import CAN, GAIN, LOSS
from ...language.diagnostics import capped, counted, in_words
from ...timeline.findings import UNUSED
from ...timeline.model import is_within
from ..claims import total_moves, who_moves
from ..document import blocks as b
from ..figures import figure, titled

_MOST_NAMED, _MOST_AMOUNTS, _MOST_POINTS = 4, 3, 8
_VERBS = {
    "replace": "replaces",
    "insert": "inserts",
    "repeal": "repeals",
    "renumber": "renumbers",
    "reword": "rewords",
    "illegible": "illegibly changes",
}


def answer_blocks(found: Preview) -> list[b.DocumentBlock]:
    """What changes and from when, who gains and who loses, and what needs attention."""
    return [
        b.Paragraph(what_changes(found)),
        b.Paragraph(" ".join(effect_sentences(found))),
        *b.paragraphs(" ".join(baseline_sentences(found))),
        attention_block(list(needs_attention(found)), found.warnings),
    ]


def attention_block(points: Sequence[str], warnings: Sequence[str]) -> b.DocumentBlock:
    if not points and not warnings:
        return b.Paragraph("Nothing was found that needs attention.")
    warned = [f"the figures come with {counted(len(warnings), 'warning')}"] if warnings else []
    return b.ItemList("Needs attention:", [*capped(points, _MOST_POINTS), *warned], "caution")


def joined(names: Sequence[str], most: int = _MOST_NAMED) -> str:
    shown = list(names) if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return in_words(shown)


def amount_named(found: Preview, amount: str) -> str:
    return titled(amount, preview_titles(found).get(amount, ""))


def amounts_named(found: Preview, amounts: Sequence[str]) -> str:
    return joined([amount_named(found, each) for each in amounts])


def is_restated(revision: Revision) -> bool:
    """A rewording need not alter our summary, so only the legal text can show that it changes nothing."""
    can_tell = revision.action == "replace" or (revision.action == "reword" and bool(revision.text))
    return revision.action == "reprint" or (can_tell and not revision.changes_words)


def changed_wordings(found: Preview) -> list[Revision]:
    return [each for each in found.revisions if not is_restated(each) and each.action != "expire"]


def what_changes(found: Preview) -> str:
    changed = changed_wordings(found)
    deeds, has_lists = [], False
    for action, verb in _VERBS.items():
        own = {each.clause: each for each in changed if each.action == action}
        whole = [c for c in own if action not in ("repeal", "renumber") or not _is_part(c, list(own))]
        names = [c + (own[c].new_number and f" as {own[c].new_number}") for c in whole]
        if names:
            has_lists |= 1 < len(names) <= _MOST_NAMED
            deeds.append(
                f"{verb} {joined(names) if len(names) <= _MOST_NAMED else counted(len(own), 'provision')}"
            )
    if deeds:
        done = "; ".join(deeds[:-1]) + f"; and {deeds[-1]}" if has_lists and deeds[1:] else in_words(deeds)
        sentences = [f"{found.amendment} {done}."]
    else:
        sentences = [f"{found.amendment} changes the wording of no provision."]
    if new := [f"the {each.kind} {each.name}" for each in found.declarations if each.is_new]:
        sentences.append(f"It declares {joined(new)}.")
    starts = sorted({each.commences for each in changed if each.commences} or filter(None, [found.commences]))
    ends = sorted({each.commences for each in found.revisions if each.action == "expire"})
    if starts:
        sentences.append(f"It commences {'in stages, ' if len(starts) > 1 else ''}at {joined(starts)}.")
    else:
        sentences.append("It has no commencement yet.")
    if ends:
        sentences.append(f"What expires does so at {joined(ends)}, when the earlier wording returns.")
    return " ".join(sentences)


def _is_part(clause: str, clauses: Sequence[str]) -> bool:
    return any(is_within(clause, other) for other in clauses if other != clause)


def effect_sentences(found: Preview) -> Iterator[str]:
    if not found.affected and not found.effects:
        yield "It alters no formula, so no amount changes."
    elif found.effects is None and mattering(found):
        yield f"It reaches {amounts_named(found, mattering(found))}."
        yield from possible_moves(found)
        yield "For whom, and by how much, cannot be said without facts."
    elif not found.effects:
        yield "It reaches no amount of money, and no other figure that can be worked out."
    else:
        yield from (f"{basis_text(found, each)}:" for each in _worked(found.effects)[:1])
        yield from movements(found, found.effects)


def _worked(effects: Sequence[Effect]) -> list[Diff]:
    return [each.diff for each in effects if each.diff]


def movements(found: Preview, effects: Sequence[Effect]) -> Iterator[str]:
    """Which of these amounts change, and which do not."""
    worked = _worked(effects)
    moved = [each for each in worked if each.is_changed]
    if not effects:
        yield "It reaches no figure that can be worked out."
    elif not worked:
        yield "None of the amounts that it reaches can be worked out from these facts."
    yield from (f"{_movement(found, each)}." for each in moved[:_MOST_AMOUNTS])
    if others := [each.amount for each in moved[_MOST_AMOUNTS:]]:
        yield f"It also changes {amounts_named(found, others)}."
    if still := [each.amount for each in worked if not each.is_changed]:
        # Said alone, this would be taken to mean that it is as it was the day before.
        differs = any(each.amount in still for each in found.since_day_before) and effects is found.effects
        rules = f" from what {in_words(found.commences_with)} would make it" if differs else ""
        yield f"{amounts_named(found, still)} {'does' if len(still) == 1 else 'do'} not change{rules}."


def baseline_sentences(found: Preview) -> Iterator[str]:
    """Where either side of the comparison is not rules that were ever in force."""
    if found.commences_with:
        others, together = in_words(found.commences_with), found.since_day_before
        yield (
            f"{found.amendment} commences at the same instant as {others}, "
            "so the rules without it are not those of the day before."
        )
        if _worked(together):
            yield "Against the rules of the day before, and taking these amendments together:"
            yield from movements(found, together)
        if unworked := [each.amount for each in together if not each.diff]:
            yield f"These facts cannot set {amounts_named(found, unworked)} against the day before."
        apart = {each.amount for each in _worked(found.effects or ())} - {each.amount for each in together}
        if together and apart:
            yield "The other figures are the same either way."
    for each in found.findings:
        if each.code == "never-in-force" and each.amendments[0] == found.amendment:
            yield f"{each.message}."


def possible_moves(found: Preview) -> Iterator[str]:
    """What the solver found that it can do."""
    moved = [each for each in found.probes or () if each.answer == CAN]
    for probe in moved[:_MOST_AMOUNTS]:
        kinds = {each.kind for each in probe.scenarios}
        ways = [verb for kind, verb in ((GAIN, "raise"), (LOSS, "lower")) if kind in kinds]
        yield f"It can {' or '.join(ways) or 'change'} {amount_named(found, probe.amount)}."
    if others := [amount_named(found, each.amount) for each in moved[_MOST_AMOUNTS:]]:
        yield f"It can also change {joined(others)}."


def basis_text(found: Preview, diff: Diff) -> str:
    scope = compared_scope(diff.rows)
    days = map(scope.context.schema.calendar.day_text, (scope.window[0], scope.window[1] - 1))
    span = f" for {' to '.join(dict.fromkeys(days))}" if scope.periods() else ""
    how = "counted from its commencement" if found.from_commencement else "as if it had already commenced"
    return f"On these facts{span}, {how}"


def _movement(found: Preview, diff: Diff) -> str:
    """How one amount moves, and for whom."""
    clause = f"clause {diff.clause}" if diff.clause[:1].isdigit() else ""
    aside = ", ".join(filter(None, [diff.title and diff.amount, clause]))
    name = (diff.title or diff.amount) + (aside and f" ({aside})")
    if diff.total and diff.total.before is None and diff.total.change is not None:
        value = figure(diff.total.change, diff.places, unit=diff.unit)
        if any((e.kind, e.clause, e.reason) == (UNUSED, diff.clause, "") for e in found.consequences):
            return f"{name} would come to {value}, but it is added into no other amount"
        if gathered := next((e.gathers for e in found.effects or () if e.amount == diff.amount), ()):
            why = f"it takes in {amounts_named(found, gathered)}, so that is not all new money"
            return f"{name} {total_moves(diff)}, but {why}"
    return f"{name} {total_moves(diff)}{who_moves(diff)}"


def wholes_in_doubt(found: Preview, part: Effect) -> list[str]:
    """Those that it differs from, where a part that could not be worked may be all of the difference."""
    return [e.amount for e in found.effects or () if e.unworked_parts and e.amount in part.differs_from]


def needs_attention(found: Preview) -> Iterator[str]:
    """In order of weight. What is acknowledged does not."""
    for each in (*found.findings, *found.consequences):
        if not each.acknowledged_by:
            yield f"{each.clause}: {each.message}" if each.clause else each.message
    for effect in found.effects or ():
        if effect.differs_from:
            part, wholes = amount_named(found, effect.amount), amounts_named(found, effect.differs_from)
            verb = "may" if wholes_in_doubt(found, effect) else "does"
            yield f"the change in {part} {verb} not pass unaltered into {wholes}"
    if unworked := [each.amount for each in found.effects or () if each.diff is None]:
        yield f"{amounts_named(found, unworked)} cannot be worked out from these facts, and may change too"
    restated = {each.clause for each in found.revisions} - {
        e.clause for e in found.revisions if not is_restated(e)
    }
    for certain, verb in ((True, "are"), (False, "may be")):
        touched = [e for e in found.protected or () if e.certain == certain and e.clause not in restated]
        if touched:
            verb = "is" if certain and len(touched) == 1 else verb
            yield f"{joined([each.clause for each in touched])} {verb} protected by {touched[0].listed_by}"
