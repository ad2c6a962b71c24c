"""The rows of a comparison: each value before and after, largest change first."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, overload

import numpy as np
from attrs import evolve, frozen

from ...evaluate.base.exact import Array, Exact
from ...language.diagnostics import counted
from ...language.types import Kind
from ..scope.model import Scope
from ..settlement.totals import CLAUSE
from .versions import Joined, Settled, Side, join

if TYPE_CHECKING:
    import polars as pl

Value = Fraction | str | None
ONLY_BEFORE, ONLY_AFTER, IN_STAGES = "only before", "only after", "in stages"
VALUE_COLUMNS = ("before", "after", "value", "exact", "note")
FRAME_COLUMNS = (*VALUE_COLUMNS, "before_exact", "after_exact")
_BATCH_ROWS = 1 << 17
# Whoever goes through the rows one by one often wants only the first few.
_ROWS_MADE_AT_ONCE = 1 << 10


@frozen
class Change:
    """One row of a comparison.

    Attributes:
        keys: What it is about, in the order of the comparison's `by`.
        before: Its exact value; text if it is not a number; None if it does not exist on that side.
        after: The same on the other side.
        change: After minus before. A side that does not exist counts as nothing only in an amount that
            adds up, as money does. Otherwise, and for what is not a number, this is None. For an
            amendment in stages, it leaves out what other amendments do between them.
    """

    keys: tuple[str, ...]
    before: Value
    after: Value
    change: Fraction | None

    @property
    def changed(self) -> bool:
        return self.before != self.after

    @property
    def note(self) -> str:
        before, after = (each if isinstance(each, Fraction) else 0 for each in (self.before, self.after))
        if self.change not in (None, after - before):
            return IN_STAGES
        return ONLY_AFTER if self.before is None else ONLY_BEFORE if self.after is None else ""


class Changes(Sequence[Change]):
    """The rows of a comparison. There may be millions, so they are held as columns and made when read."""

    def __init__(self, joined: Joined, scope: Scope) -> None:
        self._keys, self._joined, self._scope = joined.keys, joined, scope
        (old, new), (had, has) = joined.values, joined.exists
        self._difference = new - old if joined.change is None else joined.change
        self.is_number = scope.definition.type.kind is Kind.NUMBER
        self._has_change = ((had & has) | _is_quantity(scope)) & self.is_number
        self._is_changed = (self._difference.values != 0) | (had != has)

    @property
    def changed(self) -> "Changes":
        return self._at(self._is_changed)

    @property
    def unchanged(self) -> "Changes":
        return self._at(~self._is_changed)

    @property
    def gains(self) -> "Changes":
        """The rows whose amount rises."""
        return self._at(self._has_change & (self._difference.values > 0))

    @property
    def losses(self) -> "Changes":
        """The rows whose amount falls."""
        return self._at(self._has_change & (self._difference.values < 0))

    def sums(self) -> tuple[Fraction, Fraction]:
        """These rows added up, before and after. It means something only for an amount that adds up."""
        return self._joined.values[0].total(), self._joined.values[1].total()

    def _at(self, rows: Array | slice) -> "Changes":
        return Changes(self._joined[rows], self._scope)

    def __len__(self) -> int:
        return len(self._difference)

    @overload
    def __getitem__(self, index: int) -> Change: ...
    @overload
    def __getitem__(self, index: slice) -> "Changes": ...
    def __getitem__(self, index: int | slice) -> "Change | Changes":
        return self._at(index) if isinstance(index, slice) else next(iter(self._at(np.array([index]))))

    def __iter__(self) -> Iterator[Change]:
        for batch in self._batches(_ROWS_MADE_AT_ONCE):
            keys = zip(*batch._keys, strict=True) if batch._keys else [()] * len(batch)
            known = zip(batch._difference.fractions(), batch._has_change.tolist(), strict=True)
            change = (value if is_known else None for value, is_known in known)
            yield from map(Change, keys, batch._values(0), batch._values(1), change)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<Changes: {counted(len(self), 'row')}>"

    def _batches(self, size: int = _BATCH_ROWS) -> Iterator["Changes"]:
        return (self[first : first + size] for first in range(0, len(self), size))

    def _values(self, side: int) -> list[Value]:
        text, type_ = self._scope.context.text, self._scope.definition.type
        pairs = zip(self._joined.values[side].fractions(), self._joined.exists[side].tolist(), strict=True)
        return [None if not there else n if self.is_number else text(int(n), type_) for n, there in pairs]

    def _frames(self, by: Sequence[str], places: int) -> Iterator["pl.DataFrame"]:
        """Text for CSV and JSON: the keys, `VALUE_COLUMNS`, and each side's exact value."""
        import polars as pl

        from ..results.number_columns import exact_texts, rounded_texts

        for batch in self._batches():
            columns = {
                name: pl.Series(key.tolist(), dtype=pl.String)
                for name, key in zip(by, batch._keys, strict=True)
            }
            numbers = *batch._joined.values, batch._difference
            had, has = batch._joined.exists
            names = ("before", "before_exact"), ("after", "after_exact"), ("value", "exact")
            for side, is_known in enumerate((had, has, batch._has_change)):
                (shown, exact), blank = names[side], np.flatnonzero(~is_known)
                if self.is_number or side == 2:
                    texts = rounded_texts(numbers[side], places), exact_texts(numbers[side])
                else:
                    texts = (pl.Series(batch._values(side), dtype=pl.String),) * 2
                columns[shown], columns[exact] = (each.scatter(blank, "") for each in texts)
            is_staged = batch._has_change & ((numbers[1] - numbers[0] - numbers[2]).values != 0)
            notes = np.select([is_staged, ~had, ~has], [1, 2, 3])
            columns["note"] = pl.Series(["", IN_STAGES, ONLY_AFTER, ONLY_BEFORE]).gather(notes)
            yield pl.DataFrame(columns).select(*by, *FRAME_COLUMNS)


