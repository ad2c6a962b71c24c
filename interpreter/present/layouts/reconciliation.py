"""Where a statement disagrees with the rules."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from pathlib import Path

from attrs import evolve

from ...analysis.audit.auditors_notes import WHOLE, Note, Notes
from ...analysis.audit.paired_lines import LACKING, NOT_STATED, STATUSES
from ...analysis.audit.reconcile import (
    Reconciliation,
    difference_count,
    findings,
    largest_first,
    period_keys,
    statement_file,
)
from ...analysis.audit.revised_fit import are_adjustments
from ...analysis.audit.statement_lines import AGAINST
from ...language.diagnostics import counted
from ...language.numbers import exact_text, shown_text, with_unit
from ...runtime.options import either, option, options
from ..document import blocks as b
from ..document.spans import ExactValue, KeyLink, Phrase, whole_number
from ..document.tables import DataSheet, RowTable, TableColumn, TableRow, key_column, listing
from ..figures import heading, selection_text
from .account import account_section, estimate_blocks

# One row of a reconciliation, as text by column, and the key by which a link names it.
Row = Mapping[str, str]
STATEMENT_LINE = "statement_line"
_MOST_ROWS, _MOST_EXPLANATIONS = 30, 10
_FIGURES = {"stated": "Stated", "computed": "Computed", "value": "Difference"}


def reconciliation_document(found: Reconciliation, table: RowTable | None = None) -> b.ResultDocument:
    """The answer first, then the `table` or else the largest differences. A workbook holds them all."""
    grain = f"by {', '.join(found.by)}" if found.by else "in total"
    about = heading(found.amount, found.clause, found.title)
    return b.ResultDocument(
        title=f"{about}, against {statement_file(found).sheet.source} {grain}",
        blocks=[
            b.Paragraph(" ".join(_verdict(found))),
            b.Excerpt(lambda: [table] if table and not found.agrees else list(_largest(found))),
            *([] if found.agrees else [b.InFull(lambda: differences_sheet(found))]),
            _outcomes(found),
            *_suggestions(found),
            b.Together([b.Paragraph(note, "aside") for note in found.notes]),
        ],
    )


def reconciliation_page(
    found: Reconciliation, notes: Notes, *, asks_for_notes: bool = False
) -> b.ResultDocument:
    """With the warnings, the auditor's notes, and the accounts."""
    own = reconciliation_document(found, _every_difference(found, notes, asks_for_notes))
    verdict, *rest = own.blocks
    source = statement_file(found).sheet.source
    others = {
        line: note for (amount, line), note in notes.items() if amount == found.amount and line != WHOLE
    }
    for row in found.differences() if others else ():
        others.pop(line_name(found, row), None)
    earlier = listing(
        ["Line", "What was found", "Note"], [(x.line, x.finding, x.text) for x in others.values()]
    )
    blocks = [
        verdict,
        *estimate_blocks(found.account),
        b.Warnings(found.warnings),
        *(each for each in rest if isinstance(each, b.Excerpt | b.InFull)),
        b.Section(
            "How the lines came out",
            [b.Abreast([b.Together([each]) for each in rest if isinstance(each, RowTable)])],
        ),
        *(each for each in rest if isinstance(each, b.Paragraph | b.Together)),
        b.Section("Notes on lines that are not differences here", [earlier] if others else []),
        account_section(found.original_account, "Account of the original facts"),
        account_section(found.account),
    ]
    return evolve(own, title=own.title.replace(source, Path(source).name), blocks=blocks)


def line_name(found: Reconciliation, row: Row) -> str:
    """What links and notes know a row by. It has a line's number only if it has no keys."""
    return (
        selection_text({key: row[key] for key in found.by if row[key]})
        or f"line {_line(found, row) or 'none'}"
    )


def finding(found: Reconciliation, row: Row | None) -> str:
    """What a note is about: one row, or with None the whole."""
    if row is None:
        what = counted(difference_count(found), "difference")
    elif row["exact"]:
        what = f"a difference of {shown_text(Fraction(row['exact']), found.places, unit=found.unit)}"
    else:
        what = "no figure"
    return f"{what} against {AGAINST[found.against]}"


