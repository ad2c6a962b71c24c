"""What a comparison of two sets of facts adds to a diff: the steps by input, and the revised cells."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, islice, zip_longest

from ...analysis.compare.changes import Change
from ...analysis.compare.diff_result import RULES, Attribution, Diff
from ...analysis.compare.revisions.cells import RevisedCell, RevisedCells, by_input
from ...analysis.compare.revisions.walk import JOINED_BY, InputStep
from ...language.diagnostics import counted
from ..document import blocks as b
from ..document.spans import AmendmentLink, ExactValue, KeyLink, Phrase, whole_number
from ..document.tables import DataSheet, RowBar, RowTable, TableColumn, TableRow

# The cells that describe one step of a waterfall, and the change that it makes.
WaterfallStep = tuple[list[Phrase], Fraction | None]
FEW_CELLS = 20
# The keys of a link to what a step moved, or one of its cells.
REVISED_INPUT, REVISED_ROW = "revised_input", "revised_row"
_NOTHING = Fraction(0)
_MAY_BE_MORE = (
    "That count may be too low: the other revisions were not tried one at a time, as the comparison is large."
)
_CELL_COLUMNS = (
    TableColumn("Input"),
    TableColumn("Row"),
    TableColumn("Before", "word"),
    TableColumn("After", "word"),
    TableColumn("Original at"),
    TableColumn("Revised at"),
)
_NOTE = TableColumn("Note", short="")


def input_steps(diff: Diff, amendments: Sequence[Attribution] = ()) -> Iterator[b.DocumentBlock]:
    """One waterfall, in which any `amendments` stand for the step that changes the rules."""
    revisions = sum(step.revisions for step in diff.inputs)
    idle = sum(step.moved_nothing for step in diff.inputs)
    if diff.inputs:
        yield _waterfall(diff, amendments or diff.attribution)
    if not revisions:
        yield b.Paragraph("Nothing was revised in any table or column that the rulebook declares.")
    else:
        scope = "this value" if any(diff.derivations) else "these figures"
        said = f"Of {counted(revisions, 'revision')}, {idle:,} moved nothing in {scope}."
        yield b.Paragraph(f"{said} {_MAY_BE_MORE}" if diff.more_may_be_idle else said)
    if len(diff.inputs) > 1 or any(JOINED_BY in step.input for step in diff.inputs):
        yield b.Paragraph(" ".join(_order_notes(diff.inputs)), "aside")


def _waterfall(diff: Diff, amendments: Sequence[Attribution]) -> RowTable:
    steps: list[WaterfallStep] = []
    for step in diff.inputs:
        name = KeyLink(step.input, {REVISED_INPUT: step.input})
        if step.input != RULES:
            steps.append(
                ([name, whole_number(step.revisions), whole_number(step.moved_nothing)], step.change)
            )
        elif amendments:
            steps += [
                (
                    [(f"{RULES}: {'undoing ' if a.undone else ''}", AmendmentLink(a.amendment)), "", ""],
                    a.change,
                )
                for a in amendments
            ]
        else:
            steps.append(([name, "", ""], step.change))
    columns = [
        TableColumn("Step", "key"),
        TableColumn("Revisions", "count"),
        TableColumn("Moved nothing", "count"),
    ]
    if (total := diff.total) is None:
        return RowTable(columns, [TableRow(cells) for cells, _ in steps])
    return waterfall(diff, total, columns, steps, ("before", "after"))


def waterfall(
    diff: Diff,
    total: Change,
    columns: Sequence[TableColumn],
    steps: Sequence[WaterfallStep],
    ends: tuple[str, str],
    *,
    is_extra: bool = False,
) -> RowTable:
    """The way from the total before to the total after, with a bar for each step.

    `columns` describe the steps, and `ends` label the first and last rows. If the running total `is_extra`,
    a narrow format drops it, and those two rows.
    """
    reached, last = (each if isinstance(each, Fraction) else _NOTHING for each in (total.before, total.after))
    blanks, places = [""] * (len(columns) - 1), diff.places
    first: list[Phrase] = [ends[0], *blanks, "", ExactValue(total.before, places)]
    rows = [TableRow(first, RowBar(_NOTHING, reached), is_extra=is_extra)]
    for cells, change in steps:
        start, reached = reached, reached + (change or 0)
        figures = ExactValue(change, places, signed=True), ExactValue(reached, places)
        rows.append(TableRow([*cells, *figures], RowBar(start, reached, "change")))
    whole = ExactValue(total.change, places, signed=True), ExactValue(total.after, places)
    return RowTable(
        [
            *columns,
            TableColumn("Change", "figure", diff.unit, places, None if is_extra else "change", is_main=True),
            TableColumn("Running total", "figure", places=places, is_extra=is_extra),
        ],
        rows,
        TableRow([ends[1], *blanks, *whole], RowBar(_NOTHING, last), is_extra=is_extra),
    )


def _order_notes(steps: Sequence[InputStep]) -> Iterator[str]:
    yield (
        "The steps are taken in the order shown, and each is measured with those above it already made. "
        "Another order could split the change otherwise."
    )
    if steps[-1].input == RULES:
        yield "The rules change last, as the later rules cannot be worked on the original facts."
    for step in steps:
        if JOINED_BY in step.input:
            yield f"{step.input} are one step, as the facts between them cannot be worked."


def revised_cells(diff: Diff, most: int | None) -> Iterator[b.DocumentBlock]:
    """For one value, the revisions that it reads. Otherwise those that moved something, if they are few."""
    if not diff.cells:
        return
    is_one_value, moving = any(diff.derivations), diff.cells.moving
    count = len(diff.cells if is_one_value else moving)
    if not is_one_value and most is not None and count > most:
        yield b.Paragraph("To see the revised cells, narrow the comparison, or add --full.", "aside")
        return
    listed = _some_of_each(moving, most)
    listed += islice(diff.cells.idle if is_one_value else (), None if most is None else most - len(listed))
    yield from cell_blocks(listed)
    if count > len(listed):
        where = "A report written as a workbook lists them all."
        yield b.Paragraph(f"{counted(count - len(listed), 'more revision')} not shown. {where}", "note")


def cells_table(groups: Iterable[RevisedCells], most: int) -> list[b.DocumentBlock]:
    """For a page: every revision, with those that moved nothing last."""
    groups = list(groups)
    count = sum(map(len, groups))
    cells = chain(*(_in_turns(each.moving) for each in groups), *(each.idle for each in groups))

    def rest(shown: int) -> TableRow | None:
        label = f"{count - shown:,} more, which a workbook lists"
        return TableRow([label, *[""] * len(_CELL_COLUMNS)]) if count > shown else None

    return [RowTable([*_CELL_COLUMNS, _NOTE], map(_cell_row, cells), rest=rest, most=most)] if count else []


def _in_turns(cells: RevisedCells) -> Iterator[RevisedCell]:
    """The inputs take turns, so that a long one does not crowd out a later one that moved more."""
    return (cell for turn in zip_longest(*by_input(cells).values()) for cell in turn if cell)


def _some_of_each(cells: RevisedCells, most: int | None) -> list[RevisedCell]:
    order = {label: at for at, label in enumerate(by_input(cells))}
    return sorted(islice(_in_turns(cells), most), key=lambda cell: order[cell.input])


def _cell_row(cell: RevisedCell, *, is_link: bool = True) -> TableRow:
    keys = {REVISED_INPUT: cell.input, REVISED_ROW: cell.row}
    row = KeyLink(cell.row, keys) if is_link and cell.row else cell.row
    return TableRow([cell.input, row, *_texts(cell)[2:], "moved nothing" if cell.moved_nothing else ""])


def cell_blocks(listed: Sequence[RevisedCell]) -> Iterator[b.DocumentBlock]:
    # A whole row is too wide for a column of plain text.
    if cells := [each for each in listed if each.before is not None and each.after is not None]:
        yield RowTable([*_CELL_COLUMNS, _NOTE], [_cell_row(each, is_link=False) for each in cells])
    for heading, whole in (
        ("Added rows", [(c, c.after, c.after_origin) for c in listed if c.before is None]),
        ("Removed rows", [(c, c.before, c.before_origin) for c in listed if c.after is None]),
    ):
        if whole:
            entries = [
                f"{at} ({c.row}): {text}{'; it moved nothing' if c.moved_nothing else ''}"
                for c, text, at in whole
            ]
            yield b.ItemList(heading, entries)


def cells_sheet(diff: Diff) -> DataSheet:
    otherwise = "not known" if diff.more_may_be_idle else "no"

    def rows() -> Iterator[list[str]]:
        return ([*_texts(cell), "yes" if cell.moved_nothing else otherwise] for cell in diff.cells or ())

    columns = [*(TableColumn(each.heading) for each in _CELL_COLUMNS), TableColumn("Moved nothing")]
    return DataSheet("Revisions", columns, rows, len(diff.cells or ()))


def _texts(cell: RevisedCell) -> list[str]:
    values = ("no row" if each is None else each or "blank" for each in (cell.before, cell.after))
    return [cell.input, cell.row, *values, cell.before_origin, cell.after_origin]
