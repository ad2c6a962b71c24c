"""Which requirements are breached, for a page or a workbook."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from ...analysis.checking.compliance_status import BREACHED, MET, NOT_CHECKED
from ...analysis.checking.comply import Compliance, Outcome
from ...language.diagnostics import capped, counted
from ..compliance import COLUMNS, compliance_rows
from ..document import blocks as b
from ..document.spans import ClauseLink, ExactValue, KeyLink, Phrase, Styled
from ..document.tables import DataSheet, RowTable, TableColumn, TableRow
from .account import account_section

_STATUSES = BREACHED, NOT_CHECKED, MET
# Of each requirement's subjects.
_MOST_TRACED, _MOST_LISTED = 25, 100


def compliance_document(found: Compliance) -> b.ResultDocument:
    total = _counts(found.outcomes)
    figures = [b.Headline(each.capitalize(), ExactValue(Fraction(total[each]), 0)) for each in _STATUSES]
    idle = [b.Paragraph(f"Nothing in these facts is bound by {', '.join(found.idle)}.", "aside")]
    columns = [TableColumn(name.capitalize()) for name in COLUMNS]
    return b.ResultDocument(
        title="Compliance with the requirements",
        blocks=[
            b.Headlines(figures, ""),
            b.Warnings(found.warnings),
            b.Excerpt(lambda: [b.Section("Breaches", list(_breaches(found.breaches)))]),
            b.Section("By clause", [*_by_clause(found), *idle * bool(found.idle)]),
            b.Excerpt(lambda: [b.Section("Not checked", list(_listed(found, NOT_CHECKED)))]),
            b.Excerpt(lambda: [b.Section("Met", list(_listed(found, MET)))]),
            b.InFull(lambda: DataSheet("Outcomes", columns, lambda: compliance_rows(found))),
            account_section(found.account),
        ],
    )


def _counts(outcomes: Sequence[Outcome]) -> Counter[str]:
    return sum((Counter({each.status: each.count}) for each in outcomes), Counter[str]())


def _by_clause(found: Compliance) -> Iterator[RowTable]:
    rows = []
    for clause, alike in groupby(found.outcomes, lambda each: each.clause):
        counts = _counts(outcomes := list(alike))
        figures = (ExactValue(Fraction(counts[each]), 0) for each in _STATUSES)
        rows.append(TableRow([ClauseLink(clause), *figures, outcomes[-1].summary]))
    counted_columns = (TableColumn(each.capitalize(), "count") for each in _STATUSES)
    if rows:
        yield RowTable(
            [TableColumn("Clause", "key"), *counted_columns, TableColumn("Requires", "prose")], rows
        )


def _breaches(breaches: Sequence[Outcome]) -> Iterator[b.DocumentBlock]:
    for clause, alike in groupby(breaches, lambda each: each.clause):
        own = list(alike)
        blocks: list[b.DocumentBlock] = [b.Paragraph(own[0].summary)]
        for each in own[:_MOST_TRACED]:
            dates = "".join(f", {word} {at}" for word, at in (("due", each.due), ("done", each.done)) if at)
            trace = [b.DerivationTree(each.trace)] if each.trace else []
            blocks.append(b.Folded((Styled("strong", each.subject or clause), dates), trace))
        yield b.Section(ClauseLink(clause), [*blocks, *_subjects(own[_MOST_TRACED:])])


def _listed(found: Compliance, status: str) -> Iterator[b.DocumentBlock]:
    chosen = (each for each in found.outcomes if each.status == status)
    for clause, alike in groupby(chosen, lambda each: each.clause):
        own = list(alike)
        if any(each.subject for each in own) or status == MET:
            yield b.Folded(f"{clause}: {counted(_counts(own)[status], 'subject')}", _subjects(own))
        else:
            lacking = dict.fromkeys(text for each in own for text in each.missing)
            yield b.Paragraph((ClauseLink(clause), f", for want of: {'; '.join(lacking)}."))


def _subjects(outcomes: Sequence[Outcome]) -> list[b.DocumentBlock]:
    rows = [
        TableRow([_subject(each), each.due, each.done, "; ".join(capped(each.missing, 3))])
        for each in outcomes[:_MOST_LISTED]
    ]
    dates = (TableColumn(name, short="") for name in ("Due", "Done"))
    columns = [TableColumn("Subject", "key"), *dates, TableColumn("For want of", "prose", short="")]
    return [RowTable(columns, rows), *_others(outcomes[_MOST_LISTED:])] if rows else []


def _subject(outcome: Outcome) -> Phrase:
    if not outcome.subject or outcome.count > 1 or outcome.subject == counted(1, "more subject"):
        return outcome.subject or "Any"
    return KeyLink(outcome.subject, {"requirement": outcome.requirement, "subject": outcome.subject})


def _others(outcomes: Sequence[Outcome]) -> Iterator[b.Paragraph]:
    if count := sum(each.count for each in outcomes):
        how = "To see them, narrow the days or the subjects, or download the workbook."
        yield b.Paragraph(f"{counted(count, 'more subject')} not shown. {how}", "note")