def note_text(found: Reconciliation, row: Row | None, notes: Notes) -> str:
    """A note that was written about other figures says so."""
    note = note_on(found, row, notes)
    if note.text and note.finding != finding(found, row):
        return f"{note.text} (Written of {note.finding}.)"
    return note.text


def note_on(found: Reconciliation, row: Row | None, notes: Notes) -> Note:
    key = found.amount, WHOLE if row is None else line_name(found, row)
    return notes.get(key, Note(*key))


def difference_blocks(found: Reconciliation, row: Row) -> list[b.DocumentBlock]:
    figures = map(b.Headline, _FIGURES.values(), _figures(found, row))
    terms = {
        "Compared with": AGAINST[found.against],
        "Outcome": row["status"],
        "Line of the statement": _line(found, row),
        "Possible explanation": row["explanation"],
    }
    return [b.Headlines(list(figures), found.unit), b.Terms([each for each in terms.items() if each[1]])]


def _every_difference(found: Reconciliation, notes: Notes, asks_for_notes: bool) -> RowTable:
    def cells(row: Row) -> TableRow:
        link, note = {STATEMENT_LINE: line_name(found, row)}, note_text(found, row, notes)
        keys = (KeyLink(row[key], link if key == found.by[-1] else {}) for key in found.by)
        last = (
            KeyLink(note or ("Add a note" if asks_for_notes else ""), link) if note or asks_for_notes else ""
        )
        return TableRow([*keys, *_figures(found, row), _line(found, row), row["explanation"], last])

    def rest(shown: int) -> TableRow | None:
        others = sum(found.counts.values()) - shown
        said = f"{others:,} smaller are left out. The CSV holds them all."
        return TableRow([*[""] * (len(columns) - 2), said, ""]) if others > 0 else None

    remarks = (TableColumn(name, "prose") for name in ("Possible explanation", "Note"))
    columns = [*_columns(found), *remarks]
    return RowTable(columns, map(cells, largest_first(found)), rest=rest)


def _figures(found: Reconciliation, row: Row) -> list[ExactValue]:
    return [ExactValue(Fraction(row[name]) if row[name] else None, found.places) for name in _FIGURES]


def _line(found: Reconciliation, row: Row) -> str:
    """The title has already named the file."""
    return row["line"].removeprefix(f"{statement_file(found).sheet.source}:")


def _verdict(found: Reconciliation) -> Iterator[str]:
    count, lacking, more = difference_count(found), found.counts[STATUSES[LACKING]], findings(found)
    periods, unstated = more.uncovered or ("", Fraction(0))
    fit, adjusted = more.fit, found.adjustment_differences
    shown = partial(shown_text, places=found.places, unit=found.unit)
    if adjusted is not None and are_adjustments(count, found.revised_differences, adjusted):
        outcome = _would_differ(adjusted) if adjusted else "every line that can be compared would agree"
        yield f"If the statement gives adjustments (revised less original), {outcome}."
        given = option("against", "adjustments")
        chosen = either(command=given, python=given, browser="them under “Against”")
        yield f"What follows reads it as full amounts. To compare it with the adjustments, choose {chosen}."
    if found.stated is not None and found.computed is not None:
        opening = "Where the two can be compared, the" if lacking or periods else "The"
        computed, facts = found.computed - unstated, f" on {AGAINST[found.against]}" if fit else ""
        ours = AGAINST[found.against] if found.against == "adjustments" else "the rules"
        gap = f", a difference of {shown(found.stated - computed)}" if count else ""
        yield f"{opening} statement comes to {shown(found.stated)}"
        yield f"and {ours} to {shown(computed)}{facts}{gap}."
    if count:
        yield f"{counted(count, 'line')} {'does' if count == 1 else 'do'} not agree."
    elif lacking:
        yield f"No line differs, and {found.agreed:,} {'agrees' if found.agreed == 1 else 'agree'}."
    elif any(each.code == "blank-figures" for each in found.diagnostics):
        yield "Every line that has a figure agrees."
    else:
        yield "Every line agrees."
    if periods:
        total = "" if found.computed is None else f", for which the rules give a further {shown(unstated)}"
        yield f"The statement has no line for {periods}{total}."
    if lacking:
        yield f"{counted(lacking, 'line')} could not be compared, for lack of an input."
    if fit and fit.lacks:
        untried = f"{fit.label.capitalize()} give no figure for {counted(len(fit.lacks), 'line')}."
        yield f"{untried} Of the rest, {_would_differ(fit.differences)}."
    elif fit and fit.differences:
        yield f"Against {fit.label}, {_would_differ(fit.differences)}."
    elif fit:
        yield f"The whole statement matches {fit.label}."
    if 2 * found.counts[STATUSES[NOT_STATED]] > found.agreed + count:
        days = options("start", "end")
        yield f"If the statement covers only part of the facts, narrow the run, as with {days}."


