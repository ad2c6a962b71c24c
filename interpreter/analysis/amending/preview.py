"""What would this amendment change?"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from attrs import asdict, evolve, field, frozen

from ...facts.source import as_facts
from ...language.calendar import as_date, instant_text
from ...language.diagnostics import Diagnostic, prefixed, refusal
from ...runtime.acknowledgements import advice
from ...runtime.json_values import as_json
from ...runtime.options import option
from ...timeline.findings import Finding
from ...timeline.model import Amendment
from ...timeline.resolving.clause_lists import is_listed, listed_parts
from ...timeline.resolving.drafts import DraftLike
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import Timeline
from ...timeline.resolving.titles import titles_of
from ...timeline.selection import Rules, When
from ..account.model import Account
from ..browse.declared import Declared, declared_by
from ..browse.dependents import Reached, downstream
from ..browse.needs import Need
from ..browse.redline import Revision
from ..checking.check import findings_about
from ..compare.diff import compare
from ..compare.diff_result import Diff
from ..compare.effects import (
    Effect,
    Labelled,
    amounts_that_matter,
    effect_on,
    effects,
    effects_frame,
    is_money,
    newly_needed,
)
from ..compare.review import acknowledged_in, is_among, joint_account
from ..compare.versions import Question
from ..probe import is_available
from ..probe.scenarios.results import Probe
from ..results.records import records_frame
from ..scope.amounts import spelt_as_in
from ..scope.arguments import FactsLike, Keys, Only, Selection
from .baseline import Turn, find_subject, sides_of, turn_of
from .day_before import day_before
from .later_rules import changed_later, goes_further, stages_left_out
from .wording import revisions_of, without_force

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
        effects: The change in each outermost amount or price; None without facts. Do not add them up.
        probes: Without facts, what the solver found that it can change; None if it was not asked.
        new_facts: What those amounts may read with it, and could not without it.
        protected: The protected provisions that it touches; None if the rulebook protects none.
        findings: What `check` finds that involves it.
        warnings: What a reader of the effects should know.
        diagnostics: The same warnings as records with codes, and any that were acknowledged.
        unprobed: The amounts that the solver had no time left for.
        consequences: What else it may have to amend, and other warnings of `check` about it.
        declarations: The values, columns, tables, entities and units that it declares.
        account: What was read from the facts, and what was left out; None without facts.
        from_commencement: Whether it counts only once it commences.
        commences_with: Other amendments that commence at the same instant and reach the same amounts. The
            rules without it are then not those of the day before.
        since_day_before: For each of those amounts, the effect of it and them together. For any other
            amount, that is the same as in `effects`.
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
    consequences: tuple[Finding, ...] = ()
    declarations: tuple[Declared, ...] = ()
    account: Account | None = field(default=None, eq=False, repr=False)
    _titles: dict[str, str] = field(factory=dict, eq=False, repr=False)
    diagnostics: tuple[Diagnostic, ...] = field(default=(), repr=False)
    from_commencement: bool = False
    commences_with: tuple[str, ...] = ()
    since_day_before: tuple[Effect, ...] = ()
    _mattering: tuple[str, ...] = field(default=(), eq=False, repr=False)

    @property
    def has_open_points(self) -> bool:
        """Whether a finding or a consequence is not acknowledged, or an amount could not be worked out."""
        is_unworked = any(each.diff is None for each in self.effects or ())
        return is_unworked or any(not each.reason for each in (*self.findings, *self.consequences))

    def to_frame(self) -> "pl.DataFrame":
        """With facts, the rows of each effect under its `amount`. Without, a row for each affected amount.

        An effect that could not be worked out has one row, with no figures and the reason in `note`.
        """
        return records_frame(Affected, self.affected) if self.effects is None else effects_frame(self.effects)

    def to_dict(self) -> dict[str, Any]:
        """The same as `preview --format json` gives."""
        apart = "effects", "since_day_before", "probes", "findings", "consequences", "account", "diagnostics"
        return asdict(self, filter=lambda each, _: each.name not in apart and each.name[0] != "_") | {
            "since_day_before": [_effect_document(each) for each in self.since_day_before],
            "consequences": as_json(self.consequences),
            "account": as_json(self.account),
            "probes": as_json(self.probes),
            "effects": None if self.effects is None else [_effect_document(each) for each in self.effects],
            "findings": as_json(self.findings),
            "diagnostics": as_json(self.diagnostics),
        }


def preview_titles(found: Preview) -> dict[str, str]:
    return found._titles


def mattering(found: Preview) -> tuple[str, ...]:
    """The amounts that facts would give figures for, outermost first."""
    return found._mattering


def _effect_document(effect: Effect) -> dict[str, Any]:
    return asdict(effect, recurse=False) | {
        "diff": as_json(effect.diff),
        "obstacles": [obstacle.text for obstacle in effect.obstacles],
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

    Every period is settled without the amendment and again with it, so that no other amendment's effect is
    mixed in. The rules are those that it finds, and then each later amendment from its commencement. For a
    draft with no commencement they are the latest rules; with `rules_at`, the rules in force then.

    Args:
        amendment: The id of one in `rules`, a draft's file, or a `Draft`.
        from_commencement: Settle each period under its own rules, so that it counts only once it commences.
        amounts: Work out these amounts, in place of the outermost amounts of money and prices.
        solver: Without facts, look for scenarios in which it changes an amount, if z3 is installed.
        by: The keys to total by. By default, the owner.

    The other arguments are those of `run`.
    """
    timeline, subject = find_subject(amendment, rules or Rules())
    asked = question_of(facts, Selection(start=start, end=end, only=only), narrows=bool(amounts or by))
    found = preview_of(timeline, subject, asked, from_commencement=from_commencement, amounts=amounts, by=by)
    return with_scenarios(found, timeline) if solver else found


