"""A preview of an amendment, as rows."""

from collections.abc import Iterable, Iterator, Sequence

from ..analysis.amending.options import OptionsPreview
from ..analysis.amending.preview import Preview
from ..analysis.compare.changes import VALUE_COLUMNS
from ..analysis.compare.diff_result import change_texts
from ..analysis.compare.effects import Effect
from ..language.diagnostics import Diagnostic, capped, prefixed, warning
from .findings import in_full

_MOST_REASONS = 4


def obstacle_text(effect: Effect) -> str:
    """The first reason in brief. Of a list of missing facts, it gives their names."""
    first = effect.obstacles[0]
    names = first.names if first.code == "missing-facts" else ()
    return first.message + (f" ({', '.join(capped(list(names), _MOST_REASONS))})" if names else "")


def preview_rows(result: Preview) -> tuple[Sequence[str], Iterable[list[str]]]:
    """With facts, the rows of each amount that was worked; without, the amounts that it reaches."""
    if result.effects is None:
        rows = [[a.amount, a.clause, a.unit, a.how, "; ".join(a.uses)] for a in result.affected]
        return ["amount", "clause", "unit", "how", "uses"], rows
    diffs = [effect.diff for effect in result.effects if effect.diff]
    header = [
        *dict.fromkeys(["amount", "clause", *(key for each in diffs for key in each.by)]),
        *VALUE_COLUMNS,
    ]
    records = (
        {"amount": each.amount, "clause": each.clause}
        | dict(zip([*each.by, *VALUE_COLUMNS], change_texts(each, row), strict=True))
        for each in diffs
        for row in each.rows
    )
    return header, ([record.get(column, "") for column in header] for record in records)


def option_rows(result: OptionsPreview) -> tuple[Sequence[str], Iterable[list[str]]]:
    """The rows of each option's preview, with its label last."""
    tables = [(each.label, *preview_rows(each.preview)) for each in result.options]
    names = dict.fromkeys(name for _, header, _ in tables for name in header)
    columns = sorted(names, key=lambda name: name in VALUE_COLUMNS)
    records = ((label, dict(zip(header, row, strict=True))) for label, header, rows in tables for row in rows)
    return [*columns, "option"], (
        [*(record.get(name, "") for name in columns), label] for label, record in records
    )


def left_out_of_options(result: OptionsPreview) -> Iterator[Diagnostic]:
    """Each warning of `left_out_of_rows` once. It names its options, unless all of them have it."""
    labels: dict[Diagnostic, list[str]] = {}
    for each in result.options:
        for found in dict.fromkeys(left_out_of_rows(each.preview)):
            labels.setdefault(found, []).append(each.label)
    for found, own in labels.items():
        yield found if len(own) == len(result.options) else prefixed(", ".join(own), found)


def left_out_of_rows(result: Preview) -> Iterator[Diagnostic]:
    """What the text says, and a reader of the rows alone must also know."""
    for each in result.effects or ():
        if each.diff is None:
            text = f"{each.amount} is not worked out: {obstacle_text(each)}"
            yield warning(text, code="amount-not-in-rows", names=(each.amount,))
        elif each.diff.rows and (others := dict.fromkeys(each.gathers + each.overlaps)):
            text = f"{each.amount} holds some of the same money as {', '.join(others)}"
            yield warning(text, code="rows-overlap", names=(each.amount, *others))
    for found in (*result.findings, *(each for each in result.consequences if not each.reason)):
        yield warning(f"{found.kind}: {in_full(found)}", code=found.code, clause=found.clause)
    for touched in result.protected or ():
        text = f"{touched.clause} {'is' if touched.certain else 'may be'} protected by {touched.listed_by}"
        yield warning(text, code="protected-provision", clause=touched.clause)
