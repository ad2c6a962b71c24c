"""Rival readings, and how far they move an amount."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...analysis.certainty.effects import ReadingEffect, ReadingRange
from ...analysis.certainty.listing import Reading
from ...language.diagnostics import counted
from ...language.numbers import shown_text
from ..document import blocks as b
from ..document.spans import ExactValue, Styled
from ..document.tables import RowTable, TableColumn, TableRow
from ..figures import heading


def readings_blocks(found: Sequence[Reading]) -> Iterator[b.DocumentBlock]:
    if not found:
        yield b.Paragraph("This rulebook records no rival readings.")
        return
    count = counted(len(found), "rival reading")
    yield b.Paragraph(f"The rulebook records {count}: other ways to read text that is unclear.")
    for each in found:
        settled = "Chosen." if each.status == "chosen" else each.status and f"Settled: {each.status}."
        details = b.paragraphs(each.summary, f"Why: {each.reason}", settled)
        yield b.entry(f"{each.reading}   [{', '.join(each.clauses)}]", *details)
    yield b.Paragraph(
        "--reading NAME follows one of these on any command. "
        "`wemrules readings AMOUNT --facts PATH` shows what each would change."
    )


def range_document(found: ReadingRange) -> b.ResultDocument:
    title = heading(found.amount, found.clause, found.title)
    if not found.effects:
        text = f"No recorded reading bears on the total of {_shown(found, found.total)}."
        return b.ResultDocument(title=title, blocks=[b.Paragraph(text)])
    blocks: list[b.DocumentBlock] = [_sentence(found), _table(found, found.effects), *_asides(found)]
    blocks += [b.Paragraph((Styled("code", each.reading), f": {each.summary}")) for each in found.effects]
    if found.idle:
        blocks.append(b.Paragraph(f"{counted(len(found.idle), 'other reading')} cannot change it.", "aside"))
    return b.ResultDocument(title=title, blocks=blocks)


def range_blocks(found: ReadingRange) -> list[b.DocumentBlock]:
    """For a ledger or a report: the range, and just the readings that move the amount."""
    moving = [each for each in found.effects if each.gross]
    if not found.effects:
        return []
    return [_sentence(found), *([_table(found, moving)] if moving else []), *_asides(found)]


def _sentence(found: ReadingRange) -> b.Paragraph:
    worked = sum(each.change is not None for each in found.effects)
    readings, total = counted(worked, "rival reading"), _shown(found, found.total)
    if not worked:
        return b.Paragraph(f"No rival reading of the {total} could be worked out.")
    if found.lowest == found.highest:
        return b.Paragraph(f"The total stays {total} under {'each of ' if worked > 1 else ''}{readings}.")
    lowest, highest = _shown(found, found.lowest), _shown(found, found.highest)
    return b.Paragraph(
        f"Under {readings}, taken one at a time, the {total} could be as low as {lowest} "
        f"and as high as {highest}."
    )


def _table(found: ReadingRange, effects: Sequence[ReadingEffect]) -> RowTable:
    rows = [
        TableRow(
            [
                Styled("code", each.reading),
                ExactValue(each.change, found.places),
                ExactValue(found.total + each.change, found.places),
            ]
        )
        for each in effects
        if each.change is not None
    ]
    figures = (TableColumn(name, "figure", found.unit, found.places) for name in ("Change", "Total"))
    return RowTable([TableColumn("Reading"), *figures], rows)


def _asides(found: ReadingRange) -> Iterator[b.Paragraph]:
    for each in found.effects:
        if each.change is None:
            yield b.Paragraph(
                f"The range leaves out {each.reading}, which could not be worked out: {each.problem}"
            )
        elif each.gross is not None and each.gross != abs(each.change):
            gross = _shown(found, each.gross)
            yield b.Paragraph(
                f"Under {each.reading} it rises for some and falls for others, by {gross} with signs ignored."
            )


def _shown(found: ReadingRange, value: Fraction) -> str:
    return shown_text(value, found.places, unit=found.unit)
