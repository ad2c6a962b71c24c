"""A reconciliation as a table, as CSV and as JSON."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, TextIO

from ..analysis.audit.reconcile import NOT_STATED, Reconciliation, statement_file
from ..language.diagnostics import counted
from ..language.numbers import exact_text, shown_text
from .batches import write_csv_batches, write_json_batches
from .results import heading
from .terminal import safe, table, wrapped

_FIGURES = ("stated", "computed", "value")
_MOST_ROWS, _MOST_EXPLANATIONS = 30, 10


def write_reconciliation(found: Reconciliation, form: str, out: TextIO) -> None:
    if form == "table":
        out.writelines(safe(line) + "\n" for line in reconciliation_text(found))
    elif form == "csv":
        write_csv_batches(found.columns, found.batches(), out, numbers=[*_FIGURES, "exact"])
    else:
        write_json_batches(reconciliation_summary(found), "rows", found.batches(), out)


def reconciliation_summary(found: Reconciliation) -> dict[str, Any]:
    """All of the JSON but its rows."""
    return {
        "amount": found.amount,
        "clause": found.clause,
        "unit": found.unit,
        "by": list(found.by),
        "tolerance": exact_text(found.tolerance),
        "stated": None if found.stated is None else exact_text(found.stated),
        "computed": None if found.computed is None else exact_text(found.computed),
        "agreed": str(found.agreed),
        "counts": {status: str(count) for status, count in found.counts.items()},
        "explained": {text: str(count) for text, count in found.explained.items()},
        "warnings": list(found.warnings),
    }


def reconciliation_text(found: Reconciliation) -> Iterator[str]:
    count, file = sum(found.counts.values()), statement_file(found)
    grain = f"by {', '.join(found.by)}" if found.by else "in total"
    yield from wrapped(f"{heading(found.amount, found.clause)}, against {file.sheet.source} {grain}")
    yield ""
    if count:
        yield from _differences(found)
        yield ""
    if count > _MOST_ROWS:
        yield f"These are the largest {_MOST_ROWS} of {count:,} differences. --format csv gives them all."
        yield ""
    within = f"agrees to within {exact_text(found.tolerance)} {found.unit}".rstrip()
    tallies = [[within, f"{found.agreed:,}"], *([name, f"{n:,}"] for name, n in found.counts.items() if n)]
    explained = list(found.explained.items())
    if count:
        tallies += [[f"  {text}", f"{n:,}"] for text, n in explained[:_MOST_EXPLANATIONS]]
        rest = {"other explanations": sum(n for _, n in explained[_MOST_EXPLANATIONS:])}
        rest["unexplained"] = count - sum(found.explained.values())
        tallies += [[f"  {text}", f"{n:,}"] for text, n in rest.items() if n]
        tallies.insert(1 + sum(map(bool, found.counts.values())), [f"of {counted(count, 'difference')}:", ""])
    yield from table(["outcome", "lines"], tallies, right=[1])
    if found.stated is None or found.computed is None:
        return
    yield ""
    stated, computed, gap = (
        shown_text(value, found.places, unit=found.unit)
        for value in (found.stated, found.computed, found.stated - found.computed)
    )
    verdict = f", a difference of {gap}." if count else ". Every line agrees."
    yield from wrapped(f"The statement comes to {stated} and the rules to {computed}{verdict}")
    if found.counts[NOT_STATED] > found.agreed + count - found.counts[NOT_STATED]:
        yield "If the statement covers only part of the facts, narrow the run, as with --from and --to."


def _differences(found: Reconciliation) -> Iterator[str]:
    """Largest first, with what is known of each on a line below it."""
    listed = found.largest(_MOST_ROWS).rows(named=True)

    def figure(text: str) -> str:
        return shown_text(Fraction(text), found.places) if text else "none"

    header = [*found.by, "stated", "computed", "difference", "line"]
    rows = [
        [*(row[key] for key in found.by), *(figure(row[name]) for name in _FIGURES), row["line"]]
        for row in listed
    ]
    # The heading has already named the file.
    rows = [[*row[:-1], row[-1].removeprefix(f"{statement_file(found).sheet.source}:")] for row in rows]
    lines = table(header, rows, right=range(len(found.by), len(header) - 1))
    yield from (next(lines), next(lines))
    for line, row in zip(lines, listed, strict=True):
        yield line
        if row["explanation"]:
            yield from wrapped(row["explanation"], "  └ ")
