"""What would this amendment change?"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from attrs import asdict, evolve, frozen

from ...facts.source import Facts
from ...language.calendar import as_date, instant_text
from ...language.diagnostics import choose_from, refusal
from ...runtime.options import option, options
from ...timeline.clause_lists import is_listed, listed_parts
from ...timeline.drafts import DraftLike
from ...timeline.findings import Finding
from ...timeline.model import Amendment, clause_order
from ...timeline.rulebook import Rulebook, apply_change, provisions_after
from ...timeline.selection import Rules, When, timeline_of
from ...timeline.timeline import NEVER, Timeline, legal_order
from ..browse.dependents import Reached, downstream
from ..browse.needs import Need
from ..browse.redline import Revision, revision
from ..checking.check import finding_document, findings_about
from ..compare.diff import compare, rules_label
from ..compare.effects import Effect, Labelled, effects, effects_frame, is_money, newly_needed
from ..compare.versions import Question
from ..probe import is_available
from ..probe.questions.versions import amendment_scenarios
from ..probe.scenarios.results import Probe
from ..running.amounts import spelt_as_in
from ..running.arguments import FactsLike, Keys, Only, Selection
from ..running.records import records_frame

if TYPE_CHECKING:
    import polars as pl


@frozen
class Affected:
    """An amount that an amendment reaches.

    Attributes:
        how: `changed`, `inserted` or `repealed` by it, or `downstream` of one that is.
        uses: The affected amounts that it reads.
    """

    amount: str
    clause: str
    unit: str
    is_money: bool
    how: str
    uses: tuple[str, ...]


@frozen
class Protected:
    """A protected provision that an amendment touches.

    Attributes:
        listed_by: The provision that protects it.
        list_from: Whose wording of that list was in force when the amendment reached it.
        certain: False if it is not on the list, but part of the list is lost.
    """

    clause: str
    listed_by: str
    list_from: str
    certain: bool


@frozen
class Preview:
    """What one amendment changes.

    Attributes:
        made: The date made, or "" if it has none; likewise `commences`.
        sides: The rules without it and with it, in words.
        revisions: Its redline, by clause.
        affected: Every amount that it changes or that is downstream of one, innermost first.
        effects: The money moved, for each outermost amount; None without facts. They are not to be added up.
        probes: Without facts, what the solver found that it can change; None if it was not asked.
        new_facts: What those amounts may read with it, and could not without it.
        protected: The protected provisions that it touches; None if the rulebook protects none.
        findings: What `check` finds that involves it.
        warnings: What a reader of the effects should know.
        unprobed: The amounts that the solver had no time left for.
    """

    amendment: str
    title: str
    is_draft: bool
    made: str
    commences: str
    sides: tuple[str, str]
    revisions: tuple[Revision, ...]
    affected: tuple[Affected, ...]
    effects: tuple[Effect, ...] | None
    probes: tuple[Probe, ...] | None
    new_facts: tuple[Need, ...]
    protected: tuple[Protected, ...] | None
    findings: tuple[Finding, ...]
    warnings: tuple[str, ...]
    unprobed: tuple[str, ...] = ()

    def to_frame(self) -> "pl.DataFrame":
        """With facts, the rows of each effect under its `amount`. Without, a row for each affected amount.

        An effect that could not be worked out has one row, with no figures and the reason in `note`.
        """
        return records_frame(Affected, self.affected) if self.effects is None else effects_frame(self.effects)

    def to_dict(self) -> dict[str, Any]:
        """The same as `preview --format json` gives."""
        return asdict(self, filter=lambda field, _: field.name not in ("effects", "probes", "findings")) | {
            "probes": None if self.probes is None else [each.to_dict() for each in self.probes],
            "effects": None if self.effects is None else [_effect_document(each) for each in self.effects],
            "findings": [finding_document(finding) for finding in self.findings],
        }


def _effect_document(effect: Effect) -> dict[str, Any]:
    return asdict(effect, recurse=False) | {
        "diff": effect.diff and effect.diff.to_dict(),
        "obstacles": [str(obstacle).removeprefix("error: ") for obstacle in effect.obstacles],
    }


def preview(
    amendment: DraftLike,
    facts: FactsLike | None = None,
    *,
    rules: Rules | None = None,
    from_commencement: bool = False,
    amounts: str | Sequence[str] = (),
    solver: bool = False,
    by: Keys | None = None,
    start: When | None = None,
    end: When | None = None,
    only: Only | None = None,
) -> Preview:
    """Shows what an amendment changes: its words, the amounts downstream and, given facts, the money.

    Every period is settled under the rules as the amendment finds them, and again with it, so that no other
    amendment's effect is mixed in. For a draft with no commencement those are the latest rules; with
    `rules_at`, the rules in force then.

    Args:
        amendment: The id of one in `rules`, a draft's file, or a `Draft`.
        from_commencement: Settle each period under its own rules, so that it counts only once it commences.
        amounts: Work out these amounts, in place of the outermost amounts of money.
        solver: Without facts, look for scenarios in which it changes an amount, if z3 is installed.
        by: The keys to total by. By default, the owner.

    The other arguments are those of `run`.
    """
    timeline, subject = _subject(amendment, rules or Rules())
    timeline.require_sound()
    old, new = _versions(timeline, subject, from_commencement)
    reached = downstream(old[1], new[1])
    worked = None
    if facts is not None:
        source = facts if isinstance(facts, Facts) else Facts(facts)
        question = Question("", source, Selection(start=start, end=end, only=only))
        named = [amounts] if isinstance(amounts, str) else amounts
        worked = [_named_effect(name, question, old, new, by) for name in named]
        worked = worked or effects(reached, question, old, new, by)
    elif amounts or by or start or end or only:
        raise refusal("there are no facts to narrow or to total", hint=f"give {option('facts')}")
    probes, unprobed = None, tuple[str, ...]()
    if facts is None and solver and is_available():
        probes, unprobed = amendment_scenarios(subject.id, Rules._of(timeline)) if reached else ((), ())
    findings, _ = findings_about(timeline, subject)
    warnings = [*_without_force(new[1], subject)]
    warnings += _warnings(worked or ())
    revisions, found = _revisions(new[1], subject)
    return Preview(
        amendment=subject.id,
        title=subject.title,
        is_draft=subject.is_draft,
        made="" if subject.made is None else str(as_date(subject.made)),
        commences="" if subject.commences is None else instant_text(subject.commences),
        sides=(old[0], new[0]),
        revisions=revisions,
        affected=tuple(_affected(each, timeline) for each in reached),
        effects=None if worked is None else tuple(worked),
        probes=probes,
        new_facts=tuple(newly_needed(reached, old[1], new[1])),
        protected=tuple(_protected(revisions, found, listed_by))
        if (listed_by := timeline.library.about.protected_by)
        else None,
        findings=findings,
        warnings=tuple(
            text for text in dict.fromkeys(warnings) if not any(each.message in text for each in findings)
        ),
        unprobed=unprobed,
    )


def _warnings(worked: Sequence[Effect]) -> Iterator[str]:
    """A warning that just one of several amounts gives says which."""
    given = {effect.amount: effect.diff.warnings for effect in worked if effect.diff}
    for amount, texts in given.items():
        for text in texts:
            is_own = len(given) > 1 and sum(text in each for each in given.values()) == 1
            yield f"{amount}: {text}" if is_own and amount not in text else text


def _subject(amendment: DraftLike, rules: Rules) -> tuple[Timeline, Amendment]:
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


def _versions(timeline: Timeline, subject: Amendment, from_commencement: bool) -> tuple[Labelled, Labelled]:
    own, starts = subject.versions, dict(timeline.starts)
    label = rules_label(timeline, timeline.at)
    if from_commencement and any(change.commences is None for change in own):
        hint = "add a line such as `commences: 2030-01-01` to it"
        raise refusal(f"{subject.id} has no commencement to start from", subject.place, hint=hint)
    if timeline.at is None and not from_commencement:
        last = max(map(legal_order, own), default=legal_order(subject))
        starts = {c: -NEVER if c.commences is None or legal_order(c) <= last else NEVER for c in starts}
        found = (
            "the latest rules"
            if last[0] == NEVER
            else f"the rules as it finds them at {instant_text(last[0])}"
        )
        label = found + label.removeprefix(rules_label(timeline.whole, None))
    moving = timeline.starts_at(None)
    starts |= {change: moving[change] if from_commencement else -NEVER for change in own}
    applied = "from its commencement" if from_commencement else "throughout"
    return (
        (label, timeline.varied(starts, without=[subject.id])),
        (f"the same, with {subject.id} {applied}", timeline.varied(starts)),
    )


def _without_force(timeline: Timeline, subject: Amendment) -> Iterator[str]:
    """Wording that these rules never reach, which would otherwise seem just to make no difference."""
    for change in (change for change in subject.versions if change.formulas):
        held = timeline.book_at(timeline.starts[change]).provisions.get(change.clause)
        if held is None or not held.in_force or held.wording is not change:
            why = f"{held.latest.amendment} has the last word" if held else "they have no such provision"
            yield f"{subject.id}'s wording of {change.clause} has no force in these rules, as {why}"


def _revisions(timeline: Timeline, subject: Amendment) -> tuple[tuple[Revision, ...], Rulebook]:
    """Its redline against the wording that it finds, and the rules just before it."""
    library, revisions = timeline.library, list[Revision]()
    provisions = provisions_after(library.base, ())
    found = None
    for change in (change for change in timeline.changes if timeline.starts[change] != NEVER):
        if change.amendment == subject.id:
            found = found or dict(provisions)
            parts = (c for c, held in provisions.items() if held.in_force and change.acts_on(c))
            for clause in dict.fromkeys([change.clause, *parts]):
                if change.action != "repeal" or not any(_repeals(each, clause) for each in revisions):
                    revisions.append(revision(change, clause, provisions.get(clause)))
        apply_change(provisions, change)
    book = Rulebook(timeline.schema, found or provisions, library.versions, set())
    return tuple(sorted(revisions, key=lambda each: clause_order(each.clause))), book


def _repeals(revised: Revision, clause: str) -> bool:
    return (revised.action, revised.clause) == ("repeal", clause)


def _protected(revisions: Sequence[Revision], book: Rulebook, listed_by: str) -> Iterator[Protected]:
    """A clause is touched by a change to any part of it, or to the whole that it is part of."""
    for each in (each for each in revisions if each.action != "reprint"):
        answer = (
            "yes" if listed_parts(book, listed_by, each.clause) else is_listed(book, listed_by, each.clause)
        )
        if answer != "no":
            author = book.provisions[listed_by].wording.amendment
            yield Protected(
                clause=each.clause, listed_by=listed_by, list_from=author, certain=answer == "yes"
            )


def _affected(each: Reached, timeline: Timeline) -> Affected:
    own, schema = each.definition, timeline.schema
    unit = "" if own is None else "requirement" if own.is_requirement else schema.type_text(own.type)
    return Affected(
        amount=each.name,
        clause=each.version.clause,
        unit=unit,
        is_money=is_money(each, schema),
        how=each.how,
        uses=tuple(sorted(each.uses)),
    )


def _named_effect(text: str, asked: Question, old: Labelled, new: Labelled, by: Keys | None) -> Effect:
    question = evolve(asked, amount=spelt_as_in(new[1].library, text))
    result = compare(question, old, new, by)
    return Effect(result.amount, result.clause, result)
