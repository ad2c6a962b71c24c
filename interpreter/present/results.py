"""A run's totals as a table or a JSON document."""

from collections.abc import Iterator
from typing import Any

from ..analysis.running.run import Result, result_periods, result_texts
from ..language.numbers import exact_text, rounded_text, shown_text
from .figures import titled
from .terminal import table, trim_zeros


def heading(name: str, clause: str, title: str = "") -> str:
    name = titled(name, title)
    return f"{name}, clause {clause}" if clause[:1].isdigit() else f"{name}, {clause}"


def result_table(result: Result) -> Iterator[str]:
    rows = [row[:-1] for row in result_texts(result, grouped=True)]
    periods = [at for at, key in enumerate(result.by) if key in result_periods(result)]
    for row, at in ((row, at) for row in rows for at in periods if row[at] in result.account.span.parts):
        row[at] += " (part)"
    yield heading(result.amount, result.clause, result.title)
    yield ""
    footer = None
    if result.total is not None and result.by and len(rows) != 1:
        footer = [
            "total",
            *[""] * (len(result.by) - 1),
            shown_text(result.total, result.places),
        ]
    if result.places > 2:
        trim_zeros([*rows, *([footer] if footer else [])], [len(result.by)])
    yield from table([*result.by, result.unit or "value"], rows, right=[len(result.by)], footer=footer)


def result_document(result: Result) -> dict[str, Any]:
    total = result.total
    return {
        "amount": result.amount,
        "clause": result.clause,
        "unit": result.unit,
        "by": list(result.by),
        "value": None if total is None else rounded_text(total, result.places),
        "exact": None if total is None else exact_text(total),
        "rows": [dict(zip([*result.by, "value", "exact"], row, strict=True)) for row in result_texts(result)],
        "warnings": list(result.warnings),
        "account": result.account.to_dict(),
    }
