"""What `check` finds, as text or rows."""

from collections.abc import Iterable, Iterator

from ..analysis.checking.check import Soundness
from ..language.diagnostics import Diagnostic, counted
from ..timeline.findings import ACKNOWLEDGEABLE, NEVER_IN_FORCE, STALE_BASE, Finding
from .terminal import wrapped

COLUMNS = ("finding", "clause", "amendment", "status", "when", "message", "place", "reason")


def soundness_text(result: Soundness) -> Iterator[str]:
    yield from findings_text(result.findings)
    yield from findings_text([*(result.hazards or ()), *result.remarks], "warning")
    failing, excused = len(result.failures), len(result.findings) - len(result.failures)
    verdict = counted(failing, "finding") + " to resolve" if failing else "nothing to resolve"
    yield (
        f"Checked {counted(result.formulas, 'formula')} in {counted(result.rulebooks, 'rulebook')}: {verdict}"
        + (f", and {excused:,} acknowledged." if excused else ".")
    )
    if result.hazards is None:
        yield "Branches and divisions were not probed; that needs the z3 solver."
    example = next((each for each in result.failures if each.kind in ACKNOWLEDGEABLE), None)
    if example is not None and example.kind in (STALE_BASE, NEVER_IN_FORCE):
        yield from ("", "If one is meant, say why in an amendment that it involves:", "  acknowledges:")
        yield f"    - finding: {example.kind}"
        yield f"      clause: {example.clause}"
        yield "      reason: ..."


def findings_text(findings: Iterable[Finding], label: str = "FINDING") -> Iterator[str]:
    for finding in findings:
        status = "acknowledged" if finding.acknowledged_by else label
        yield f"{status}  {finding.kind}  {finding.clause}" + (finding.when and f", {finding.when}")
        yield from wrapped(finding.message, "  ")
        if finding.kind in (STALE_BASE, NEVER_IN_FORCE):
            yield from wrapped(" and ".join(map(str, finding.places)), "  ")
        else:
            yield from str(Diagnostic("", finding.places)).splitlines()[1:]
        if finding.reason:
            yield from wrapped(f"{finding.acknowledged_by} says: {finding.reason}", "  ")
        elif finding.hint:
            yield from wrapped(finding.hint, "  hint: ")
        yield ""


def finding_rows(result: Soundness) -> Iterator[list[str]]:
    statuses = [(each, "acknowledged" if each.acknowledged_by else "failing") for each in result.findings]
    for each, status in [
        *statuses,
        *((each, "warning") for each in (*(result.hazards or ()), *result.remarks)),
    ]:
        amendments, places = "+".join(each.amendments), "; ".join(map(str, each.places))
        yield [each.kind, each.clause, amendments, status, each.when, each.message, places, each.reason]
