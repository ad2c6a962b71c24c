"""Writes a document as lines for a terminal."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import assert_never

from ...language.numbers import shown_text
from ..document import blocks as b
from ..document.spans import ExactValue, Phrase
from ..document.tables import RowTable, TableColumn, TableRow
from ..figures import author, bracketed
from ..findings import findings_text
from ..terminal import table, trim_zeros, wrapped
from .plain import chart_table, column_heading, headline_terms, plain
from .text_redlines import quotation_lines, redlines_text, revision_body


def document_text(layout: b.Layout) -> Iterator[str]:
    if isinstance(layout, b.ResultDocument):
        top = b.Paragraph(layout.title, hanging=2), b.Paragraph(layout.lead), b.Terms(layout.terms)
        layout = [b.Together(top), *layout.blocks]
    return blocks_text(layout)


def blocks_text(blocks: Iterable[b.DocumentBlock], depth: int = 0) -> Iterator[str]:
    """With a blank line between them. `depth` counts the sections that they are in."""
    lines = (line for block in blocks for line in _after_a_gap(block_text(block, depth)))
    next(lines, None)
    return lines


def _after_a_gap(lines: Iterable[str]) -> Iterator[str]:
    for number, line in enumerate(lines):
        yield from (line,) if number else ("", line)


def block_text(block: b.DocumentBlock, depth: int = 0, margin: str = "") -> Iterable[str]:
    """`margin` starts each line of a paragraph."""
    match block:
        case b.QuotedWords():
            return quotation_lines(plain(block.text), margin + block.edge)
        case b.Paragraph():
            return wrapped(plain(block.text), margin, margin + " " * block.hanging)
        case b.ItemList():
            return [block.heading, *(line for x in block.entries for line in wrapped(plain(x), "  ", "    "))]
        case b.Terms():
            return _terms(block.entries)
        case b.Headlines():
            return _terms(headline_terms(block).entries)
        case b.Warnings():
            return [line for text in block.texts for line in f"warning: {text}".split("\n")]
        case b.Diagnostics():
            return [line for each in block.diagnostics for line in str(each).split("\n")]
        case b.FindingList():
            return _trimmed(findings_text(block.findings, "warning" if block.are_warnings else "FINDING"))
        case b.Preformatted():
            return _trimmed(block.lines)
        case RowTable():
            return _table(block.without_extras())
        case b.InFull():
            return ()
        case b.Redlines() if not block.has_headings:
            return (line for each in block.revisions for line in revision_body(each))
        case b.Redlines():
            return redlines_text(block.revisions, block.commences)
        case b.Wordings():
            return blocks_text(_wordings(block), depth + 1)
        case b.DerivationTree():
            # Derivations load NumPy, which a listing of the rules does without.
            from .text_derivations import breach_lines, derivation_lines

            if block.is_breach:
                return breach_lines(block.step)
            return derivation_lines(block.step, full=block.is_full, quoted=block.quoted)
        case b.SideBySide():
            from .text_divergences import divergences_text

            return _trimmed(divergences_text(block.diff))
        case b.PeriodChart():
            return _table(chart_table(block))
        case b.ReceiptCopy():
            return json.dumps(block.receipt, indent=2).split("\n")
        case b.Section():
            return _headed(plain(block.heading), blocks_text(block.blocks, depth + 1), is_ruled=not depth)
        case b.Folded():
            return _headed(plain(block.summary), blocks_text(block.blocks, depth + 1), is_ruled=False)
        case b.Together():
            margin += "  " if isinstance(block, b.Indented) else ""
            return (line for each in block.blocks for line in block_text(each, depth, margin))
        case b.Abreast():
            return blocks_text(block.blocks, depth)
        case b.Excerpt():
            return blocks_text(block.blocks(), depth)
        case _:
            assert_never(block)


def _headed(heading: str, body: Iterator[str], *, is_ruled: bool) -> Iterator[str]:
    if (first := next(body, None)) is not None:
        yield heading
        if is_ruled:
            yield "═" * len(heading)
        yield first
        yield from body


def _trimmed(lines: Iterable[str]) -> list[str]:
    text = "\n".join(lines).strip("\n")
    return text.split("\n") if text else []


def _terms(entries: Sequence[tuple[str, Phrase]]) -> Iterator[str]:
    room = max((len(label) for label, _ in entries), default=0) + 2
    for label, text in entries:
        yield from wrapped(plain(text), "  " + f"{label.lower()}:".ljust(room))


def _wordings(block: b.Wordings) -> Iterator[b.DocumentBlock]:
    for each in block.wordings:
        side = f"only {each.sides}" if each.sides in ("before", "after") else ""
        notes = author(each.amendment), each.commences and f"from {each.commences}", side, each.evidence
        yield b.entry(
            f"{each.clause}   {bracketed(*notes)}",
            b.Paragraph(each.summary),
            b.Preformatted([f"    {line}" for line in each.formula.splitlines()]),
            *b.paragraphs(each.assumes and f"Assumed: {each.assumes}"),
        )


def _table(block: RowTable) -> Iterator[str]:
    columns, rows, group = list(block.columns), [], ""
    if block.group_heading:
        columns.insert(0, TableColumn(block.group_heading))

    def texts(row: TableRow, label: str = "") -> list[str]:
        cells = list(map(_cell, row.cells))
        return [label, *cells] if block.group_heading else cells

    for row in block.shown():
        rows.append(texts(row, "" if row.group == group else row.group.lower()))
        group = row.group
    total = texts(block.total) if block.total else None
    if total:
        total[0] = total[0].lower()
    trim_zeros(
        [*rows, *([total] if total else [])],
        [at for at, x in enumerate(columns) if x.kind == "figure" and x.places > 2],
    )
    header = [_heading(column) for column in columns]
    numeric = [at for at, column in enumerate(columns) if column.is_numeric]
    return table(header, rows, right=numeric, footer=total, wrap_last=columns[-1].kind == "prose")


def _heading(column: TableColumn) -> str:
    text = column_heading(column)
    return text[:1].lower() + text[1:] if column.short is None else column.short


def _cell(cell: Phrase) -> str:
    """A figure keeps all its places, so that decimal points line up."""
    if isinstance(cell, ExactValue):
        return shown_text(cell.value, cell.places, unit=cell.unit, signed=cell.signed, absent="none")
    return plain(cell)
