"""One amount from every side: by whom, by clause, over time, and its largest values."""

from collections.abc import Container, Iterator, Sequence
from fractions import Fraction

from ...analysis.running.run import Result, result_texts
from ...analysis.views.amount_summary import AmountSummary, Share
from ..document import blocks as b
from ..document.spans import ClauseLink, ExactValue, Phrase, Styled, key_links
from ..document.tables import DataSheet, RowBar, RowTable, TableColumn, TableRow, key_column, value_column
from ..figures import key_name, titled
from .account import account_section, estimate_blocks
from .ledger import rests_on
from .readings import range_blocks

_MOST_CLAUSES = 5


def amount_headlines(found: AmountSummary) -> Iterator[b.DocumentBlock]:
    yield from estimate_blocks(found.account)
    if found.total is None:
        if found.days:
            yield b.Terms([("Days", " to ".join(found.days))])
        return
    label = "Value" if found.derivation or not found.ledger else "Total"
    figures = [b.Headline(label, ExactValue(found.total, found.places), titled(found.amount, found.title))]
    if found.ledger:
        doubtful = found.ledger.by_evidence["reconstructed"].total
        figures.append(b.Headline("Resting on reconstructed wording", ExactValue(doubtful, found.places)))
    yield b.Headlines(figures, found.unit, found.days)


def amount_breakdown(found: AmountSummary) -> Iterator[b.DocumentBlock]:
    if found.ledger and not found.value_count:
        yield b.Paragraph("Every value in this selection is zero.")
    if not found.ledger and not found.values:
        yield b.Paragraph("There are no values in this selection.")
    entities = [_by_entity(found, key, shares) for key, shares in found.by_entity.items()]
    yield from entities[:1]
    if series := found.series:
        title = (
            f"By {key_name(series.key)}",
            *((" ", Styled("aside", f"in {found.unit}")) if found.unit else ()),
        )
        yield b.Together([b.Section(title, [b.PeriodChart(found.amount, series, found.unit, found.places)])])
    yield from entities[1:]
    if found.values and not found.derivation:
        yield _values(found)
    if found.ledger and found.ledger.line_count:
        yield rests_on(found.ledger)
    elif found.ledger:
        yield from range_blocks(found.ledger.readings)
    yield account_section(found.account)


def _by_entity(found: AmountSummary, key: str, shares: Sequence[Share]) -> b.Section:
    clauses, places = list(found.clauses) if 1 < len(found.clauses) <= _MOST_CLAUSES else [], found.places

    def row(share: Share) -> TableRow:
        parts: list[Phrase] = [
            ExactValue(share.by_clause[each], places) if each in share.by_clause else Styled("aside", "–")
            for each in clauses
        ]
        cells = [*key_links([key], [share.label]), *parts, ExactValue(share.value, places)]
        return TableRow(cells, RowBar(Fraction(0), share.value))

    def rest(shown: int) -> TableRow | None:
        others = shares[shown:]
        value = ExactValue(sum((each.value for each in others), Fraction(0)), places)
        return (
            TableRow([f"{len(others):,} smaller, left out", *[""] * len(clauses), value]) if others else None
        )

    columns = [
        key_column(key),
        *(TableColumn(ClauseLink(each), "figure", places=places, is_extra=True) for each in clauses),
        TableColumn("Total", "figure", found.unit, places, is_main=True),
    ]
    totals = [
        ExactValue(value, places) for value in (*(found.clauses[each] for each in clauses), found.total)
    ]
    table = RowTable(
        columns, map(row, shares), TableRow(["Total", *totals]) if shares[1:] else None, rest=rest
    )
    return b.Section((f"By {key_name(key)}", Styled("extra", " and clause" if clauses else "")), [table])


def _values(found: AmountSummary) -> b.Section:
    names, adds_up = list(found.values[0].keys), found.ledger is not None
    rows = (
        TableRow([*key_links(names, x.keys.values()), ExactValue(x.value, found.places)])
        for x in found.every_value()
    )

    def rest(shown: int) -> TableRow | None:
        others = found.value_count - shown
        return TableRow([f"{others:,} more, left out", *[""] * len(names)]) if others > 0 else None

    columns = [*map(key_column, names), _value_column(found)]
    blocks: list[b.DocumentBlock] = [RowTable(columns, rows, rest=rest, most=len(found.values))]
    if not adds_up:
        blocks.insert(0, b.Paragraph("These values do not add up, so they have no total."))
    return b.Section("Largest values" if adds_up and found.value_count > 1 else "Values", blocks)


def _value_column(found: AmountSummary) -> TableColumn:
    is_number = all(isinstance(each.value, Fraction) for each in found.values)
    return value_column(found.unit, found.places) if is_number else TableColumn("Value", "word")


def values_sheet(found: AmountSummary, values: Result, periods: Container[str]) -> DataSheet:
    """Every value of an amount that does not add up."""
    columns = [*(key_column(key, periods) for key in values.by), _value_column(found)]
    return DataSheet(
        "Ledger",
        columns,
        lambda: ([*keys, exact] for *keys, _, exact in result_texts(values)),
        values.row_count,
    )
