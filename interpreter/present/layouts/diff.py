"""One amount under two versions of the rules, or on two sets of facts."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import TYPE_CHECKING

from attrs import evolve

from ...analysis.compare.changes import Change, Changes, compared_scope, summed
from ...analysis.compare.diff_result import AMENDMENT, INPUT, Attribution, Diff
from ...analysis.compare.revisions.fact_pair import FACTS_LABELS
from ...runtime import progress
from ..claims import caveats, payment_sign, tally_text
from ..document import blocks as b
from ..document.spans import AmendmentLink, ExactValue, Phrase, key_links
from ..document.tables import DataSheet, RowBar, RowTable, TableColumn, TableRow, key_column
from ..figures import heading
from .revisions import (
    FEW_CELLS,
    WaterfallStep,
    cells_sheet,
    cells_table,
    input_steps,
    revised_cells,
    waterfall,
)

if TYPE_CHECKING:
    import polars as pl

    from ...analysis.views.diff_summary import DiffSummary

_NOTHING = Fraction(0)
_MOST_OFFSETS = 20


def diff_document(diff: Diff, *, full: bool = False) -> b.ResultDocument:
    """The answer alone, as the command gives it. `full` lists every revised cell."""
    blocks = [brief_changes(diff), *offsets(diff), *tally(diff), _order(diff), b.SideBySide(diff)]
    if diff.facts:
        # By input alone, the rows are the steps over again.
        own = blocks[:-1] if diff.by != (INPUT,) or not diff.total else []
        blocks = [*own, *input_steps(diff), *revised_cells(diff, None if full else FEW_CELLS), blocks[-1]]
    return b.ResultDocument(
        title=heading(diff.amount, diff.clause, diff.title) + (diff.unit and f", in {diff.unit}"),
        terms=sides(diff.sides, diff.facts),
        blocks=[*_caveats(diff), *blocks],
    )


def _caveats(diff: Diff) -> list[b.DocumentBlock]:
    return [b.Paragraph(text)] if (text := " ".join(caveats(diff))) else []


def sides(labels: Sequence[str], facts: Sequence[str] | None = None) -> list[tuple[str, Phrase]]:
    if facts:
        labels = [
            f"{kind} ({name}), under {rules}"
            for kind, name, rules in zip(FACTS_LABELS, facts, labels, strict=True)
        ]
    return [("Before", labels[0]), ("After", labels[1])]


def diff_headlines(found: "DiffSummary") -> Iterator[b.DocumentBlock]:
    diff = found.main
    yield from _caveats(diff)
    if total := diff.total:
        figures = map(b.Headline, ("Before", "After", "Change"), _figures(total, diff.places))
        yield b.Headlines(list(figures), diff.unit, found.days)
    elif found.days:
        yield b.Terms([("Days", " to ".join(found.days))])
    yield b.Warnings(found.warnings)


def diff_breakdown(found: "DiffSummary", most_values: int) -> Iterator[b.DocumentBlock]:
    """The change by amendment, by owner and by value."""
    diff, is_one_value = found.main, any(found.main.derivations)
    if diff.facts:
        how = [_how_attributed(found.steps), *_step_notes(found.steps)] if found.steps else []
        asides = [b.Paragraph(" ".join(how), "aside")] if how else []
        yield b.Section("By input", [*input_steps(diff, found.steps), *asides])
        yield b.Excerpt(
            lambda: [b.Section("Revised cells", cells_table(filter(None, [diff.cells]), most_values))]
        )
        yield b.InFull(lambda: cells_sheet(diff))
    if found.obstacle:
        why = b.Diagnostics(found.obstacle.diagnostics, with_places=False)
        yield b.Section("By amendment", [b.Paragraph("The change cannot be split by amendment."), why])
    elif found.steps and diff.total and not diff.facts:
        notes = " ".join([_how_attributed(found.steps), *_step_notes(found.steps)])
        steps = _waterfall(diff, diff.total, found.steps)
        yield b.Together([b.Section("By amendment", [steps, b.Paragraph(notes, "aside")])])
    if diff.by and (len(diff.rows) > 1 or not diff.total or not is_one_value):
        title = "Gainers and losers" if payment_sign(diff) else "Rises and falls"
        yield b.Section(title if diff.total else "Values", gainers(diff))
    if found.keys != diff.by and not is_one_value:
        moved = _changes(diff, found.keys, found.moved, most=most_values)
        yield b.Section(
            "Values that change most", [moved if found.moved else b.Paragraph("No value changes.")]
        )


def gainers(diff: Diff, most: int | None = None) -> list[b.DocumentBlock]:
    """Every row that the format has room for."""
    if not diff.rows:
        return [b.Paragraph("It comes to nothing on either side, in these facts.")]
    total = diff.total if diff.by and len(diff.rows) > 1 else None
    return [_changes(diff, diff.by, diff.rows, most=most, total=total), *tally(diff)]


def _changes(
    diff: Diff, keys: Sequence[str], rows: Changes, *, most: int | None, total: Change | None = None
) -> RowTable:
    def rest(shown: int) -> TableRow | None:
        others = rows[shown:]
        return _as_one(diff, keys, f"{len(others):,} more, left out", others) if others else None

    listed = (_row(diff, keys, row, in_words=True) for row in rows)
    footer = _labelled(diff, keys, "Total", total) if total else None
    return RowTable(_columns(diff, keys), listed, footer, rest=rest, most=most)


def brief_changes(diff: Diff, most: int | None = None) -> b.DocumentBlock:
    """Rows that do not change are folded into one, and so are any changes after the `most` largest."""
    moved, same, keys = diff.rows.changed, diff.rows.unchanged, diff.by
    smaller = moved[most:] if most is not None and len(moved) > most + 1 else moved[:0]
    listed = moved[: len(moved) - len(smaller)]
    last = [_as_one(diff, keys, f"{len(smaller):,} more", smaller)] if smaller else []
    if len(same) > 1:
        last.append(_as_one(diff, keys, f"{len(same):,} unchanged", same))
    elif same:
        last.append(_row(diff, keys, same[0]))
    count = len(listed) + len(last)
    total = _labelled(diff, keys, "Total", diff.total) if diff.total and keys and count != 1 else None
    if not count and not total:
        return b.Paragraph(
            "No row changes." if {AMENDMENT, INPUT} & set(keys) else "There are no values in this selection."
        )
    return RowTable(_columns(diff, keys), chain((_row(diff, keys, row) for row in listed), last), total)


def _periods(diff: Diff) -> list[str]:
    return [period.key for period in compared_scope(diff.rows).context.schema.calendar.periods]


def _columns(diff: Diff, keys: Sequence[str]) -> list[TableColumn]:
    values = _value_columns(diff.unit, diff.places, is_number=diff.rows.is_number)
    return [*(key_column(key, _periods(diff)) for key in keys), *values, TableColumn("Note", short="")]


def _value_columns(unit: str, places: int, *, is_number: bool) -> list[TableColumn]:
    return [
        TableColumn(name, "figure" if is_number else "word", unit, places, name.lower(), name == "Change")
        for name in ("Before", "After", "Change")
    ]


def _figures(row: Change, places: int) -> list[ExactValue]:
    change = "" if row.change is None else row.change
    return [
        ExactValue(row.before, places),
        ExactValue(row.after, places),
        ExactValue(change, places, signed=True),
    ]


def _row(diff: Diff, keys: Sequence[str], row: Change, *, in_words: bool = False) -> TableRow:
    """`in_words` says whether a value changed, where there is no figure for it."""
    before, after, change = _figures(row, diff.places)
    if in_words and row.change is None and not row.note:
        change = ExactValue("changed" if row.changed else "same", diff.places)
    cells = [*key_links(keys, row.keys), before, after, change, row.note]
    return TableRow(cells, RowBar(_NOTHING, row.change or _NOTHING, "change"))


def _labelled(diff: Diff, keys: Sequence[str], label: str, row: Change) -> TableRow:
    return TableRow([*[label, *[""] * len(keys)][: len(keys)], *_figures(row, diff.places), row.note])


def _as_one(diff: Diff, keys: Sequence[str], label: str, rows: Changes) -> TableRow:
    return _labelled(diff, keys, label, summed(rows) if diff.total else Change((), "", "", None))


def tally(diff: Diff) -> Iterator[b.DocumentBlock]:
    if diff.total and len(diff.rows) > 1 and not diff.offsetting:
        yield b.Paragraph(tally_text(diff), "aside")


def offsets(diff: Diff) -> Iterator[b.DocumentBlock]:
    if diff.offsetting:
        yield b.Paragraph("The values that change within these totals:")
        yield brief_changes(evolve(diff.offsetting, total=None), _MOST_OFFSETS)


def _waterfall(diff: Diff, total: Change, steps: Sequence[Attribution]) -> RowTable:
    steps_taken: list[WaterfallStep] = [
        ([("Undoing " if step.undone else "", AmendmentLink(step.amendment))], step.change) for step in steps
    ]
    return waterfall(
        diff, total, [TableColumn("Step", "key")], steps_taken, ("Before", "After"), is_extra=True
    )


def _order(diff: Diff) -> b.DocumentBlock:
    if not (steps := diff.attribution):
        return b.Together([])
    notes, names = [_how_attributed(steps)], [step.amendment for step in steps]
    if len(diff.by) > 1 or len(diff.rows) > 1:
        notes.append(
            "Each row's before and after are either side of its own step, so only the changes add up."
        )
    for name in dict.fromkeys(name for name in names if names.count(name) > 1):
        notes.append(
            f"{name} commences or expires in stages. Its row runs from before the first to after the last, "
            "and its change leaves out what other amendments do in between."
        )
    return b.Together([b.Paragraph(note, "aside") for note in (*notes, *_step_notes(steps))])


def _how_attributed(steps: Sequence[Attribution]) -> str:
    phrases = [
        f"{verb} {', then '.join(names)}"
        for verb, undone in (("undoing", True), ("applying", False))
        if (names := [step.amendment for step in steps if step.undone == undone])
    ]
    backwards = ", and undone latest first" if any(step.undone for step in steps) else ""
    return (
        f"Attributed by {', then '.join(phrases)}. Amendments are applied one after another in legal order "
        f"(by commencement, then by date made){backwards}. Another order could split it otherwise."
    )


def _step_notes(steps: Sequence[Attribution]) -> Iterator[str]:
    for step in steps:
        for clause, successor in step.superseded:
            yield (
                f"{step.amendment}'s wording of {clause} gets nothing: "
                f"{successor} supersedes it at the instant that it commences."
            )
        if "+" in step.amendment:
            yield f"{step.amendment} are one step, as the rules between them cannot be worked."


def changes_sheet(
    diffs: Sequence[Diff], *, names_amounts: bool = False, options: Sequence[str] = ()
) -> DataSheet:
    """Every row of each, with a blank for a key that only another has. `options` label each of the diffs."""
    keys = list(dict.fromkeys(key for each in diffs for key in each.by))
    count = sum(len(each.rows) for each in diffs)

    def rows() -> Iterator["pl.DataFrame"]:
        import polars as pl

        done = 0
        for number, diff in enumerate(diffs):
            names = [options[number]] if options else []
            if names_amounts:
                names += diff.amount, diff.unit
            cells = [*map(pl.lit, names), *(pl.col(key) if key in diff.by else pl.lit("") for key in keys)]
            cells += map(pl.col, ("before_exact", "after_exact", "exact", "note"))
            for frame in diff.batches():
                yield frame.select(cell.alias(str(at)) for at, cell in enumerate(cells))
                progress.report("Writing the ledger", done := done + len(frame), count)

    places, is_number = max((d.places for d in diffs), default=2), all(d.rows.is_number for d in diffs)
    columns = [
        *map(TableColumn, ["Option"] if options else []),
        *map(TableColumn, ["Amount", "Unit"] if names_amounts else []),
        *(key_column(key, _periods(diffs[0])) for key in keys),
        *_value_columns("" if names_amounts else diffs[0].unit, places, is_number=is_number),
        TableColumn("Note"),
    ]
    return DataSheet("Ledger", columns, rows, count)


def redlines_of_diff(found: "DiffSummary") -> b.Section:
    redlines = found.basis.redlines
    return b.Section("How the wording differs", [b.Redlines(redlines)] if redlines else [])
