"""Lays a working out as sheets."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path

from ... import __version__
from ...analysis.running.explain import Explanation, explained_scope
from ...facts.xlsx_writer import DATE_FORMATS
from ...language.calendar import instant_text
from ...language.diagnostics import Diagnostic, counted, refusal, warning
from ...language.numbers import decimal_places, exact_value_text
from ...language.types import Kind
from ...runtime.acknowledgements import Advice, advice
from ...runtime.atomic_write import whole_file
from ...timeline.choices import choices_text
from ...timeline.model import clause_order
from ...timeline.selection import PathLike
from ..explanation import chosen_keys
from ..figures import author
from ..layouts.account import account_blocks, acknowledged_section
from ..writers.sheets import Block, Book, Cell, LiveCell, SheetColumn, new_book
from ..writers.workbook import summary_blocks
from .grid import INPUTS, NAMED, STEPS, TERMS, Caveat, Grid, GridRow
from .inputs import NAMES, InputChecks, hold_selection
from .live import NOT_WORKED, Live, number_text, rounding_error
from .traces import Traces, traced
from .translation import Translation

_DEEPEST_INDENT, _LINE = 10, 140
_RESULT_CELL = "Summary!$B$4"
_GUIDE = {
    STEPS: "Each named value is a formula, beside its clause, instrument and evidence.",
    TERMS: "The terms of each sum, and of anything else that runs over members.",
    INPUTS: "Each fact, with its file and line. Change a blue cell, and Result follows. TRUE means yes.",
    NAMES: "The names that an input may take.",
    "Rules used": "What each clause says, in summary, and what we assumed of it.",
    "Account": "What was read from the facts, left out and assumed.",
}
_ALWAYS_FIXED = (
    "Which rules were in force, which members and periods there are, and which row of a table each input "
    "comes from, are our findings. Check them against the instruments and the files."
)
_NARROWED = "Only the part that was asked for is counted. Terms outside it are not listed."
_DIGITS = (
    "A spreadsheet holds about 15 digits. Where binary error could tip a comparison or a rounding, an inner "
    "ROUND clears it first."
)


def require_workbook(path: PathLike) -> None:
    if Path(path).suffix.lower() != ".xlsx":
        raise refusal(f"cannot write a working to {path}", hint="end its name with .xlsx")


def write_working(
    explanation: Explanation, path: PathLike, *, full: bool = False, inputs: Iterable[Path] = ()
) -> tuple[str, ...]:
    """Writes an explanation as a workbook of live formulas, whose answer has the defined name `Result`.

    A very long working opens only the largest terms of its sums, unless it is `full`. It is never written
    over one of `inputs`. Returns warnings of anything that the workbook takes from us and does not redo.
    """
    return write_sheets(explanation, path, full, inputs)["warnings"]


def write_sheets(explanation: Explanation, path: PathLike, full: bool, inputs: Iterable[Path]) -> Advice:
    """`write_working`, but with the warnings as records too."""
    require_workbook(path)
    scope = explained_scope(explanation)
    with whole_file(path, inputs) as partial:
        traces = traced(scope, full=full)
        translation = Translation(traces)
        result, grid = translation.result(explanation.amount, scope.definition.signature), translation.grid
        if isinstance(explanation.value, Fraction) and result.value != explanation.value:
            raise AssertionError(f"the working comes to {result.value}, not {explanation.value}")
        title = ", ".join(
            [
                _titled(grid, explanation.amount),
                f"clause {explanation.clause}",
                *chosen_keys(explanation).values(),
            ]
        )
        hold_selection(grid, scope, is_narrowed=traces.is_narrowed)
        checks = InputChecks(grid)
        found = advice(_warnings(explanation, grid, result))
        with new_book(partial, f"Working for {title}") as book:
            book.summary(
                "Summary",
                f"Working for {title}",
                _summary(explanation, traces, grid, result, checks, found),
            )
            book.define("Result", _RESULT_CELL)
            _sheets(book, grid, checks)
            account = summary_blocks(account_blocks(explanation.account), [])
            book.summary("Account", "Account of inputs", account)
    return found


def _warnings(explanation: Explanation, grid: Grid, result: Live) -> Iterator[Diagnostic]:
    ours = [row for row in grid.rows() if row.is_constant]
    # Periods that paid nothing are marked on the sheets, and are too usual to warn of.
    unopened = [x for x in ours if Caveat.NOT_OPENED in x.notes and x.live and x.live.value]
    not_redone = [x for x in ours if Caveat.NOT_REDONE in x.notes]
    for rows, why, code in (
        (unopened, "where it is not opened", "working-not-opened"),
        (not_redone, "which a spreadsheet cannot redo", "working-not-redone"),
    ):
        if rows:
            message = f"the working holds our own value in {_located(rows)}, {why}; each row says why"
            yield warning(message, code=code, clause=explanation.clause)
    if result.type.kind is Kind.NUMBER and result.error > 10**-explanation.places / 2:
        message = f"a spreadsheet holds too few digits here, so Result may be out by {result.error:.1g}"
        yield warning(message, code="working-imprecise", clause=explanation.clause)


def _located(rows: Sequence[GridRow]) -> str:
    return f"{counted(len(rows), 'row')}, the first at {rows[0].address}"


def _summary(
    explanation: Explanation, traces: Traces, grid: Grid, result: Live, checks: InputChecks, found: Advice
) -> Iterator[Block]:
    columns = [
        SheetColumn(""),
        SheetColumn("Worked here", "live"),
        SheetColumn("Our exact value"),
        SheetColumn("Unit"),
    ]
    answer = _cell(grid, result, f"IF({checks.all_pass},{result.text},{NOT_WORKED})", role="result")
    rows: list[list[Cell]] = [["Result", answer, exact_value_text(explanation.value), explanation.unit]]
    rows.append(["Do they agree?", LiveCell(formula=_check(grid, result), value="yes")])
    allowed = f'IF({checks.all_pass},"yes","no: see Inputs")'
    rows.append(["Is every input allowed?", LiveCell(formula=allowed, value="yes")])
    yield Block("", columns, rows)
    if chosen := choices_text(grid.context.timeline):
        yield Block("Rules chosen", (), _lines([f"Worked {chosen}."]))
    if said := [*explanation.warnings, *found["warnings"]]:
        yield Block("Warnings", (), _lines(line for text in said for line in text.split("\n")))
    yield from summary_blocks([acknowledged_section([*explanation.diagnostics, *found["diagnostics"]])], [])
    notes = []
    for caveat in Caveat:
        if noted := [row for row in grid.rows() if caveat in row.notes]:
            notes.append(f"{caveat} See the notes of {_located(noted)}.")
    if traces.is_narrowed:
        notes.append(_NARROWED)
    yield Block("What is fixed", (), _lines([*notes, _ALWAYS_FIXED]))
    contents = {**grid.sheets, NAMES: checks.names}
    yield Block("The sheets", (), [row for row in _GUIDE.items() if contents.get(row[0], True)])
    remarks = [f"Inputs: {explanation.account}.", _DIGITS, f"Made by wemrules {__version__}."]
    yield Block("About this working", (), _lines(remarks))


def _lines(texts: Iterable[str]) -> list[list[str]]:
    return [[line] for text in texts for line in textwrap.wrap(text, _LINE, subsequent_indent="    ")]


def _check(grid: Grid, result: Live) -> str:
    if result.type.kind in NAMED:
        test = "EXACT(Result,C4)"
    elif result.type.kind is Kind.BOOLEAN:
        test = "Result" if result.value else "NOT(Result)"
    else:
        ours = grid.number(result.value, result.type)
        slack = max(2 * (result.error + rounding_error(ours)), 1e-12)
        test = f"ABS(Result-({number_text(ours)[0]}))<={slack:.1E}"
    return f'IF(ISERROR(Result),"not worked",IF({test},"yes","no"))'


def _sheets(book: Book, grid: Grid, checks: InputChecks) -> None:
    value = [
        SheetColumn("For", "prose", widest=28),
        SheetColumn("Value", "live"),
        SheetColumn("Unit"),
        SheetColumn("Our exact value", "prose", widest=22),
    ]
    source = [SheetColumn("Clause"), SheetColumn("Instrument"), SheetColumn("Evidence")]
    rule = [*source, SheetColumn("The rule's formula", "prose", widest=50), SheetColumn("Notes", "prose")]
    read = [SheetColumn("File and line"), SheetColumn("Notes", "prose"), SheetColumn("Allowed?", "live")]
    for sheet, first, rest in ((STEPS, "Step", rule), (TERMS, "Term of", rule), (INPUTS, "Input", read)):
        if rows := grid.sheets[sheet]:
            columns = [SheetColumn(first, "prose", widest=44), *value, *rest]
            book.table(sheet, columns, (_row(grid, row, checks) for row in rows), has_filters=False)
    for validation in checks.validations():
        book.validate(INPUTS, validation)
    if checks.names:
        book.table(NAMES, [SheetColumn("Kind"), SheetColumn("Name")], checks.names, has_filters=False)
    used = {row.version for row in grid.rows() if row.version}
    versions = sorted(used, key=lambda each: (clause_order(each.clause), each.commences or 0, each.amendment))
    columns = [
        *source,
        SheetColumn("Commences", "date"),
        SheetColumn("Summary", "prose"),
        SheetColumn("Assumed", "prose"),
    ]
    wordings = (
        [
            x.clause,
            author(x.amendment),
            x.evidence,
            instant_text(x.commences) if x.commences else "",
            x.summary,
            x.assumes,
        ]
        for x in versions
    )
    book.table("Rules used", columns, wordings)


def _row(grid: Grid, row: GridRow, checks: InputChecks) -> list[Cell]:
    live, version = row.live, row.version
    assert live is not None
    # No name in a formula has a "!" in it.
    formula = "" if row.is_constant else live.text.replace(f"{row.sheet}!", "")
    role = "input" if row.sheet == INPUTS else "fixed" if row.is_constant else ""
    depth = min(row.depth, _DEEPEST_INDENT) if row.sheet == STEPS else 0
    name = "  " * depth + _titled(grid, row.name)
    value: list[Cell] = [
        _cell(grid, live, formula, role),
        grid.schema.unit_text(live.type),
        grid.context.text(live.value, live.type),
    ]
    notes = " ".join(sorted(row.notes, key=lambda note: isinstance(note, Caveat)))
    if row.sheet == INPUTS:
        return [
            name,
            row.about,
            *value,
            row.source,
            notes,
            LiveCell(formula=checks.formulas[row], value="yes"),
        ]
    source = [version.clause, author(version.amendment), version.evidence] if version else [""] * 3
    return [name, row.about, *value, *source, row.rule, notes]


def _titled(grid: Grid, name: str) -> str:
    return f"{grid.titles[name]} ({name})" if name in grid.titles else name


def _cell(grid: Grid, live: Live, formula: str, role: str) -> LiveCell:
    kind = live.type.kind
    if kind in NAMED:
        return LiveCell(formula=formula, value=grid.context.text(live.value, live.type), role=role)
    if kind is Kind.BOOLEAN:
        return LiveCell(formula=formula, value=bool(live.value), role=role)
    number = grid.number(live.value, live.type)
    if kind is Kind.NUMBER:
        # Spare places, so that a changed input is not hidden by rounding.
        shown = (
            "#,##0.00####"
            if grid.schema.is_money(live.type)
            else "General"
            if decimal_places(number) is not None
            else "#,##0.000000"
        )
    elif kind is Kind.CLOCK:
        shown = "hh:mm:ss" if live.value % 60 else "hh:mm"
    else:
        shown = DATE_FORMATS.get(len(grid.context.text(live.value, live.type)), "yyyy-mm-dd hh:mm:ss")
    return LiveCell(formula=formula, value=float(number), number_format=shown, role=role)
