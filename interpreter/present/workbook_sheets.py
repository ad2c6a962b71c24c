"""A report as a workbook: summary, ledger, rules used, assumptions and receipt."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from .. import __version__
from ..analysis.audit.ledger import Ledger
from ..analysis.browse.redline import Revision
from ..analysis.compare.changes import Change
from ..analysis.compare.diff_result import Diff
from ..analysis.receipts.replayable import figure_text
from ..analysis.views.report import AmountReport, DiffReport, PreviewReport, Report
from ..language.diagnostics import counted
from ..runtime import progress
from ..timeline.model import ACTIONS
from .ledger import evidence_sentence
from .pages.figures import author, key_name, selection_text
from .previews import left_out_of_rows
from .redlines import LEGEND, marked
from .results import heading
from .workbook import Block, Book, Cell, SheetColumn, new_book, sheets_needed

Rows = Iterable[Sequence[Cell]]
_MOST_SUMMARY_ROWS = 1_000
_ROUNDING = "A number is the nearest that a spreadsheet holds, to 15 digits. The text beside it is exact."


def write_workbook(report: Report, receipt: Mapping[str, Any], strays: Sequence[str], path: Path) -> None:
    """`receipt` is as JSON holds it, and `strays` are the inputs that it does not say the way to."""
    with new_book(path, report.book.title) as book:
        redlines: Sequence[Revision] = report.basis.redlines
        if isinstance(report, AmountReport):
            _amount_sheets(book, report)
        elif isinstance(report, DiffReport):
            _diff_sheets(book, report)
        else:
            assert isinstance(report, PreviewReport)
            _preview_sheets(book, report)
            redlines = report.preview.revisions
        _rules_sheet(book, report)
        if redlines:
            _redline_sheet(book, redlines)
        kinds = (
            SheetColumn("Kind"),
            SheetColumn("Of"),
            SheetColumn("Amendment"),
            SheetColumn("What is assumed", "prose"),
        )
        book.table("Assumptions", kinds, _assumptions(report))
        beside = f", with {' and '.join(strays)} beside it" if strays else ""
        how = f"Save the cells below in this folder as receipt.json{beside}, for `wemrules verify`"
        book.table(
            "Receipt", [SheetColumn(how, "code")], ([x] for x in json.dumps(receipt, indent=2).split("\n"))
        )


def _about(report: Report, *terms: tuple[str, str]) -> Iterator[Block]:
    brief = report.brief
    rows = [
        ("Rulebook", report.book.title),
        *terms,
        ("Facts", brief.facts_name + " (synthetic: no name or figure is real)" * report.is_synthetic),
        ("Only", selection_text(brief.only)),
        ("Asked for", brief.days),
        ("Made by", f"wemrules {__version__}"),
        ("Numbers", _ROUNDING),
    ]
    yield Block("", (), [row for row in rows if row[1]])
    if report.warnings:
        yield Block("Warnings", (), [[line] for text in report.warnings for line in text.split("\n")])


def _extent(rows: int) -> tuple[str, str]:
    """Someone who adds up the first sheet alone must be told that there are more."""
    more = [f"Ledger {number}" for number in range(2, sheets_needed(rows) + 1)]
    return "Ledger", counted(rows, "line") + (f"; it continues on {', '.join(more)}" if more else "")


def _key(report: Report, key: str) -> SheetColumn:
    is_period = key in report.book.keys and key not in report.book.entities
    return SheetColumn(key_name(key).capitalize(), "date" if is_period else "text")


def _number(name: str, unit: str, places: int) -> SheetColumn:
    return SheetColumn(f"{name}, {unit}" if unit else name, "number", places)


def _amount_sheets(book: Book, report: AmountReport) -> None:
    found, lines = report.overview, report.lines
    value = [_number("Value", found.unit, found.places), SheetColumn("Exact")]
    count = lines.line_count if isinstance(lines, Ledger) else len(lines._totals.values)
    terms = ("Rules", report.brief.rules_label), ("Days", " to ".join(found.days)), _extent(count)
    blocks = [*_about(report, *terms)]

    def add(title: str, label: SheetColumn, parts: Iterable[tuple[str, Fraction | str]]) -> None:
        rows = [(name or "(none)", part, figure_text(part)) for name, part in parts]
        if len(rows) > _MOST_SUMMARY_ROWS:
            title += f": the first {_MOST_SUMMARY_ROWS:,} of {len(rows):,}"
        blocks.extend([Block(title, [label, *value], rows[:_MOST_SUMMARY_ROWS])] if rows else [])

    if not isinstance(lines, Ledger):
        blocks.append(Block("", (), [["The values do not add up. The Ledger sheet lists them."]]))
        book.summary("Summary", heading(found.amount, found.clause), blocks)
        is_number = all(isinstance(each.value, Fraction) for each in found.values)
        columns = [
            *(_key(report, key) for key in lines.by),
            *(value if is_number else [SheetColumn("Value")]),
        ]
        book.table(
            "Ledger", columns, ([*keys, *[exact] * (1 + is_number)] for *keys, _, exact in lines._texts())
        )
        return
    add("Total", SheetColumn("Amount"), [(found.amount, lines.total)])
    for key, shares in found.by_entity.items():
        add(f"By {key_name(key)}", _key(report, key), ((each.label, each.value) for each in shares))
    add("By paying clause", SheetColumn("Clause"), found.clauses.items())
    if series := found.series:
        paid = ((each.label, each.value) for each in series.periods if each.by_clause)
        add(f"By {key_name(series.key)}", _key(report, series.key), paid)
    add("By wording", SheetColumn("Amendment"), ((author(k), v.total) for k, v in lines.by_amendment.items()))
    add(
        "By evidence",
        SheetColumn("Evidence"),
        ((k, v.total) for k, v in lines.by_evidence.items() if v.lines),
    )
    blocks.append(Block("", (), [[evidence_sentence(lines)]]))
    book.summary("Summary", heading(found.amount, found.clause), blocks)
    details = lines.columns[:-2]
    book.table("Ledger", [*(_key(report, key) for key in details), *value], _ledger_rows(lines, details))


def _ledger_rows(lines: Ledger, details: Sequence[str]) -> Rows:
    done = 0
    for batch in lines.batches():
        for part in batch.select(*details, value="exact", exact="exact").iter_slices(10_000):
            progress.report("Writing the ledger", done, lines.line_count)
            yield from part.iter_rows()
            done += len(part)


def _change_columns(unit: str, places: int, *, is_number: bool = True) -> list[SheetColumn]:
    names = "Before", "After", "Change"
    shown = [_number(name, unit, places) if is_number else SheetColumn(name) for name in names]
    return [*shown, *(SheetColumn(f"{name}, exact") for name in names), SheetColumn("Note")]


def _change_cells(row: Change) -> list[Cell]:
    values = row.before, row.after, row.change
    return [*row.keys, *values, *map(figure_text, values), row.note]


def _change_block(report: Report, title: str, found: Diff) -> Block:
    keys = [_key(report, key) for key in found.by] or [SheetColumn("Amount")]
    rows = [_change_cells(row) for row in found.rows[:_MOST_SUMMARY_ROWS]] if found.by else []
    if len(found.rows) > _MOST_SUMMARY_ROWS:
        title += f": the first {_MOST_SUMMARY_ROWS:,} of {len(found.rows):,}"
    rows += [["Total", *[""] * (len(keys) - 1), *_change_cells(found.total)]] if found.total else []
    return Block(
        title, [*keys, *_change_columns(found.unit, found.places, is_number=found.rows._is_number)], rows
    )


def _change_rows(found: Diff, keys: Sequence[str]) -> Rows:
    """With a blank for each of `keys` that it does not have."""
    done = 0
    for frame in found._frames():
        for row in frame.iter_rows(named=True):
            exact = row["before_exact"], row["after_exact"], row["exact"]
            yield [*(row.get(key, "") for key in keys), *exact, *exact, row["note"]]
        progress.report("Writing the ledger", done := done + len(frame), len(found.rows))


def _diff_sheets(book: Book, report: DiffReport) -> None:
    found, main, lines = report.contrast, report.contrast.main, report.lines()
    terms = *zip(("Before", "After"), main.sides, strict=True), ("Days", " to ".join(found.days))
    blocks = [
        *_about(report, *terms, _extent(len(lines.rows))),
        _change_block(report, "Gainers and losers", main),
    ]
    if found.steps and main.total:
        columns = SheetColumn("Amendment"), _number("Change", main.unit, main.places), SheetColumn("Exact")
        steps = [("undoing " * s.undone + s.amendment, s.change, figure_text(s.change)) for s in found.steps]
        blocks.append(
            Block("By amendment, in legal order; another order could split it otherwise", columns, steps)
        )
    elif found.obstacle:
        why = found.obstacle.diagnostics[0].message
        blocks.append(Block("By amendment", (), [[f"The change cannot be split by amendment: {why}."]]))
    book.summary("Summary", f"{heading(main.amount, main.clause)}, under two versions of the rules", blocks)
    values = _change_columns(main.unit, main.places, is_number=main.rows._is_number)
    book.table("Ledger", [*(_key(report, key) for key in lines.by), *values], _change_rows(lines, lines.by))


def _preview_sheets(book: Book, report: PreviewReport) -> None:
    found = report.preview
    diffs = [effect.diff for effect in found.effects or () if effect.diff]
    terms = [("Title", found.title), ("Made", found.made or "not yet"), ("Commences", found.commences)]
    terms.append(_extent(sum(len(each.rows) for each in diffs)))
    blocks = [*_about(report, *terms, *(zip(("Before", "After"), found.sides, strict=True) if diffs else ()))]
    notes = ["These are different amounts, and are not to be added together."] * (len(diffs) > 1)
    notes += left_out_of_rows(found)
    blocks += [Block("Notes", (), [[note] for note in notes])] if notes else []
    blocks += [_change_block(report, heading(each.amount, each.clause), each) for each in diffs if each.rows]
    reached = [(each.amount, each.clause, each.unit, each.how) for each in found.affected]
    blocks.append(
        Block("Amounts that it reaches", [*map(SheetColumn, ("Amount", "Clause", "Unit", "How"))], reached)
    )
    if needs := [
        (f"{n.table}.{n.column}", n.unit, ", ".join(n.clauses)) for n in found.new_facts if n.clauses
    ]:
        blocks.append(
            Block("Facts that it newly needs", [*map(SheetColumn, ("Fact", "Unit", "Read by"))], needs)
        )
    book.summary("Summary", f"What {found.amendment} changes", blocks)
    keys = list(dict.fromkeys(key for each in diffs for key in each.by))
    places, is_number = max((d.places for d in diffs), default=2), all(d.rows._is_number for d in diffs)
    columns = [SheetColumn("Amount"), SheetColumn("Unit"), *(_key(report, key) for key in keys)]
    rows = ([each.amount, each.unit, *row] for each in diffs for row in _change_rows(each, keys))
    book.table("Ledger", [*columns, *_change_columns("", places, is_number=is_number)], rows)


def _rules_sheet(book: Book, report: Report) -> None:
    is_diff = isinstance(report, DiffReport)
    columns = [
        SheetColumn("Clause"),
        SheetColumn("Amendment"),
        SheetColumn("Commences", "date"),
        *[SheetColumn("Side")] * is_diff,
    ]
    columns += [SheetColumn("Evidence"), SheetColumn("Summary", "prose"), SheetColumn("Formula", "code")]
    rows = (
        [w.clause, w.amendment, w.commences, *[w.sides] * is_diff, w.evidence, w.summary, w.formula]
        for w in report.basis.wordings
    )
    book.table("Rules used", columns, rows)


def _redline_sheet(book: Book, revisions: Sequence[Revision]) -> None:
    columns = [
        SheetColumn("Clause"),
        SheetColumn("Amendment"),
        SheetColumn("Commences", "date"),
        SheetColumn("Change"),
    ]
    columns += [
        SheetColumn("Evidence"),
        SheetColumn(f"Summary: {LEGEND}", "prose"),
        SheetColumn("Formula or list", "code"),
    ]
    rows = (
        [r.clause, r.amendment, r.commences, ACTIONS[r.action], r.evidence]
        + [(r.action != "repeal" and r.note) or marked(r.summary), marked(r.formula or r.lists)]
        for r in revisions
    )
    book.table("Redlines", columns, rows)


def _assumptions(report: Report) -> Rows:
    yield from (("warning", "", "", text) for text in report.warnings)
    revisions = report.preview.revisions if isinstance(report, PreviewReport) else ()
    assumed = [(w.evidence, w.clause, w.amendment, w.assumes) for w in report.basis.wordings]
    assumed += [(r.evidence, r.clause, r.amendment, r.assumes) for r in revisions]
    yield from (row for row in dict.fromkeys(assumed) if row[-1])
    for name, clause in report.basis.supplied:
        yield "supplied", name, "", f"The facts give it, as it is defined outside this rulebook: {clause}."
    for need in report.basis.defaults:
        yield (
            "default",
            f"{need.table}.{need.column}",
            "",
            f"Where it is blank or absent, it is {need.default}.",
        )
