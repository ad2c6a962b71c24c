"""The outcome of `comply` as text, or as rows."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from ..analysis.checking.compliance_status import BREACHED, MET, NOT_CHECKED
from ..analysis.checking.comply import Compliance, Outcome
from ..language.diagnostics import capped, counted
from .derivations import breach_lines
from .terminal import table, wrapped

COLUMNS = ("clause", "requirement", "amendment", "evidence", "status", "subject", "due", "done", "missing")
_STATUSES = (MET, BREACHED, NOT_CHECKED)
_MOST_UNCHECKED = 5
_MOST_TRACED = 5


def compliance_rows(compliance: Compliance) -> Iterator[list[str]]:
    for outcome in compliance.outcomes:
        yield [*(getattr(outcome, column) for column in COLUMNS[:-1]), "; ".join(outcome.missing)]


def compliance_text(compliance: Compliance) -> Iterator[str]:
    counts: dict[str, Counter[str]] = {}
    for outcome in compliance.outcomes:
        counts.setdefault(outcome.clause, Counter())[outcome.status] += outcome.count
    total = sum(counts.values(), Counter[str]())
    yield from (*wrapped(_answer(total)), "")
    for _, alike in groupby(compliance.breaches, lambda outcome: outcome.requirement):
        breaches = list(alike)
        for position, breach in enumerate(breaches):
            yield from wrapped(f"BREACHED  {breach.clause}  {breach.subject}{_dates(breach)}")
            if position < _MOST_TRACED and breach.trace:
                yield from breach_lines(breach.trace)
                yield ""
        if len(breaches) > _MOST_TRACED:
            yield "  To trace one of these, narrow the run to it. --format json traces them all."
            yield ""
    unchecked = [outcome for outcome in compliance.outcomes if outcome.status == NOT_CHECKED]
    if unchecked:
        yield "Not checked, for want of these facts:"
        yield from _absent_tables([outcome for outcome in unchecked if not outcome.subject])
        for clause, group in groupby((each for each in unchecked if each.subject), lambda each: each.clause):
            for line in capped(list(dict.fromkeys(map(_wants, group))), _MOST_UNCHECKED):
                yield from wrapped(line, f"  {clause}  ")
        yield ""
    rows = [[clause, *(f"{count[s]:,}" for s in _STATUSES)] for clause, count in counts.items()]
    footer = ["total", *(f"{total[status]:,}" for status in _STATUSES)]
    yield from table(["clause", *_STATUSES], rows, right=[1, 2, 3], footer=footer)
    if compliance.idle:
        yield ""
        yield from wrapped(f"Nothing in these facts is bound by {', '.join(compliance.idle)}.")


def _answer(total: Counter[str]) -> str:
    def cases(status: str) -> str:
        return counted(total[status], "case")

    breached = f"A requirement is breached in {cases(BREACHED)}" if total[BREACHED] else "No breach is found"
    unchecked = f", and {cases(NOT_CHECKED)} could not be checked" * bool(total[NOT_CHECKED])
    return f"{breached}. The requirements are met in {cases(MET)}{unchecked}."


def _absent_tables(outcomes: list[Outcome]) -> Iterator[str]:
    """One line for each thing that is lacking, with every clause that it keeps from being checked at all."""
    clauses: dict[str, dict[str, None]] = {}
    for outcome in outcomes:
        clauses.setdefault(_wants(outcome), {})[outcome.clause] = None
    for wanted, names in clauses.items():
        yield from wrapped(f"{wanted}, for {', '.join(names)}", "  ", "    ")


def _dates(outcome: Outcome) -> str:
    return "".join(
        f", {word} {when}" for word, when in (("due", outcome.due), ("done", outcome.done)) if when
    )


def _wants(outcome: Outcome) -> str:
    subject = outcome.subject + _dates(outcome)
    return " needs ".join(part for part in (subject, "; ".join(capped(outcome.missing, 3))) if part)
