"""What a comparison of two versions of the rules or the facts gives."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from attrs import asdict, field, frozen

from ...language.diagnostics import Diagnostic
from ...language.numbers import exact_value_text, shown_text
from ...runtime.json_values import as_json
from ..account.input_audit import InputAudit
from ..account.model import Account
from ..derivation.divergence import Divergence
from ..derivation.steps import Step
from ..results.records import joined_frame
from .changes import FRAME_COLUMNS, VALUE_COLUMNS, Change, Changes, compared_scope
from .coverage import Uncovered
from .revisions.cells import RevisedCells
from .revisions.walk import InputStep
from .versions import Settled

if TYPE_CHECKING:
    import polars as pl

AMENDMENT, INPUT = "amendment", "input"
# The step of the one kind, among steps of the other.
RULES, REVISED_FACTS = "rules", "revised facts"


@frozen
class Attribution:
    """One step on the way from the first rules to the second.

    Attributes:
        amendment: Its id; several joined by `+` if the rules between them cannot be worked.
        undone: Whether the step takes it away.
        change: What the step adds to the total; None if the amount has no total.
        superseded: Each of its provisions that gets nothing, with the amendment that takes its place.
    """

    amendment: str
    undone: bool
    change: Fraction | None
    superseded: tuple[tuple[str, str], ...]


@frozen
class Diff:
    """One amount under two versions of the rules, or on two sets of facts.

    Attributes:
        amount: The formula's name.
        unit: Its unit, or "" if it has none.
        places: The decimal places that it is shown to.
        sides: The rules before and after, in words.
        by: The keys of each row.
        rows: Largest change first; it also has `gains`, `losses`, `changed` and `unchanged`.
            By `amendment` or `input`, each has the values either side of that step.
        total: The whole, which the rows' changes add up to exactly; None if the amount has no total.
        attribution: By `amendment`, the steps in the order taken.
        derivations: For one value, how each side reaches it; None for a side that has no such value.
        partings: Where those derivations part.
        warnings: What a reader of these numbers should know.
        diagnostics: The same warnings as records with codes, and any that were acknowledged.
        account: What was read, left out and assumed; of the revised facts, if there are any.
        original_account: With revised facts, the same for the original facts.
        facts: With revised facts, the names of the two sets.
        inputs: With revised facts, the steps in the order taken. A change of rules is the step `rules`.
        cells: With revised facts, each revision; for one value, those that it reads. Iterate over it, or
            over its `moving` or `idle` part, or call `to_frame()`.
        more_may_be_idle: Whether there were too many revisions to try each one, so that the counts of those
            that moved nothing may be too low.
        offsetting: If no row changes but values within the rows do, a comparison of just those values.
    """

    amount: str
    clause: str
    unit: str
    places: int
    sides: tuple[str, str]
    by: tuple[str, ...]
    rows: Changes
    total: Change | None
    attribution: tuple[Attribution, ...]
    derivations: tuple[Step | None, Step | None]
    partings: tuple[Divergence, ...]
    warnings: tuple[str, ...]
    account: Account | None = field(default=None, eq=False, repr=False)
    original_account: Account | None = field(default=None, eq=False, repr=False)
    facts: tuple[str, str] | None = None
    inputs: tuple[InputStep, ...] = ()
    cells: RevisedCells | None = field(default=None, eq=False)
    _settled: tuple[Settled, ...] = field(default=(), eq=False, repr=False)
    more_may_be_idle: bool = False
    diagnostics: tuple[Diagnostic, ...] = field(default=(), repr=False)
    _audits: tuple[InputAudit, ...] = field(default=(), eq=False, repr=False)
    offsetting: "Diff | None" = field(default=None, repr=False)
    _uncovered: tuple[Uncovered, ...] = field(default=(), repr=False)

    @property
    def is_changed(self) -> bool:
        """Whether any value changes, even if every total stays as it was."""
        return bool(self.rows.changed or self.offsetting)

    def to_dict(self) -> dict[str, Any]:
        """The same as `diff --format json` gives."""
        return diff_heading(self) | {"rows": [row for frame in self.batches() for row in frame.to_dicts()]}

    def to_frame(self) -> "pl.DataFrame":
        """Every row. `before`, `after` and `value` (the change) are rounded decimals, or null if absent.

        The exact values are text, and so are values that are not numbers. No column holds floats.
        """
        import polars as pl

        numbers = ["before", "after", "value"] if self.rows.is_number else ["value"]
        frame = joined_frame(self.columns, self.batches(), numbers, self.places)
        return frame.with_columns(
            pl.col(name).replace("", None) for name in ("before", "after") if name not in numbers
        )

    @property
    def title(self) -> str:
        """What the rulebook calls the amount, or "" if it gives no title."""
        return compared_scope(self.rows).context.titles.get(self.amount, "")

    @property
    def columns(self) -> tuple[str, ...]:
        """The keys, `before`, `after`, `value`, `exact`, `note`, `before_exact` and `after_exact`."""
        return (*self.by, *FRAME_COLUMNS)

    def batches(self) -> Iterator["pl.DataFrame"]:
        """The rows as data frames of text, with at most 131,072 rows each."""
        return self.rows._frames(self.by, self.places)


def uncovered_days(diff: Diff) -> tuple[Uncovered, ...]:
    return diff._uncovered


def diff_heading(diff: Diff) -> dict[str, Any]:
    """All of the JSON but the rows."""
    total = change_texts(diff, diff.total) if diff.total else [None] * len(VALUE_COLUMNS)
    old, new = (step and asdict(step) for step in diff.derivations)
    return {
        "amount": diff.amount,
        "clause": diff.clause,
        "unit": diff.unit,
        "rules_before": diff.sides[0],
        "rules_after": diff.sides[1],
        "by": list(diff.by),
        **dict(zip(VALUE_COLUMNS, total, strict=True)),
        "attribution": as_json(diff.attribution),
        "derivations": {"before": old, "after": new},
        "partings": [
            {"path": [step.name for step, _ in each.path]}
            | {"before": asdict(each.before), "after": asdict(each.after)}
            for each in diff.partings
        ],
        "offsetting_values": str(len(diff.offsetting.rows) if diff.offsetting else 0),
        "warnings": list(diff.warnings),
        "account": as_json(diff.account),
        **(_revisions_json(diff) if diff.facts else {}),
        "diagnostics": as_json(diff.diagnostics),
    }


def _revisions_json(diff: Diff) -> dict[str, Any]:
    """Only one value lists its cells, since a year may have millions."""
    assert diff.facts is not None and diff.cells is not None
    return {
        "original_account": as_json(diff.original_account),
        "facts_before": diff.facts[0],
        "facts_after": diff.facts[1],
        "revisions": str(sum(step.revisions for step in diff.inputs)),
        "moved_nothing": str(sum(step.moved_nothing for step in diff.inputs)),
        "more_may_be_idle": diff.more_may_be_idle,
        "uncovered": as_json(diff._uncovered),
        "inputs": as_json(diff.inputs),
        "cells": [asdict(cell) for cell in diff.cells] if any(diff.derivations) else None,
    }


def change_texts(diff: Diff, row: Change, *, grouped: bool = False) -> list[str]:
    """The row's keys, and then its `VALUE_COLUMNS`."""
    shown = [shown_text(value, diff.places, grouped=grouped) for value in (row.before, row.after, row.change)]
    return [*row.keys, *shown, exact_value_text(row.change), row.note]
