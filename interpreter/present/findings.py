"""What `check` finds, as text or rows."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ..language.diagnostics import Diagnostic
from ..language.formula import ABSENT_REFERENCE
from ..timeline.findings import CONSEQUENCES, Finding
from .terminal import wrapped

if TYPE_CHECKING:
    from ..analysis.checking.check import Soundness

COLUMNS = ("finding", "clause", "amendment", "status", "when", "message", "place", "reason")


def is_about_amending(finding: Finding) -> bool:
    """Whether it is about how amendments fit together, and not about the words at one place.

    An absent reference is, if it is a stale citation, whose places are the citation and the change.
    """
    if finding.code == ABSENT_REFERENCE:
        return len(finding.places) > 1
    return finding.kind in ("stale base", "never in force", *CONSEQUENCES)


def findings_text(findings: Iterable[Finding], label: str = "FINDING") -> Iterator[str]:
    for finding in findings:
        status = "acknowledged" if finding.acknowledged_by else label
        when = f", {finding.when}" if finding.when else ""
        yield f"{status}  {finding.kind}  {finding.clause}{when}"
        yield from wrapped(finding.message, "  ")
        for line in finding.details:
            yield from wrapped(line, "    ", "        ")
        if is_about_amending(finding):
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
