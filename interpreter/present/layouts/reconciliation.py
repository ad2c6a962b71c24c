"""Where a statement disagrees with the rules."""

from collections.abc import Iterator
from fractions import Fraction

from ...analysis.audit.reconcile import NOT_STATED, Reconciliation, period_keys, statement_file
from ...analysis.audit.suggestions import MATCHES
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
    count = sum(found.counts.values())
    if found.stated is not None and found.computed is not None:
        stated, computed, gap = (
            shown_text(value, found.places, unit=found.unit)
            for value in (found.stated, found.computed, found.stated - found.computed)
        )
        facts = " on the original facts" if found.revised_differences is not None else ""
        yield f"The statement comes to {stated} and the rules to {computed}{facts}" + (
            f", a difference of {gap}." if count else "."
        )
    yield (
        f"{counted(count, 'line')} {'does' if count == 1 else 'do'} not agree."
        if count
        else "Every line agrees."
    )
    if found.revised_differences == 0:
        yield "The whole statement matches the revised facts."
    elif found.revised_differences:
        yield f"Against the revised facts, {counted(found.revised_differences, 'line')} would not agree."
    if found.counts[NOT_STATED] > found.agreed + count - found.counts[NOT_STATED]:
        yield "If the statement covers only part of the facts, narrow the run, as with --from and --to."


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
        yield b.Paragraph(f"These are the largest {most} of {count:,} differences. {for_the_rest}", "note")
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
    if found.agrees:
        return
    explained = list(found.explained.items())
    rest = [
        ("other explanations", sum(count for _, count in explained[_MOST_EXPLANATIONS:])),
        ("unexplained", sum(found.counts.values()) - sum(found.explained.values())),
    ]
    yield _tally(
        "Possible explanation", [*explained[:_MOST_EXPLANATIONS], *(each for each in rest if each[1])]
    )
    if any(text.startswith(MATCHES) for text in found.explained):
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
