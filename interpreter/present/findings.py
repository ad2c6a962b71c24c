"""What `check` finds, as text or rows."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from ..language.diagnostics import Diagnostic, counted
from ..language.formula import ABSENT_REFERENCE
from ..timeline.findings import CONSEQUENCES, Finding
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
        see = " To see those, run `wemrules check` with no draft." if any(rest) else ""
        yield from wrapped(f"{checked}. Apart from {which}: {_verdict(*rest)}.{see}")
    else:
        yield f"{checked}: {_verdict(findings, [])}."
    if result.hazards is None:
        yield "Branches and divisions were not probed; that needs the z3 solver."
    if result.unprobed:
        names = ", ".join(result.unprobed)
        yield from wrapped(f"The solver gave up on the branches or divisions of {names}.")
    # A formula that uses what is absent cannot be run, so excusing it is seldom the answer.
    excusable = (
        each for each in findings + warnings if _is_about_amending(each) and not each.acknowledged_by
    )
    if example := next(excusable, None):
        yield from ("", "If one is meant, say why in an amendment that it involves:", "  acknowledges:")
        yield f"    - finding: {example.kind}"
        yield f"      clause: {example.clause}"
        yield "      reason: ..."


def _is_about_amending(finding: Finding) -> bool:
    """Whether it is about how amendments fit together, and not about the words at one place.

    An absent reference is, if it is a stale citation, whose places are the citation and the change.
    """
    if finding.code == ABSENT_REFERENCE:
        return len(finding.places) > 1
    return finding.kind in ("stale base", "never in force", *CONSEQUENCES)


def _verdict(findings: Sequence[Finding], warnings: Sequence[Finding]) -> str:
    failing, doubtful = (sum(not each.acknowledged_by for each in found) for found in (findings, warnings))
    excused = len(findings) + len(warnings) - failing - doubtful
    parts = [f"{counted(failing, 'finding')} to resolve" if failing else "nothing to resolve"]
    if doubtful:
        parts.append(f"{counted(doubtful, 'warning')} to consider")
    if excused:
        parts.append(f"{excused:,} acknowledged")
    return ", and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def findings_text(findings: Iterable[Finding], label: str = "FINDING") -> Iterator[str]:
    for finding in findings:
        status = "acknowledged" if finding.acknowledged_by else label
        when = f", {finding.when}" if finding.when else ""
        yield f"{status}  {finding.kind}  {finding.clause}{when}"
        yield from wrapped(finding.message, "  ")
        for line in finding.details:
            yield from wrapped(line, "    ", "        ")
        if _is_about_amending(finding):
            yield from wrapped(" and ".join(map(str, finding.places)), "  ")
        else:
            yield from Diagnostic("", finding.places).text.splitlines()[1:]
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
    reason = f" {finding.acknowledged_by} says: {finding.reason}" if finding.reason else ""
    return f"{in_full(finding)}.{reason}"


def in_full(finding: Finding) -> str:
    """Its message with its details, on one line."""
    return " | ".join([finding.message, *finding.details])
