"""The outcome of `comply` as text, or as rows."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from ..analysis.comply import Compliance, Outcome
from ..analysis.verdicts import BREACHED, MET, NOT_CHECKED
from ..language.diagnostics import capped
from .explanation import step_lines
from .terminal import table, wrapped

COLUMNS = ("clause", "requirement", "amendment", "evidence", "status", "subject", "due", "done", "missing")
_STATUSES = (MET, BREACHED, NOT_CHECKED)
_MOST_UNCHECKED = 5


def compliance_rows(compliance: Compliance) -> Iterator[list[str]]:
    for outcome in compliance.outcomes:
        yield [*(getattr(outcome, column) for column in COLUMNS[:-1]), "; ".join(outcome.missing)]


def compliance_text(compliance: Compliance) -> Iterator[str]:
    for breach in compliance.breaches:
        yield from wrapped(f"BREACHED  {breach.clause}  {breach.subject}{_dates(breach)}")
        yield from step_lines(breach.trace, "  ", "  ") if breach.trace else ()
        yield ""
    unchecked = [outcome for outcome in compliance.outcomes if outcome.status == NOT_CHECKED]
    if unchecked:
        yield "Not checked, for want of these facts:"
        for clause, group in groupby(unchecked, lambda outcome: outcome.clause):
            for line in capped(list(dict.fromkeys(map(_wants, group))), _MOST_UNCHECKED):
                yield from wrapped(line, f"  {clause}  ")
        yield ""
    counts: dict[str, Counter[str]] = {}
    for outcome in compliance.outcomes:
        counts.setdefault(outcome.clause, Counter())[outcome.status] += outcome.count
    total = sum(counts.values(), Counter[str]())
    rows = [[clause, *(f"{count[s]:,}" for s in _STATUSES)] for clause, count in counts.items()]
    footer = ["total", *(f"{total[status]:,}" for status in _STATUSES)]
    yield from table(["clause", *_STATUSES], rows, right=[1, 2, 3], footer=footer)
    if compliance.idle:
        yield ""
        yield from wrapped(f"Nothing in these facts is bound by {', '.join(compliance.idle)}.")


def _dates(outcome: Outcome) -> str:
    return "".join(
        f", {word} {when}" for word, when in (("due", outcome.due), ("done", outcome.done)) if when
    )


def _wants(outcome: Outcome) -> str:
    subject = outcome.subject + _dates(outcome)
    return " needs ".join(part for part in (subject, "; ".join(capped(outcome.missing, 3))) if part)