def _would_differ(count: int) -> str:
    return f"{counted(count, 'line')} would not agree" if count else "none would differ"


def _columns(found: Reconciliation) -> list[TableColumn]:
    periods = period_keys(found)
    figures = [
        TableColumn(name, "figure", found.unit, found.places, name.lower(), is_main=column == "value")
        for column, name in _FIGURES.items()
    ]
    return [*(key_column(key, periods) for key in found.by), *figures, TableColumn("Line")]


def _largest(found: Reconciliation) -> Iterator[b.DocumentBlock]:
    if not (listed := found.largest(_MOST_ROWS).rows(named=True)):
        return
    is_explained = any(row["explanation"] for row in listed)
    numbers = {text: f"({at})" for at, text in enumerate(_explanations(listed), 1)}

    def cells(row: dict[str, str]) -> list[Phrase]:
        why = [numbers.get(row["explanation"], "")] if is_explained else []
        return [*(KeyLink(row[key], {}) for key in found.by), *_figures(found, row), _line(found, row), *why]

    if (count := sum(found.counts.values())) > _MOST_ROWS:
        rows = "differences" if count == difference_count(found) else "rows"
        said = f"These are the largest {_MOST_ROWS} of {count:,} {rows}. --format csv gives them all."
        yield b.Paragraph(said, "note")
    columns = [*_columns(found), TableColumn("See")] if is_explained else _columns(found)
    yield RowTable(columns, [TableRow(cells(row)) for row in listed])
    if numbers:
        yield b.Together([b.Paragraph(f"{number} {text}") for text, number in numbers.items()])


def _explanations(listed: list[dict[str, str]]) -> list[str]:
    return list(dict.fromkeys(row["explanation"] for row in listed if row["explanation"]))


def _outcomes(found: Reconciliation) -> RowTable:
    within = f"agrees to within {with_unit(exact_text(found.tolerance), found.unit)}"
    return _tally("Outcome", [(within, found.agreed), *((name, n) for name, n in found.counts.items() if n)])


def _suggestions(found: Reconciliation) -> Iterator[b.DocumentBlock]:
    if not difference_count(found):
        return
    explained = list(found.explained.items())
    rest = [
        ("other explanations", sum(count for _, count in explained[_MOST_EXPLANATIONS:])),
        ("unexplained", difference_count(found) - sum(found.explained.values())),
    ]
    yield _tally(
        "Possible explanation", [*explained[:_MOST_EXPLANATIONS], *(each for each in rest if each[1])]
    )
    if findings(found).has_match:
        yield b.Paragraph("A match suggests a cause. It does not prove one.", "aside")


def _tally(name: str, counts: list[tuple[str, int]]) -> RowTable:
    rows = [TableRow([text, whole_number(count)]) for text, count in counts]
    return RowTable([TableColumn(name), TableColumn("Lines", "count")], rows)


def differences_sheet(found: Reconciliation) -> DataSheet:
    def rows() -> Iterator[list[str]]:
        for row in found.differences():
            keys = (row[key] for key in found.by)
            yield [*keys, *(row[n] for n in ("stated", "computed", "exact", "line", "status", "explanation"))]

    columns = [*_columns(found), TableColumn("Status"), TableColumn("Possible explanation", "prose")]
    return DataSheet("Differences", columns, rows, sum(found.counts.values()))
