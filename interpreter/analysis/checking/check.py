"""Are the rules sound?"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

from attrs import asdict, evolve, frozen

from ...language.calendar import instant_text
from ...language.diagnostics import did_you_mean
from ...language.typecheck.lints import lints
from ...notices.agreement import disagreements
from ...notices.review import unreviewed_findings
from ...timeline import findings as kinds
from ...timeline.findings import Finding, acknowledged, excuses, kind_named
from ...timeline.model import BASE, Amendment, Library, Version, clause_order
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER, Timeline
from ...timeline.selection import Rules, timeline_of
from ..certainty.faults import certainty_faults
from ..probe import is_available
from ..probe.questions.lint import find_hazards
from ..results.records import records_frame
from .book_faults import BOOK_CHECKS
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

    def to_frame(self) -> "pl.DataFrame":
        """A row for each finding, and then for each of the `warnings`."""
        return records_frame(Finding, [*self.findings, *self.warnings])

    def to_dict(self) -> dict[str, Any]:
        """The same as `check --format json` gives."""
        return {
            "findings": [finding_document(finding) for finding in self.findings],
            "hazards": None if self.hazards is None else list(map(finding_document, self.hazards)),
            "remarks": list(map(finding_document, self.remarks)),
            "consequences": list(map(finding_document, self.consequences)),
            "drafts": list(self.drafts),
            "failures": str(len(self.failures)),
            "rulebooks": str(self.rulebooks),
            "formulas": str(self.formulas),
            "unprobed": list(self.unprobed),
        }


def finding_document(finding: Finding) -> dict[str, Any]:
    return asdict(finding) | {"places": [str(place) for place in finding.places]}


def check(*, rules: Rules | None = None, solver: bool = False) -> Soundness:
    """Checks every distinct rulebook along the timeline, and how the amendments and drafts fit together.

    With `rules_at`, only the formulas in force then are checked. A draft with no commencement is checked
    on top of the latest rules. With `solver`, it also looks for hazards, if z3 is installed.
    """
    timeline = timeline_of(rules)
    stages = _stages(timeline)
    found = _findings(timeline, stages)
    found += certainty_faults(timeline)
    drafts = [each for each in timeline.amendments if each.is_draft]
    following = [each for draft in drafts for each in consequences(timeline, draft)]
    found += _idle_acknowledgements(timeline, [*found, *following])
    found += [each for each in following if each.kind not in kinds.CONSEQUENCES]
    following = [each for each in following if each.kind in kinds.CONSEQUENCES]
    # A made amendment is the law, so what it left uncorrected fails nothing.
    made = (each for each in timeline.amendments if not each.is_draft)
    following += [
        each for amendment in made for each in consequences(timeline, amendment, only_citations=True)
    ]
    formulas = {(stage.book.version(name), name) for stage in stages for name in stage.book.names()}
    unprobed: list[str] = []
    hazards = tuple(find_hazards(rules, gave_up=unprobed.append)) if solver and is_available() else None
    return Soundness(
        findings=_ordered(found),
        rulebooks=len(stages),
        formulas=len(formulas),
        hazards=hazards,
        remarks=_ordered([*_doubts(stages), *disagreements(timeline)]),
        consequences=_ordered(following),
        drafts=tuple(each.id for each in drafts),
        unprobed=tuple(dict.fromkeys(unprobed)),
    )


def findings_about(timeline: Timeline, subject: Amendment) -> tuple[tuple[Finding, ...], tuple[Finding, ...]]:
    """The findings that involve one amendment, and then what fails no check but needs a look.

    The rulebooks before it commences are not checked.
    """
    stages = _stages(timeline)
    first = next((n for n, stage in enumerate(stages) if subject.id in stage.arrivals), 0)
    found, following = _findings(timeline, stages[max(0, first - 1) :]), consequences(timeline, subject)
    found += _idle_acknowledgements(timeline, [*found, *following], subject.id)
    found += [each for each in following if subject.is_draft and each.kind not in kinds.CONSEQUENCES]
    others = [each for each in following if each not in found] + _doubts(stages[first:], subject.id)
    return _ordered([finding for finding in found if subject.id in finding.amendments]), _ordered(others)


def _doubts(stages: Sequence["_Stage"], only: str = "") -> list[Finding]:
    """Wording that runs, but probably does not mean what its writer meant."""
    books = {(s.book.version(name), name): s.book for s in stages for name in s.book.names()}
    found = (
        Finding(
            kind=lint.kind,
            clause=version.clause,
            amendments=(version.amendment,),
            message=lint.warning.message,
            places=lint.warning.places,
            hint=lint.warning.hint,
        )
        for (version, name), book in books.items()
        if only in ("", version.amendment) and (definition := book.checked(name))
        for lint in lints(definition, book.schema)
    )
    return list({(each.message, each.places): each for each in found}.values())


def _ordered(found: Sequence[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(found, key=lambda each: (bool(each.acknowledged_by), clause_order(each.clause))))


@frozen
class _Stage:
    """One rulebook, when it holds, and the changes that brought it about."""

    book: Rulebook
    span: tuple[int, int]
    changes: tuple[Version, ...]

    @property
    def arrivals(self) -> set[str]:
        return {change.amendment for change in self.changes}


def _stages(timeline: Timeline) -> list[_Stage]:
    undated = tuple(change for change in timeline.changes if change.commences is None)
    dated = timeline.varied({**timeline.starts, **dict.fromkeys(undated, NEVER)})
    stages = []
    for era in dated.eras:
        span = dated.era_span(era)
        arriving = tuple(change for change in dated.changes if dated.starts[change] == span[0])
        stages.append(_Stage(dated.book(era), span, arriving))
    return [*stages, _Stage(timeline.latest, stages[-1].span, undated)] if undated else stages


def _findings(timeline: Timeline, stages: Sequence[_Stage]) -> list[Finding]:
    library = timeline.library
    seen: dict[Finding, list[int]] = {}
    for position, stage in enumerate(stages):
        for finding in dict.fromkeys(each for find in BOOK_CHECKS for each in find(stage.book, library)):
            seen.setdefault(finding, []).append(position)
    found = [
        *timeline.structural_faults(),
        *(conflict.finding for conflict in timeline.conflicts),
        *_about(library),
    ]
    found += unreviewed_findings(timeline)
    for finding, positions in seen.items():
        for _, numbered in groupby(enumerate(positions), lambda pair: pair[1] - pair[0]):
            stretch = [stages[position] for _, position in numbered]
            parties = dict.fromkeys([*finding.amendments, *_causes(finding, stretch[0])])
            when = _stretch_text(stretch[0].span[0], stretch[-1].span[1])
            found.append(
                acknowledged(evolve(finding, amendments=tuple(parties), when=when), library.amendments)
            )
    return found


def _causes(finding: Finding, stage: _Stage) -> list[str]:
    """Who brought a fault about: of the amendments that commence with it, those that it names, or all."""
    arrivals = list(dict.fromkeys(change.amendment for change in stage.changes))
    words = {*finding.amendments, *finding.hint.split(), *finding.message.split()}
    return [name for name in arrivals if name in words] or arrivals


def _stretch_text(first: int, stop: int) -> str:
    since = "" if first == -NEVER else f"from {instant_text(first)}"
    return f"{since} until {instant_text(stop)}".strip() if stop != NEVER else since


def _about(library: Library) -> Iterator[Finding]:
    clause, clauses = library.about.protected_by, {version.clause for version in library.versions}
    if clause and clause not in clauses:
        places = tuple(
            file["about"].mapping()["protected_by"].place for file in library.files if "about" in file
        )
        message = f"protected_by names {clause}, which is not a provision"
        yield Finding(
            kind=kinds.ABSENT_REFERENCE,
            clause=clause,
            amendments=(BASE,),
            message=message,
            places=places,
            hint=did_you_mean(clause, clauses),
        )


def _idle_acknowledgements(timeline: Timeline, found: Sequence[Finding], only: str = "") -> list[Finding]:
    idle = [
        (amendment, each)
        for amendment in timeline.amendments
        if only in ("", amendment.id)
        for each in amendment.acknowledgements
        if not any(excuses(amendment, each, finding) for finding in found)
    ]
    if idle:
        # What is left out of these rules, or a draft, may be all that hides the finding.
        made = Timeline(timeline.library, [each for each in timeline.library.amendments if not each.is_draft])
        hidden = [each for other in (timeline.whole, made) for each in _findings(other, _stages(other))]
        # A draft keeps its acknowledgements once it is made.
        hidden += [each for amendment in dict(idle) for each in consequences(timeline, amendment)]
        idle = [pair for pair in idle if not any(excuses(*pair, finding) for finding in hidden)]
    return [
        Finding(
            kind=kinds.IDLE_ACKNOWLEDGEMENT,
            clause=each.clause,
            amendments=(amendment.id,),
            message=f"{amendment.id} acknowledges '{each.finding}' in {each.clause}, "
            "which excuses no finding",
            places=(each.place,),
            hint="remove it, or correct its clause"
            if kind_named(each.finding) in kinds.ACKNOWLEDGEABLE
            else f"only these can be acknowledged: {', '.join(kinds.ACKNOWLEDGEABLE)}",
        )
        for amendment, each in idle
    ]