def changes(before: Settled, after: Settled, model: Scope, *, with_nothing: bool = False) -> Changes:
    """In the order of their keys. Money that is nothing on both sides is left out, unless asked for."""
    joined = join(before, after)
    if model.context.schema.is_money(model.definition.type) and not with_nothing:
        joined = joined[(joined.values[0].values != 0) | (joined.values[1].values != 0)]
    else:
        joined = joined[joined.exists[0] | joined.exists[1]]
    had, has = joined.exists
    if grouping := after.grouping or before.grouping:
        texts = [np.array(each, object) for each in map(grouping.texts, grouping.by, joined.keys)]
        if CLAUSE in grouping.by:
            clauses = texts[grouping.by.index(CLAUSE)].tolist()
            had, has = had & _in_force(before.side, clauses), has & _in_force(after.side, clauses)
    else:
        texts = [key.astype(object) for key in joined.keys]
    return Changes(Joined(texts, joined.values, (had, has)), model)


def compared_scope(rows: Changes) -> Scope:
    return rows._scope


def summed(rows: Changes) -> Change:
    """The rows as one, for an amount that adds up."""
    return Change((), *rows.sums(), rows._difference.total())


def labelled(
    parts: Sequence[tuple[Mapping[str, str], Changes]], by: Sequence[str], added: Sequence[str]
) -> Changes:
    """The rows of every part, with the part's labels as the `added` keys, each in its place in `by`."""
    every = [rows for _, rows in parts]
    keys = [np.concatenate(column) for column in zip(*(rows._keys for rows in every), strict=True)]
    for key in sorted(added, key=by.index):
        keys.insert(
            by.index(key), np.concatenate([np.full(len(rows), own[key], object) for own, rows in parts])
        )
    values = [Exact.joined([rows._joined.values[side] for rows in every]) for side in (0, 1)]
    exists = [np.concatenate([rows._joined.exists[side] for rows in every]) for side in (0, 1)]
    joined, labels = Joined(keys, values, exists), [tuple(own.values()) for own, rows in parts if rows]
    if len(set(labels)) < len(labels):
        return Changes(_stages_as_one(joined), every[0]._scope).changed
    return Changes(joined, every[0]._scope)


def _stages_as_one(steps: Joined) -> Joined:
    """Steps with the same keys make one row, from before the first to after the last."""
    numbers: dict[tuple[str, ...], int] = {}
    rows = np.array([numbers.setdefault(keys, len(numbers)) for keys in zip(*steps.keys, strict=True)])
    first = np.unique(rows, return_index=True)[1]
    last = len(rows) - 1 - np.unique(rows[::-1], return_index=True)[1]
    (old, new), (had, has) = steps.values, steps.exists
    change = (new - old).sum_by(rows, len(numbers))
    return Joined(
        [key[first] for key in steps.keys], (old[first], new[last]), (had[first], has[last]), change
    )


def with_last_key(rows: Changes, text: str) -> Changes:
    """The rows whose last key is `text`, without that key."""
    chosen = rows._joined[rows._keys[-1] == text]
    return Changes(evolve(chosen, keys=chosen.keys[:-1]), rows._scope)


def largest_first(rows: Changes) -> Changes:
    """Rows that change by no known size come next, and those that do not change come last."""
    sizes = np.where(rows._has_change, abs(rows._difference).values, 0)
    moved = np.flatnonzero(rows._is_changed)
    ranked = moved[np.argsort(-sizes[moved], kind="stable")]
    return rows._at(np.concatenate([ranked, np.flatnonzero(~rows._is_changed)]))


def _is_quantity(scope: Scope) -> bool:
    """Whether having none is the same as having zero, as with money but not with a price."""
    unit = scope.context.schema.declared_unit(scope.definition.type)
    return bool(scope.version.adds_over) or (unit is not None and unit.adds_over != "nothing")


def _in_force(side: Side, clauses: list[str]) -> Array:
    books = [side.timeline.book(era).provisions for era in side.timeline.eras]
    held = {c for c in set(clauses) if any(c in book and book[c].in_force for book in books)}
    return np.array([clause in held for clause in clauses], bool)