def with_scenarios(found: Preview, timeline: Timeline) -> Preview:
    """With what the solver finds, if it is installed and there are no facts. `timeline` has the amendment."""
    if found.effects is not None or not is_available():
        return found
    from ..probe.questions.versions import amendment_scenarios

    probes, unprobed = (
        amendment_scenarios(found.amendment, Rules._of(timeline)) if found.affected else ((), ())
    )
    return evolve(found, probes=probes, unprobed=unprobed)


def question_of(facts: FactsLike | None, selection: Selection, *, narrows: bool) -> Question | None:
    if facts is not None:
        return Question("", as_facts(facts), selection)
    if narrows or selection.start or selection.end or selection.only:
        raise refusal("there are no facts to narrow or to total", hint=f"give {option('facts')}")
    return None


def preview_of(
    timeline: Timeline,
    subject: Amendment,
    asked: Question | None,
    *,
    from_commencement: bool,
    amounts: str | Sequence[str],
    by: Keys | None,
    turn: Turn | None = None,
) -> Preview:
    """`turn` fixes the baseline of several options. By default it is the amendment's own."""
    timeline.require_sound()
    sides = partial(
        sides_of, timeline, subject, turn or turn_of(subject), from_commencement=from_commencement
    )
    old, new = followed = sides()
    reached = downstream(old[1], new[1])
    if not subject.is_draft and turn is None:
        # Later amendments were written on top of a made one, so the rules seldom stand up without it.
        found = sides(follows=False)
        at_first = downstream(found[0][1], found[1][1])
        if not goes_further(reached, at_first, old[1]):
            (old, new), reached = found, at_first
    worked: list[Effect] = []
    if asked is not None:
        named = [amounts] if isinstance(amounts, str) else amounts
        worked = [_named_effect(name, asked, old, new, by) for name in named]
        worked = worked or effects(reached, asked, old, new, by)
    # With rules held at an instant, or for an option that commences before another, there is no day before.
    has_eve = timeline.at is None and (turn is None or turn[0] == turn_of(subject)[0])
    eve = day_before(old[1], subject, [each.name for each in reached]) if has_eve else None
    together = [
        effect_on(each.amount, each.clause, asked, eve[0], new, each.diff.by if each.diff else by)
        for each in worked
        if asked and eve and each.amount in eve[2]
    ]
    findings, consequences = findings_about(timeline, subject)
    diffs = [each.diff for each in worked if each.diff]
    warnings = list(timeline.unmade_drafts())
    warnings += [*without_force(new[1], subject), *_warnings(diffs)]
    warnings += _against_the_day_before(together, diffs)
    warnings += stages_left_out(new[1], subject, worked)
    if asked is not None and old[0] != followed[0][0]:
        warnings += changed_later(worked, asked, followed, subject)
    revisions, book = revisions_of(new[1], subject)
    return Preview(
        titles=titles_of(timeline),
        amendment=subject.id,
        title=subject.title,
        is_draft=subject.is_draft,
        made="" if subject.made is None else str(as_date(subject.made)),
        commences="" if subject.commences is None else instant_text(subject.commences),
        sides=(old[0], new[0]),
        revisions=revisions,
        affected=tuple(_affected(each, timeline) for each in reached),
        effects=None if asked is None else tuple(worked),
        probes=None,
        new_facts=tuple(newly_needed(reached, old[1], new[1])),
        protected=tuple(dict.fromkeys(_protected(revisions, book, listed_by)))
        if (listed_by := timeline.library.about.protected_by)
        else None,
        findings=findings,
        consequences=consequences,
        declarations=tuple(declared_by(timeline.library, subject)),
        account=joint_account(diffs),
        from_commencement=from_commencement,
        commences_with=eve[1] if eve else (),
        since_day_before=tuple(together),
        mattering=tuple(each.name for each in amounts_that_matter(reached, timeline.schema)),
        **advice(acknowledged_in(diffs, (each for each in warnings if not _is_reported(each, findings)))),
    )


def _is_reported(found: Diagnostic, findings: Iterable[Finding]) -> bool:
    """Whether it only repeats a conflict between amendments, which the preview lists among its findings."""
    is_conflict = found.code in ("stale-base", "never-in-force")
    about = found.code, found.clause, found.amendments
    return is_conflict and any((each.code, each.clause, each.amendments) == about for each in findings)


def _warnings(diffs: Sequence[Diff]) -> Iterator[Diagnostic]:
    """A warning that just one of several amounts gives says which."""
    for diff in diffs:
        # That an amount is on one side only is in each of its rows, and is the amendment's plain intent.
        for each in (each for each in diff.diagnostics if each.code != "on-one-side-only"):
            is_own = len(diffs) > 1 and sum(is_among(each, other.diagnostics) for other in diffs) == 1
            yield prefixed(diff.amount, each) if is_own and diff.amount not in each.names else each


def _against_the_day_before(together: Sequence[Effect], main: Sequence[Diff]) -> Iterator[Diagnostic]:
    """The warnings of that comparison which the main one does not give."""
    known = [each for diff in main for each in diff.diagnostics]
    diffs = [each.diff for each in together if each.diff]
    fresh = [evolve(d, diagnostics=tuple(x for x in d.diagnostics if not is_among(x, known))) for d in diffs]
    return (prefixed("against the day before", each) for each in _warnings(fresh))


def _protected(revisions: Sequence[Revision], book: Rulebook, listed_by: str) -> Iterator[Protected]:
    """A clause is touched by a change to any part of it, or to the whole that it is part of."""
    for each in (each for each in revisions if each.action not in ("reprint", "expire")):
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
