"""Where a statement disagrees with the rules."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from ...analysis.audit.paired_lines import LACKING, NOT_STATED, STATUSES
from ...analysis.audit.reconcile import (
    Reconciliation,
    difference_count,
    findings,
    period_keys,
    statement_file,
)
from ...analysis.audit.revised_fit import are_adjustments
from ...language.diagnostics import counted
from ...language.numbers import exact_text, shown_text, with_unit
from ..document import blocks as b
from ..document.spans import ExactValue, Phrase, key_links, whole_number
from ..document.tables import DataSheet, RowTable, TableColumn, TableRow, key_column
from ..figures import heading

_MOST_ROWS, _MOST_EXPLANATIONS = 30, 10
_FIGURES = {"stated": "Stated", "computed": "Computed", "value": "Difference"}


def reconciliation_document(
    found: Reconciliation, most: int = _MOST_ROWS, for_the_rest: str = "--format csv gives them all."
) -> b.ResultDocument:
    """The answer first, then the `most` largest differences. A workbook holds them all."""
    grain = f"by {', '.join(found.by)}" if found.by else "in total"
    about = heading(found.amount, found.clause, found.title)
    return b.ResultDocument(
        title=f"{about}, against {statement_file(found).sheet.source} {grain}",
        blocks=[
            b.Paragraph(" ".join(_verdict(found))),
            b.Excerpt(lambda: list(_largest(found, most, for_the_rest))),
            *([] if found.agrees else [b.InFull(lambda: differences_sheet(found))]),
            _outcomes(found),
            *_suggestions(found),
            b.Together([b.Paragraph(note, "aside") for note in found.notes]),
        ],
    )


def _verdict(found: Reconciliation) -> Iterator[str]:
    count, lacking, more = difference_count(found), found.counts[STATUSES[LACKING]], findings(found)
    periods, unstated = more.uncovered or ("", Fraction(0))
    revised, adjusted = found.revised_differences, found.adjustment_differences
    shown = partial(shown_text, places=found.places, unit=found.unit)
    if adjusted is not None and are_adjustments(count, revised, adjusted):
        outcome = _would_differ(adjusted) if adjusted else "every line that can be compared would agree"
        yield f"If the statement gives adjustments (revised less original), {outcome}."
        yield "What follows reads it as full amounts."
    if found.stated is not None and found.computed is not None:
        opening = "Where the two can be compared, the" if lacking or periods else "The"
        computed, facts = found.computed - unstated, "" if revised is None else " on the original facts"
        gap = f", a difference of {shown(found.stated - computed)}" if count else ""
        yield f"{opening} statement comes to {shown(found.stated)}"
        yield f"and the rules to {shown(computed)}{facts}{gap}."
    if count:
        yield f"{counted(count, 'line')} {'does' if count == 1 else 'do'} not agree."
    elif lacking:
        yield f"No line differs, and {found.agreed:,} {'agrees' if found.agreed == 1 else 'agree'}."
    else:
        yield "Every line agrees."
    if periods:
        total = "" if found.computed is None else f", for which the rules give a further {shown(unstated)}"
        yield f"The statement has no line for {periods}{total}."
    if lacking:
        yield f"{counted(lacking, 'line')} could not be compared, for lack of an input."
    if revised is not None and more.revised_lacking:
        untried = counted(more.revised_lacking, "line")
        yield f"The revised facts give no figure for {untried}. Of the rest, {_would_differ(revised)}."
    elif revised == 0:
        yield "The whole statement matches the revised facts."
    elif revised:
        yield f"Against the revised facts, {_would_differ(revised)}."
    if 2 * found.counts[STATUSES[NOT_STATED]] > found.agreed + count:
        yield "If the statement covers only part of the facts, narrow the run, as with --from and --to."


def _would_differ(count: int) -> str:
    return f"{counted(count, 'line')} would not agree" if count else "none would differ"


def _columns(found: Reconciliation) -> list[TableColumn]:
    periods = period_keys(found)
    figures = [
        TableColumn(name, "figure", found.unit, found.places, name.lower(), is_main=column == "value")
        for column, name in _FIGURES.items()
    ]
    return [*(key_column(key, periods) for key in found.by), *figures, TableColumn("Line")]


def _largest(found: Reconciliation, most: int, for_the_rest: str) -> Iterator[b.DocumentBlock]:
    if not (listed := found.largest(most).rows(named=True)):
        return
    # The title has already named the file.
    file, is_explained = f"{statement_file(found).sheet.source}:", any(row["explanation"] for row in listed)
    numbers = {text: f"({at})" for at, text in enumerate(_explanations(listed), 1)}

    def cells(row: dict[str, str]) -> list[Phrase]:
        figures = (ExactValue(Fraction(row[name]) if row[name] else None, found.places) for name in _FIGURES)
        why = [numbers.get(row["explanation"], "")] if is_explained else []
        return [
            *key_links(found.by, (row[key] for key in found.by)),
            *figures,
            row["line"].removeprefix(file),
            *why,
        ]

    if (count := sum(found.counts.values())) > most:
        rows = "differences" if count == difference_count(found) else "rows"
        yield b.Paragraph(f"These are the largest {most} of {count:,} {rows}. {for_the_rest}", "note")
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
