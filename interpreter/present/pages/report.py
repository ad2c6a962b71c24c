"""A report as one page that needs nothing else. However large the run, the page says what it left out."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote

from markupsafe import Markup

from ...analysis.audit.ledger import Ledger
from ...analysis.browse.references import References
from ...analysis.derivation.steps import Step, flattened
from ...analysis.views.report import AmountReport, DiffReport, PreviewReport, Report
from .links import Links
from .rendering import render, static

T = TypeVar("T")
# A step takes about 700 bytes and a line about 300, so these keep the page well under 10 MB.
_MOST_STEPS, _MOST_LINES = 6_000, 500


def write_page(report: Report, receipt: Mapping[str, Any], strays: Sequence[str], path: Path) -> None:
    """`receipt` is as JSON holds it, and `strays` are the inputs that it does not say the way to."""
    text = json.dumps(receipt, indent=2) + "\n"
    values: dict[str, Any] = {
        "report": report,
        "book": report.book,
        "links": Links({each.clause for each in report.basis.wordings}),
        "references": References(report.brief.rules),
        "style": Markup(static("page.css")),
        "receipt": receipt,
        "receipt_text": text,
        "receipt_address": f"data:application/json,{quote(text)}",
        "strays": strays,
    }
    if isinstance(report, AmountReport):
        template = "report_amount.html"
        lines = islice(report.lines.lines(), _MOST_LINES) if isinstance(report.lines, Ledger) else ()
        values |= {"lines": list(lines), "derivations": _as_many_as_fit(report.derivations(), lambda s: [s])}
    elif isinstance(report, DiffReport):
        template = "report_diff.html"
        values["derivations"] = _as_many_as_fit(report.derivations(), lambda each: each.derivations)
    else:
        assert isinstance(report, PreviewReport)
        template = "report_preview.html"
        values["derivations"] = _as_many_as_fit(report.derivations(), lambda each: each.derivations)
    path.write_text(render(template, **values), encoding="utf-8")


def _as_many_as_fit(derivations: Iterable[T], roots: Callable[[T], Sequence[Step | None]]) -> list[T]:
    kept, room = [], _MOST_STEPS
    for each in derivations:
        room -= sum(1 for _ in flattened([step for step in roots(each) if step]))
        if room < 0:
            break
        kept.append(each)
    return kept
