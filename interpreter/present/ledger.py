"""A ledger as a table with its summary, as CSV and as JSON."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import chain, islice
from typing import Any, TextIO

import polars as pl

from ..analysis.audit.ledger import Ledger, Subtotal
from ..facts.tables.statement import ROUNDING
from ..language.diagnostics import counted
from ..language.numbers import exact_text, rounded_text
from .batches import write_csv_batches, write_json_batches
from .results import heading
from .terminal import safe, table, wrapped

_MOST_LINES, _FIRST_LINES = 60, 20


def write_ledger(found: Ledger, form: str, out: TextIO) -> None:
    if form == "table":
        out.writelines(safe(line) + "\n" for line in ledger_text(found))
    elif form == "csv":
        batches = chain(found.batches(), _rounding_row(found))
        write_csv_batches(found.columns, batches, out, numbers=["value", "exact"])
    else:
        write_json_batches(ledger_summary(found), "rows", found.batches(), out)


def _rounding_row(found: Ledger) -> Iterator[pl.DataFrame]:
    """Its `exact` is 0, so that both `value` and `exact` add up."""
    if found.rounding:
        cells = {"kind": ROUNDING, "value": rounded_text(found.rounding, found._places), "exact": "0"}
        yield pl.DataFrame([dict.fromkeys(found.columns, "") | cells])


def ledger_summary(found: Ledger) -> dict[str, Any]:
    """All of the JSON but its rows."""

    def listed(parts: Mapping[Any, Subtotal], *names: str) -> list[dict[str, str]]:
        return [
            dict(zip(names, [key] if isinstance(key, str) else key, strict=True))
            | {"lines": str(part.lines), "value": rounded_text(part.total, found._places)}
            | {"exact": exact_text(part.total), "gross": exact_text(part.gross)}
            for key, part in parts.items()
        ]

    return {
        "amount": found.amount,
        "clause": found.clause,
        "unit": found.unit,
        "value": rounded_text(found.total, found._places),
        "exact": exact_text(found.total),
        "rounding": rounded_text(found.rounding, found._places),
        "line_count": str(found.line_count),
        "by_clause": listed(found.by_clause, "clause", "kind"),
        "by_amendment": listed(found.by_amendment, "amendment"),
        "by_evidence": listed(found.by_evidence, "evidence"),
        "reconstructed": listed(found.reconstructed, "clause", "amendment"),
        "supplied": listed(found.supplied, "input"),
        "warnings": list(found.warnings),
    }


def ledger_text(found: Ledger) -> Iterator[str]:
    yield heading(found.amount, found.clause)
    yield ""
    if not found.line_count:
        yield f"There are no lines: the total is {_reading(found, found.total)}."
        return
    yield from _lines(found)
    yield ""
    yield from summary_text(found)


def summary_text(found: Ledger) -> Iterator[str]:
    sections = {
        "paying clause": {_payer(*key): part for key, part in found.by_clause.items()},
        "wording of": found.by_amendment,
        "evidence": {name: part for name, part in found.by_evidence.items() if part.lines},
        "reconstructed wording read": {", ".join(filter(None, k)): v for k, v in found.reconstructed.items()},
        "supplied input read": found.supplied,
    }
    rows = [
        ["" if position else title, name, f"{part.lines:,}", _shown(found, part.total)]
        for title, parts in sections.items()
        for position, (name, part) in enumerate(parts.items())
    ]
    if rows:
        yield from table(["summary", "", "lines", found.unit or "value"], rows, right=[2, 3])
        yield ""
    yield from wrapped(evidence_sentence(found))


def evidence_sentence(found: Ledger) -> str:
    doubtful, total = found.by_evidence["reconstructed"], _reading(found, found.total)
    if not doubtful.lines:
        return f"None of the {total} rests on reconstructed wording."
    text = f"{_reading(found, doubtful.total)} of the {total} rests on reconstructed wording"
    if doubtful.gross != abs(doubtful.total):
        text += f" ({_reading(found, doubtful.gross)} with signs ignored)"
    return text + "."


def _lines(found: Ledger) -> Iterator[str]:
    shown = list(islice(found.lines(), _MOST_LINES if found.line_count <= _MOST_LINES else _FIRST_LINES))
    values = [Fraction(line["exact"]) for line in shown]
    schema = found._itemiser.plan.context.schema
    keys = [key for key in found.keys if any(line[key] for line in shown)]
    periods = [period.key for period in schema.calendar.periods if period.key in keys]
    if len(periods) > 1:
        # One column holds the finest period that each line has.
        shown = [line | {"period": next(filter(None, map(line.get, periods)), "")} for line in shown]
        keys = [*(key for key in keys if key not in periods), "period"]
    header = [*keys, "clause", "amendment", "evidence", found.unit or "value"]
    rows = [
        [*(line[key] for key in keys), _payer(line["clause"], line["kind"])]
        + [line["amendment"], line["evidence"], _shown(found, value)]
        for line, value in zip(shown, values, strict=True)
    ]

    def row(label: str, value: Fraction) -> list[str]:
        return [label, *[""] * (len(header) - 2), _shown(found, value)]

    if rest := found.line_count - len(shown):
        rows.append(row(f"{rest:,} more", found.total - sum(values)))
    elif found.rounding:
        rows.append(row(ROUNDING, found.rounding))
    yield from table(header, rows, right=[len(header) - 1], footer=row("total", found.total))
    if rest:
        gap = f" Once rounded, they miss the total by {_reading(found, found.rounding)}." * bool(
            found.rounding
        )
        yield ""
        yield from wrapped(
            f"There are {counted(found.line_count, 'line')}.{gap} "
            "--format csv or --out FILE gives them all, and --by adds them up."
        )


def _payer(clause: str, kind: str) -> str:
    return f"{clause} {kind}" if kind in ("cap", "floor") else clause


def _shown(found: Ledger, value: Fraction) -> str:
    return rounded_text(value, found._places, grouped=True)


def _reading(found: Ledger, value: Fraction) -> str:
    return f"{_shown(found, value)} {found.unit}".rstrip()
