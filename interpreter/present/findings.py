"""What `check` finds, as text or rows."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from ..language.diagnostics import Diagnostic, counted
from ..timeline.findings import (
    ABSENT_REFERENCE,
    ACKNOWLEDGEABLE,
    CONSEQUENCES,
    NEVER_IN_FORCE,
    STALE_BASE,
    Finding,
)
from .terminal import wrapped

if TYPE_CHECKING:
    from ..analysis.checking.check import Soundness

COLUMNS = ("finding", "clause", "amendment", "status", "when", "message", "place", "reason")


def soundness_text(result: "Soundness") -> Iterator[str]:
    """With drafts, it speaks of what involves them, and counts the rest."""
    findings, warnings = (
        [each for each in found if not result.drafts or set(result.drafts) & set(each.amendments)]
        for found in (result.findings, result.warnings)
    )
    failures = [each for each in findings if not each.acknowledged_by]
    checked = f"Checked {counted(result.formulas, 'formula')} in {counted(result.rulebooks, 'rulebook')}"
    if result.drafts:
        yield from (*wrapped(f"{' and '.join(result.drafts)}: {_verdict(findings, warnings)}."), "")
    elif findings or warnings:
        yield from (*wrapped(f"The rules have {_verdict(findings, warnings)}."), "")
    yield from findings_text(findings)
    yield from findings_text(warnings, "warning")
    if result.drafts:
        rest = [
            [each for each in found if each not in shown]
            for found, shown in ((result.findings, findings), (result.warnings, warnings))
        ]
        which = "this draft" if len(result.drafts) == 1 else "these drafts"
        see = " To see those, run `wemrules check` with no draft." * any(rest)
        yield from wrapped(f"{checked}. Apart from {which}: {_verdict(*rest)}.{see}")
    else:
        yield f"{checked}: {_verdict(findings, [])}."
    if result.hazards is None:
        yield "Branches and divisions were not probed; that needs the z3 solver."
    if result.unprobed:
        names = ", ".join(result.unprobed)
        yield from wrapped(f"The solver gave up on the branches or divisions of {names}.")
    open_ = [*failures, *(each for each in warnings if not each.acknowledged_by)]
    # A formula that uses what is absent cannot be run, so excusing it is seldom the answer.
    excusable = (
        e
        for e in open_
        if e.kind in ACKNOWLEDGEABLE and (e.kind != ABSENT_REFERENCE or " cites " in e.message)
    )
    if (example := next(excusable, None)) is not None:
        yield from ("", "If one is meant, say why in an amendment that it involves:", "  acknowledges:")
        yield f"    - finding: {example.kind}"
        yield f"      clause: {example.clause}"
        yield "      reason: ..."


def _verdict(findings: Sequence[Finding], warnings: Sequence[Finding]) -> str:
    failing, doubtful = (sum(not each.acknowledged_by for each in found) for found in (findings, warnings))
    excused = len(findings) + len(warnings) - failing - doubtful
    parts = [f"{counted(failing, 'finding')} to resolve" if failing else "nothing to resolve"]
    parts += [f"{counted(doubtful, 'warning')} to consider"] * bool(doubtful)
    parts += [f"{excused:,} acknowledged"] * bool(excused)
    return ", and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def findings_text(findings: Iterable[Finding], label: str = "FINDING") -> Iterator[str]:
    for finding in findings:
        status = "acknowledged" if finding.acknowledged_by else label
        yield f"{status}  {finding.kind}  {finding.clause}" + (finding.when and f", {finding.when}")
        yield from wrapped(finding.message, "  ")
        for line in finding.details:
            yield from wrapped(line, "    ", "        ")
        if finding.kind in (STALE_BASE, NEVER_IN_FORCE, *CONSEQUENCES) or " cites " in finding.message:
            yield from wrapped(" and ".join(map(str, finding.places)), "  ")
        else:
            yield from str(Diagnostic("", finding.places)).splitlines()[1:]
        if finding.reason:
            yield from wrapped(f"{finding.acknowledged_by} says: {finding.reason}", "  ")
        elif finding.hint:
            yield from wrapped(finding.hint, "  hint: ")
        yield ""


def finding_rows(result: "Soundness") -> Iterator[list[str]]:
    for found, label in ((result.findings, "failing"), (result.warnings, "warning")):
        for each in found:
            status = "acknowledged" if each.acknowledged_by else label
            amendments, places = "+".join(each.amendments), "; ".join(map(str, each.places))
            yield [each.kind, each.clause, amendments, status, each.when, in_full(each), places, each.reason]


def with_reason(finding: Finding) -> str:
    """The same as `in_full`, and then why it is acknowledged, if it is."""
    return f"{in_full(finding)}.{f' {finding.acknowledged_by} says: {finding.reason}' * bool(finding.reason)}"


def in_full(finding: Finding) -> str:
    """Its message with its details, on one line."""
    return " | ".join([finding.message, *finding.details])
