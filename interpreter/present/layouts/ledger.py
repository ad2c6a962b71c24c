"""A ledger: its lines, and what they rest on."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from ...analysis.audit.ledger import (
    Ledger,
    Subtotal,
    exact_batches,
    first_lines,
    ledger_schema,
    ledger_titles,
)
from ...evaluate.base.marks import DEFAULT
from ...facts.tables.statement import ROUNDING
from ...language.diagnostics import counted, in_words
from ...language.numbers import shown_text
from ...runtime import progress
from ..document import blocks as b
from ..document.spans import AmendmentLink, ClauseLink, ExactValue, Phrase, Styled, titled_code, whole_number
from ..document.tables import DataSheet, RowTable, TableColumn, TableRow, key_column, value_column
from ..figures import heading
from .readings import range_blocks

if TYPE_CHECKING:
    import polars as pl

# So many lines are read at a glance. Of more, the command gives only the first few.
FEW_LINES, _FIRST_LINES = 60, 20
Groups = Mapping[str, Sequence[tuple[Phrase, Subtotal]]]


def ledger_document(found: Ledger) -> b.ResultDocument:
    """The answer alone, as the command gives it."""
    title = heading(found.amount, found.clause, found.title)
    if not found.line_count:
        nothing = b.Paragraph(f"There are no lines: the total is {_reading(found, found.total)}.")
        return b.ResultDocument(
            title=title,
            blocks=[
                nothing,
                *b.paragraphs(" ".join(_stand_in_sentences(found))),
                *range_blocks(found.readings),
            ],
        )
    shown = found.line_count if found.line_count <= FEW_LINES else _FIRST_LINES
    blocks: list[b.DocumentBlock] = [lines_table(found, shown)]
    if shown < found.line_count:
        gap = (
            f" Once rounded, they miss the total by {_reading(found, found.rounding)}."
            if found.rounding
            else ""
        )
        how = "--format csv or --out FILE gives them all, and --by adds them up."
        blocks.append(b.Paragraph(f"There are {counted(found.line_count, 'line')}.{gap} {how}"))
    return b.ResultDocument(title=title, blocks=[*blocks, *ledger_subtotals(found)])


def ledger_subtotals(found: Ledger) -> list[b.DocumentBlock]:
    return [
        *_subtotals(found, {**_shares(found), **_readings(found)}),
        _evidence_sentence(found),
        *range_blocks(found.readings),
    ]


def rests_on(found: Ledger) -> b.Section:
    """The same, with the subtotals that overlap set apart."""
    tables = _subtotals(found, _shares(found))
    if readings := _subtotals(found, _readings(found)):
        overlap = b.Paragraph("One line may read several of these, so they overlap.", "aside")
        tables.append(b.Together([*readings, overlap]))
    return b.Section(
        "What it rests on", [_evidence_sentence(found), *range_blocks(found.readings), b.Abreast(tables)]
    )


def _shares(found: Ledger) -> Groups:
    return {
        "Paying clause": [(_payer(*key), part) for key, part in found.by_clause.items()],
        "Wording of": [(AmendmentLink(name), part) for name, part in found.by_amendment.items()],
        "Evidence": [(Styled("mark", name), part) for name, part in found.by_evidence.items() if part.lines],
    }


def _readings(found: Ledger) -> Groups:
    return {
        "Reconstructed wording read": [
            ((ClauseLink(clause), ", ", AmendmentLink(name)) if name else ClauseLink(clause), part)
            for (clause, name), part in found.reconstructed.items()
        ],
        "Supplied input read": [(_named(found, name), part) for name, part in found.supplied.items()],
        **{f"{kind.capitalize()} read": _stand_ins(found, kind) for kind in found.by_stand_in},
    }


def _stand_ins(found: Ledger, kind: str) -> list[tuple[Phrase, Subtotal]]:
    return [(_named(found, name), part) for (each, name), part in found.stand_ins.items() if each == kind]


def _named(found: Ledger, name: str) -> Phrase:
    return titled_code(name, ledger_titles(found).get(name.rpartition(".")[2]))


def _subtotals(found: Ledger, groups: Groups) -> list[b.DocumentBlock]:
    rows = [
        TableRow([name, whole_number(part.lines), ExactValue(part.total, found.places)], group=group)
        for group, parts in groups.items()
        for name, part in parts
    ]
    columns = [TableColumn(""), TableColumn("Lines", "count"), value_column(found.unit, found.places)]
    return [RowTable(columns, rows, group_heading="Summary")] if rows else []


def _evidence_sentence(found: Ledger) -> b.Paragraph:
    return b.Paragraph(" ".join([_wording_sentence(found), *_stand_in_sentences(found)]))


def _wording_sentence(found: Ledger) -> str:
    """Wording that only lets a line through, or stops one, is not marked on it. A rival reading shows it."""
    part = found.by_evidence["reconstructed"]
    text = _rests_on(found, part, "reconstructed wording")
    doubts = [
        each.reading
        for each in found.readings.effects
        if (abs(found.total) - abs(found.total + (each.change or 0)) > part.gross)
        or (not part.lines and each.gross != 0)
    ]
    if not doubts:
        return text
    verb = "depends" if any(e.gross for e in found.readings.effects if e.reading in doubts) else "may depend"
    lead = f"{text} More than that" if part.lines else "No line is marked as reconstructed, but the amount"
    return f"{lead} {verb} on how the rules are read ({in_words(doubts)})."


def _stand_in_sentences(found: Ledger) -> Iterator[str]:
    """A line of zero is left out, and its marks with it. The account still counts what it read."""
    if found.line_count:
        yield _rests_on(found, found.by_stand_in.get(DEFAULT, Subtotal()), "a default")
    used = Counter[str]()
    for each in found.account.qualified:
        used[each.quality] += each.rows
    kinds = [kind for kind in found.by_stand_in if kind != DEFAULT]
    yield from (_rests_on(found, found.by_stand_in[kind], f"{kind} readings") for kind in kinds)
    if used:
        readings = in_words([counted(count, f"{kind} reading") for kind, count in used.items()])
        yield f"The ledger used {readings}. A payment that such a reading cuts to nothing has no line here."


def _rests_on(found: Ledger, part: Subtotal, what: str) -> str:
    total = _reading(found, found.total)
    if not part.lines:
        return f"None of the {total} rests on {what}."
    # Subtotals count lines singly, even where the ledger has added them up.
    is_all = part.lines == sum(each.lines for each in found.by_evidence.values())
    share = "All" if is_all else _reading(found, part.total)
    text = f"{share} of the {total} rests on {what}"
    if part.gross != abs(part.total):
        text += f" ({_reading(found, part.gross)} with signs ignored)"
    return text + "."


def lines_table(found: Ledger, most: int) -> RowTable:
    """The first lines, and one that stands for the others."""
    shown = first_lines(found, most)
    values = [Fraction(line["exact"]) for line in shown]
    keys = [key for key in found.keys if any(line[key] for line in shown)]
    periods = [key for key in _periods(found) if key in keys]
    for line in shown:
        if periods and line[periods[0]] in found.account.span.parts:
            line[periods[0]] += " (part)"
    if len(periods) > 1:
        # One column holds the finest period that each line has.
        shown = [line | {"period": next(filter(None, map(line.get, periods)), "")} for line in shown]
        keys = [*(key for key in keys if key not in periods), "period"]
    columns = [*map(key_column, [*keys, "clause"]), TableColumn("Amendment"), TableColumn("Evidence")]
    rows = [
        TableRow(
            [
                *(line[key] for key in keys),
                _payer(line["clause"], line["kind"]),
                AmendmentLink(line["amendment"]),
            ]
            + [Styled("mark", line["evidence"]), ExactValue(value, found.places)]
        )
        for line, value in zip(shown, values, strict=True)
    ]

    def row(label: str, value: Fraction) -> TableRow:
        return TableRow([label, *[""] * (len(columns) - 1), ExactValue(value, found.places)])

    if rest := found.line_count - len(shown):
        rows.append(row(f"{rest:,} more", found.total - sum(values)))
    elif found.rounding:
        rows.append(row(ROUNDING, found.rounding))
    return RowTable([*columns, value_column(found.unit, found.places)], rows, row("Total", found.total))


def lines_sheet(found: Ledger) -> DataSheet:
    details = found.columns[:-2]

    def rows() -> Iterator["pl.DataFrame"]:
        done = 0
        for batch in exact_batches(found):
            progress.report("Writing the ledger", done, found.line_count)
            yield batch
            done += len(batch)

    columns = [*(key_column(key, _periods(found)) for key in details), value_column(found.unit, found.places)]
    return DataSheet("Ledger", columns, rows, found.line_count)


def _periods(found: Ledger) -> list[str]:
    return [period.key for period in ledger_schema(found).calendar.periods]


def _payer(clause: str, kind: str) -> Phrase:
    return ClauseLink(clause) if kind == "amount" else (ClauseLink(clause), f" {kind}")


def _reading(found: Ledger, value: Fraction) -> str:
    return shown_text(value, found.places, unit=found.unit)
