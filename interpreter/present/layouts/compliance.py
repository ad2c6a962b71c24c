"""Which requirements are breached."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from ...analysis.checking.compliance_status import BREACHED, MET, NOT_CHECKED
from ...analysis.checking.comply import Compliance, Outcome
from ...language.diagnostics import capped, counted
from ..compliance import COLUMNS, compliance_rows
from ..document import blocks as b
from ..document.spans import ClauseLink, KeyLink, Phrase, Styled, whole_number
from ..document.tables import DataSheet, RowTable, TableColumn, TableRow
from .account import account_section, acknowledged_section

_STATUSES = BREACHED, NOT_CHECKED, MET
# Of each requirement's subjects.
_MOST_TRACED, _MOST_LISTED, _MOST_IN_BRIEF = 25, 100, 5


def compliance_document(found: Compliance) -> b.ResultDocument:
    """For a page or a workbook."""
    total = _counts(found.outcomes)
    figures = [b.Headline(each.capitalize(), whole_number(total[each])) for each in _STATUSES]
    columns = [TableColumn(name.capitalize()) for name in COLUMNS]
    return b.ResultDocument(
        title="Compliance with the requirements",
        blocks=[
            b.Headlines(figures, ""),
            b.Warnings(found.warnings),
            acknowledged_section(found.diagnostics),
            b.Excerpt(lambda: [b.Section("Breaches", list(_breaches(found.breaches)))]),
            b.Section("By clause", [*_by_clause(found), *_idle(found)]),
            b.Excerpt(lambda: [b.Section("Not checked", list(_listed(found, NOT_CHECKED)))]),
            b.Excerpt(lambda: [b.Section("Met", list(_listed(found, MET)))]),
            b.InFull(lambda: DataSheet("Outcomes", columns, lambda: compliance_rows(found))),
            account_section(found.account),
        ],
    )


def compliance_blocks(found: Compliance) -> Iterator[b.DocumentBlock]:
    """In brief, as the command gives it."""
    total = _counts(found.outcomes)
    met, breached, unchecked = (counted(total[each], "case") for each in (MET, BREACHED, NOT_CHECKED))
    answer = f"A requirement is breached in {breached}" if total[BREACHED] else "No breach is found"
    rest = f", and {unchecked} could not be checked" if total[NOT_CHECKED] else ""
    yield b.Paragraph(f"{answer}. The requirements are met in {met}{rest}.")
    for _, alike in groupby(found.breaches, lambda each: each.requirement):
        yield from _brief_breaches(list(alike))
    if total[NOT_CHECKED]:
        yield b.entry("Not checked, for want of these facts:", *_wanted(found))
    by_clause: dict[str, list[Outcome]] = {}
    for each in found.outcomes:
        by_clause.setdefault(each.clause, []).append(each)
    statuses = MET, BREACHED, NOT_CHECKED

    def row(label: str, outcomes: Sequence[Outcome]) -> TableRow:
        counts = _counts(outcomes)
        return TableRow([label, *(whole_number(counts[each]) for each in statuses)])

    columns = [TableColumn("Clause"), *(TableColumn(each, "count") for each in statuses)]
    yield RowTable(columns, [row(*each) for each in by_clause.items()], row("Total", found.outcomes))
    yield from _idle(found)


def _brief_breaches(breaches: Sequence[Outcome]) -> Iterator[b.DocumentBlock]:
    """Of one requirement. The first few are traced, and the others get a line each."""
    untraced = []
    for position, each in enumerate(breaches):
        line = b.Paragraph(f"BREACHED  {each.clause}  {each.subject}{_dates(each)}")
        if position < _MOST_IN_BRIEF and each.trace:
            yield b.Together([line, b.DerivationTree(each.trace, is_breach=True)])
        else:
            untraced.append(line)
    if len(breaches) > _MOST_IN_BRIEF:
        how = "  To trace one of these, narrow the run to it. --format json traces them all."
        untraced.append(b.Paragraph(how))
    yield b.Together(untraced)


def _wanted(found: Compliance) -> Iterator[b.Paragraph]:
    """First what keeps whole clauses from being checked, and then what each subject lacks."""
    unchecked = [each for each in found.outcomes if each.status == NOT_CHECKED]
    clauses: dict[str, dict[str, None]] = {}
    for each in unchecked:
        if not each.subject:
            clauses.setdefault(_wants(each), {})[each.clause] = None
    for wanted, names in clauses.items():
        yield b.Paragraph(f"{wanted}, for {', '.join(names)}", hanging=2)
    for clause, group in groupby((each for each in unchecked if each.subject), lambda each: each.clause):
        yield from b.labelled(f"{clause}  ", *capped(list(dict.fromkeys(map(_wants, group))), _MOST_IN_BRIEF))


def _wants(outcome: Outcome) -> str:
    parts = outcome.subject + _dates(outcome), "; ".join(capped(outcome.missing, 3))
    return " needs ".join(filter(None, parts))


def _dates(outcome: Outcome) -> str:
    return "".join(f", {word} {at}" for word, at in (("due", outcome.due), ("done", outcome.done)) if at)


def _idle(found: Compliance) -> Iterator[b.Paragraph]:
    if found.idle:
        yield b.Paragraph(f"Nothing in these facts is bound by {', '.join(found.idle)}.", "aside")


def _counts(outcomes: Sequence[Outcome]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for each in outcomes:
        counts[each.status] += each.count
    return counts


def _by_clause(found: Compliance) -> Iterator[RowTable]:
    rows = []
    for clause, alike in groupby(found.outcomes, lambda each: each.clause):
        counts = _counts(outcomes := list(alike))
        figures = (whole_number(counts[each]) for each in _STATUSES)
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
            trace = [b.DerivationTree(each.trace)] if each.trace else []
            blocks.append(b.Folded((Styled("strong", each.subject or clause), _dates(each)), trace))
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
    def rest(shown: int) -> TableRow | None:
        count = sum(each.count for each in outcomes[shown:])
        return TableRow([f"{count:,} more, which the workbook holds", "", "", ""]) if count else None

    rows = (TableRow([_subject(x), x.due, x.done, "; ".join(capped(x.missing, 3))]) for x in outcomes)
    dates = (TableColumn(name, short="") for name in ("Due", "Done"))
    columns = [TableColumn("Subject", "key"), *dates, TableColumn("For want of", "prose", short="")]
    return [RowTable(columns, rows, rest=rest, most=_MOST_LISTED)] if outcomes else []


def _subject(outcome: Outcome) -> Phrase:
    if not outcome.subject or outcome.is_remainder:
        return outcome.subject or "Any"
    return KeyLink(outcome.subject, {"requirement": outcome.requirement, "subject": outcome.subject})
