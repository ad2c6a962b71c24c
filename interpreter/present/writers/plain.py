"""Phrases and charts with no markup, for the writers of text and of workbooks."""

from typing import assert_never

from ..document.blocks import PeriodChart
from ..document.spans import (
    AmendmentLink,
    AmountName,
    ClauseLink,
    Figure,
    KeyLink,
    Phrase,
    Span,
    Styled,
    spans,
)
from ..document.tables import Table, TableColumn, TableRow
from ..figures import figure, key_name, sentence
from ..results import heading


def plain(phrase: Phrase) -> str:
    return phrase if isinstance(phrase, str) else "".join(map(_plain_span, spans(phrase)))


def _plain_span(span: Span) -> str:
    match span:
        case str():
            return span
        case Figure():
            return figure(span.value, span.places, signed=span.signed)
        case Styled():
            return "" if span.style == "extra" else span.text
        case KeyLink():
            return span.text
        case ClauseLink():
            return span.clause
        case AmendmentLink():
            return span.amendment
        case AmountName():
            return heading(span.amount, span.clause) + (span.unit and f", in {span.unit}")
        case _:
            assert_never(span)


def column_heading(column: TableColumn) -> str:
    return ", ".join(filter(None, [plain(column.heading), column.unit]))


def chart_table(chart: PeriodChart) -> Table:
    columns = [
        TableColumn(sentence(key_name(chart.series.key)), "period"),
        TableColumn("Value", "figure", chart.unit, chart.places),
    ]
    paid = (each for each in chart.series.periods if each.by_clause)
    return Table(columns, (TableRow([KeyLink(x.label, {}), Figure(x.value, chart.places)]) for x in paid))
