"""Are the rules sound?"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

from attrs import evolve, frozen

from ...language.calendar import instant_text
from ...language.diagnostics import Diagnostic, did_you_mean
from ...language.formula import ABSENT_REFERENCE
from ...language.typecheck.lints import lint_warnings
from ...notices.review import unreviewed_findings
from ...runtime.acknowledgements import advice
from ...runtime.json_values import as_json, json_fields
from ...timeline.findings import (
    ACKNOWLEDGEABLE,
    NOT_ALWAYS_SOUGHT,
    Finding,
    acknowledgeable_kind,
    acknowledged,
    excuses,
    new_finding,
)
from ...timeline.model import BASE, NEVER, Amendment, Library, clause_order
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import Timeline
from ...timeline.resolving.unsaid import unsaid
from ...timeline.selection import Rules, timeline_of
from ..certainty.faults import certainty_faults
from ..probe import is_available
from ..probe.questions.lint import find_hazards
from ..results.records import records_frame
from .book_faults import book_faults
from .consequences import consequences

if TYPE_CHECKING:
    import polars as pl


@frozen
class Soundness:
    """What `check` found.

    Attributes:
        findings: Those that fail the check, then those that are acknowledged.
        rulebooks: How many distinct rulebooks were checked.
        formulas: How many versions of formulas they hold.
        hazards: Unreachable branches, and divisions that can be by zero; None if they were not looked for.
            They do not fail the check.
        remarks: Where a rule file may not say what was meant. They do not fail the check either.
        consequences: What else a draft may have to amend, and citations that an amendment left stale.
            Nor do these fail it.
        drafts: The ids of the drafts that were checked.
        unprobed: The formulas on which the solver gave up, so that they may have further hazards.
    """

    findings: tuple[Finding, ...]
    rulebooks: int
    formulas: int
    hazards: tuple[Finding, ...] | None
    remarks: tuple[Finding, ...] = ()
    consequences: tuple[Finding, ...] = ()
    drafts: tuple[str, ...] = ()
    unprobed: tuple[str, ...] = ()

    @property
    def failures(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if not finding.acknowledged_by)

    @property
    def warnings(self) -> tuple[Finding, ...]:
        """The consequences, remarks and hazards together."""
        return (*self.consequences, *self.remarks, *(self.hazards or ()))

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """The record of each finding, and then of each of the `warnings`."""
        return tuple(each.diagnostic for each in (*self.findings, *self.warnings))

    def to_frame(self) -> "pl.DataFrame":
        """A row for each finding, and then for each of the `warnings`."""
        return records_frame(Finding, [*self.findings, *self.warnings], leave_out=["_record"])

    def to_dict(self) -> dict[str, Any]:
        """The same as `check --format json` gives."""
        return json_fields(self) | {
            "failures": str(len(self.failures)),
            "diagnostics": as_json(self.diagnostics),
        }


def check(*, rules: Rules | None = None, solver: bool = False) -> Soundness:
    """Checks every distinct rulebook along the timeline, and how the amendments and drafts fit together.

    With `rules_at`, only the formulas in force then are checked. A draft with no commencement is checked
    on top of the latest rules. With `solver`, it also looks for hazards, if z3 is installed.
    """
    rules = rules or Rules()
    timeline = timeline_of(rules)
    stages = _stages(timeline)
    found = [*_faults(timeline, stages), *certainty_faults(timeline)]
    following = [
        each
        for amendment in sorted(timeline.amendments, key=lambda each: not each.is_draft)
        for each in consequences(timeline, amendment, only_citations=not amendment.is_draft)
    ]
    remarks = _remarks(timeline, stages)
    found += _idle_acknowledgements(timeline, timeline.amendments, [*found, *following, *remarks])
    unprobed: list[str] = []
    hazards = None
    if solver and is_available():
        hazards = _as_findings(timeline, find_hazards(rules, gave_up=unprobed.append), "warning")
    return Soundness(
        findings=_as_findings(timeline, found + following, "error"),
        rulebooks=len(stages),
        formulas=len({(stage.book.version(name), name) for stage in stages for name in stage.book.names()}),
        hazards=hazards,
        remarks=_as_findings(timeline, remarks, "warning"),
        consequences=_as_findings(timeline, following, "warning"),
        drafts=tuple(each.id for each in timeline.amendments if each.is_draft),
        unprobed=tuple(dict.fromkeys(unprobed)),
    )


def findings_about(timeline: Timeline, subject: Amendment) -> tuple[tuple[Finding, ...], tuple[Finding, ...]]:
    """The findings that involve one amendment, and then what fails no check but needs a look.

    The rulebooks before it commences are not checked.
    """
    stages = _stages(timeline)
    first = next((n for n, stage in enumerate(stages) if subject.id in stage.arrivals), 0)
    found = _faults(timeline, stages[max(0, first - 1) :])
    following = [*consequences(timeline, subject), *_lints(stages[first:], subject.id)]
    found += _idle_acknowledgements(timeline, [subject], found + following)
    own = [each for each in found + following if subject.id in each.amendments]
    return _as_findings(timeline, own, "error"), _as_findings(timeline, own, "warning")


def _as_findings(timeline: Timeline, found: Iterable[Diagnostic], severity: str) -> tuple[Finding, ...]:
    """Those of one severity, in clause order. Any that an amendment or an option acknowledges come last."""
    chosen = (acknowledged(each, timeline.library.amendments) for each in found if each.severity == severity)
    # One at a time, as `advice` would merge findings that differ only in their dates.
    findings = (Finding._of(*advice([each])["diagnostics"]) for each in chosen)
    return tuple(sorted(findings, key=lambda each: (bool(each.acknowledged_by), clause_order(each.clause))))


@frozen
class _Stage:
    """One rulebook, when it holds, and the amendments whose changes brought it about."""

    book: Rulebook
    span: tuple[int, int]
    arrivals: list[str]


def _stages(timeline: Timeline) -> list[_Stage]:
    """One for each era of the dated changes, and then one with the undated changes on top."""
    undated = [change for change in timeline.changes if change.commences is None]
    dated = timeline.varied({**timeline.starts, **dict.fromkeys(undated, NEVER)})
    stages = []
    for era in dated.eras:
        span = dated.era_span(era)
        arrivals = [change.amendment for change in dated.changes if dated.starts[change] == span[0]]
        stages.append(_Stage(dated.book(era), span, arrivals))
    if undated:
        stages.append(_Stage(timeline.latest, span, [change.amendment for change in undated]))
    return stages


def _remarks(timeline: Timeline, stages: Sequence[_Stage]) -> list[Diagnostic]:
    from ...notices.agreement import disagreements  # a preview seldom needs the readers of notices

    return [*_lints(stages), *disagreements(timeline)]


def _lints(stages: Sequence[_Stage], only: str = "") -> list[Diagnostic]:
    """Wording that runs, but probably does not mean what its writer meant. `only` names an amendment."""
    books = {(s.book.version(name), name): s.book for s in stages for name in s.book.names()}
    found = {
        (lint.message, lint.places): evolve(lint, clause=version.clause, amendments=(version.amendment,))
        for (version, name), book in books.items()
        if only in ("", version.amendment) and (definition := book.checked(name))
        for lint in lint_warnings(definition, book.schema)
    }
    return list(found.values())


def _faults(timeline: Timeline, stages: Sequence[_Stage]) -> list[Diagnostic]:
    """A fault that lasts through several stages is given once, with its dates and who brought it about."""
    seen: dict[Diagnostic, list[int]] = {}
    for position, stage in enumerate(stages):
        for fault in dict.fromkeys(book_faults(stage.book)):
            seen.setdefault(fault, []).append(position)
    found = [
        *timeline.structural_faults(),
        *(conflict.finding for conflict in timeline.conflicts),
        *_absent_protection(timeline.library),
        *unreviewed_findings(timeline),
        *dict.fromkeys(x for era in timeline.eras for x in unsaid(timeline, era, timeline.book(era).names())),
    ]
    for fault, positions in seen.items():
        for _, numbered in groupby(enumerate(positions), lambda pair: pair[1] - pair[0]):
            lasting = [stages[position] for _, position in numbered]
            # Of the amendments that commence with it, those that it points to brought it about, or else all.
            arrivals = lasting[0].arrivals
            causes = [each for each in arrivals if each in fault.amendments] or arrivals
            parties = tuple(dict.fromkeys([fault.amendments[0], *causes]))
            when = _date_range_text(lasting[0].span[0], lasting[-1].span[1])
            found.append(evolve(fault, amendments=parties, when=when))
    return found


def _date_range_text(first: int, stop: int) -> str:
    since = "" if first == -NEVER else f"from {instant_text(first)}"
    return f"{since} until {instant_text(stop)}".strip() if stop != NEVER else since


def _absent_protection(library: Library) -> Iterator[Diagnostic]:
    clause, clauses = library.about.protected_by, {version.clause for version in library.versions}
    if clause and clause not in clauses:
        places = (file["about"].mapping()["protected_by"].place for file in library.files if "about" in file)
        message = f"protected_by names {clause}, which is not a provision"
        yield new_finding(
            ABSENT_REFERENCE,
            clause,
            [BASE],
            message,
            *places,
            hint=did_you_mean(clause, clauses),
            names=[clause],
        )


def _idle_acknowledgements(
    timeline: Timeline, amendments: Iterable[Amendment], found: Sequence[Diagnostic]
) -> Iterator[Diagnostic]:
    """An error for each acknowledgement in these amendments that excuses nothing."""
    idle = [
        (amendment, each)
        for amendment in amendments
        for each in amendment.acknowledgements
        if acknowledgeable_kind(each.finding) not in NOT_ALWAYS_SOUGHT
        and not any(excuses(amendment, each, finding) for finding in found)
    ]
    if not idle:
        return
    # A draft keeps its acknowledgements once it is made.
    hidden = [each for amendment in dict(idle) for each in consequences(timeline, amendment)]
    # What is left out of these rules, or a draft, may be all that hides the finding.
    for other in (timeline.whole, Timeline(timeline.library, timeline.library.made)):
        stages = _stages(other)
        hidden += [*_faults(other, stages), *_remarks(other, stages)]
    for amendment, each in idle:
        if not any(excuses(amendment, each, finding) for finding in hidden):
            message = (
                f"{amendment.id} acknowledges '{each.finding}' in {each.clause}, which excuses no finding"
            )
            hint = "remove it, or correct its clause"
            if not acknowledgeable_kind(each.finding):
                hint = f"only these can be acknowledged: {', '.join(ACKNOWLEDGEABLE)}"
            yield new_finding(
                "idle-acknowledgement", each.clause, [amendment.id], message, each.place, hint=hint
            )
