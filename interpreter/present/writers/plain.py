"""Phrases and charts with no markup, for the writers of text and of workbooks."""

from typing import assert_never

from attrs import evolve

from ..document.blocks import Headlines, PeriodChart, Terms
from ..document.spans import (
    AmendmentLink,
    AmountName,
    ClauseLink,
    ExactValue,
    KeyLink,
    Phrase,
    Span,
    Styled,
)
from ..document.tables import RowTable, TableColumn, TableRow
from ..figures import figure, heading, key_name, sentence


def plain(phrase: Phrase) -> str:
    if not isinstance(phrase, tuple):
        return _plain_span(phrase)
    # Among other words, a mark needs something to set it apart.
    return "".join(
        f"[{x.text}]" if isinstance(x, Styled) and x.style == "mark" else _plain_span(x) for x in phrase
    )


def _plain_span(span: Span) -> str:
    match span:
        case str():
            return span
        case ExactValue():
            return figure(span.value, span.places, signed=span.signed, unit=span.unit)
        case Styled():
            return "" if span.style == "extra" else span.text
        case KeyLink():
            return span.text
        case ClauseLink():
            return span.clause
        case AmendmentLink():
            return span.amendment
        case AmountName():
            return heading(span.amount, span.clause, span.title) + (span.unit and f", in {span.unit}")
        case _:
            assert_never(span)


def column_heading(column: TableColumn) -> str:
    return ", ".join(filter(None, [plain(column.heading), column.unit]))


def headline_terms(block: Headlines) -> Terms:
    figures = [(each.label, evolve(each.figure, unit=block.unit)) for each in block.figures]
    return Terms([*figures, *([("Days", " to ".join(block.days))] if block.days else [])])


def chart_table(chart: PeriodChart) -> RowTable:
    columns = [
        TableColumn(sentence(key_name(chart.series.key)), "period"),
        TableColumn("Value", "figure", chart.unit, chart.places),
    ]
    paid = (each for each in chart.series.periods if each.by_clause)
    return RowTable(
        columns,
        (
            TableRow([KeyLink(x.label, {chart.series.key: x.label}), ExactValue(x.value, chart.places)])
            for x in paid
        ),
    )
