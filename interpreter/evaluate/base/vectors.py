"""Columns of values, and the rows that they are worked over."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import define, frozen

from ...language.calendar import Period
from ...language.tree import Definition
from ...language.types import Kind, Type
from ...timeline.resolving.rulebook import Rulebook
from .exact import Array, Exact, aligned, is_repeated, repeated, taken

# Marks are bits that follow a value through every operation: one for all rows, or one for each.
Marks = int | Array
UNKNOWN = 1


@define(eq=False)
class Vector:
    """`data` is Exact for numbers and an array otherwise. It means nothing in a row marked UNKNOWN."""

    data: Any
    marks: Marks = 0

    @staticmethod
    def constant(value: Any, type_: Type, size: int, marks: Marks = 0) -> "Vector":
        if type_.kind is Kind.NUMBER:
            return Vector(Exact.constant(value, size), marks)
        return Vector(repeated(value, size, np.bool_ if type_.kind is Kind.BOOLEAN else np.int64), marks)

    @staticmethod
    def of(values: Sequence[Any], type_: Type, marks: Marks = 0) -> "Vector":
        if type_.kind is Kind.NUMBER:
            return Vector(Exact.of(values), marks)
        return Vector(np.array(values, np.bool_ if type_.kind is Kind.BOOLEAN else np.int64), marks)

    def __getitem__(self, index: Array) -> "Vector":
        data = self.data[index] if isinstance(self.data, Exact) else taken(self.data, index)
        return Vector(data, self.marks if isinstance(self.marks, int) else self.marks[index])

    def marked(self, marks: Marks) -> "Vector":
        """The same values, with these marks added."""
        return self if isinstance(marks, int) and not marks else Vector(self.data, self.marks | marks)

    def to_list(self) -> list[Any]:
        return self.data.fractions() if isinstance(self.data, Exact) else list(self.data.tolist())

    def known(self) -> Array | None:
        """Which rows have a value, or None if all do."""
        return known_rows(self.marks, len(self.data))

    def where_is(self, wanted: bool) -> Array:
        """Which rows of a yes/no vector are known to be `wanted`."""
        data, known = self.data, self.known()
        if known is None and is_repeated(data):
            return repeated(data[0] == wanted, len(data))
        chosen = data if wanted else ~data
        return chosen if known is None else chosen & known  # type: ignore[no-any-return]


def known_rows(marks: Marks, size: int) -> Array | None:
    if isinstance(marks, int):
        return np.zeros(size, np.bool_) if marks & UNKNOWN else None
    known: Array = (marks & UNKNOWN) == 0
    return None if known.all() else known


def plain_values(data: Exact | Array) -> Array:
    """An array that sorts as the values do. For numbers, it is their numerators."""
    return data.values if isinstance(data, Exact) else data


def with_values(data: Exact | Array, values: Array) -> Exact | Array:
    """Undoes `plain_values`, for values that were picked from those of `data`."""
    return Exact(values, data.denominator, data.bound) if isinstance(data, Exact) else values


def dense_ranks(data: Exact | Array) -> Array:
    """Integers from 0 that sort and tie as the values do: 5, 9, 5 gives 0, 1, 0."""
    return np.unique(plain_values(data), return_inverse=True)[1]


def gathered(parts: Sequence[tuple["Frame", Vector]], whole: "Frame", type_: Type) -> Vector:
    """One vector from the results on parts of a frame. Rows in no part are zero or no.

    A part may be any frame below the whole. Where parts overlap, the later one counts.
    """
    if len(parts) == 1 and parts[0][0] is whole:
        return parts[0][1]
    if not parts:
        return Vector.constant(0, type_, whole.size)
    arrays = [vector.data for _, vector in parts]
    if type_.kind is Kind.NUMBER:
        arrays, denominator, bound = aligned(arrays, max)
    data = np.zeros(whole.size, np.result_type(*arrays))
    marked = any(not isinstance(vector.marks, int) or vector.marks for _, vector in parts)
    marks = np.zeros(whole.size if marked else 0, np.int64)
    for (part, vector), array in zip(parts, arrays, strict=True):
        rows = part.rows_in(whole)
        data[rows] = array
        if marked:
            marks[rows] = vector.marks
    return Vector(
        Exact(data, denominator, bound) if type_.kind is Kind.NUMBER else data, marks if marked else 0
    )


class Frame:
    """Rows to work on. Each comes from the row of `parent` at `index`, and inherits its columns on demand.

    `weight` estimates the work: it is how many rows of one value's working each row stands for.
    """

    def __init__(self, size: int, parent: "Frame | None" = None, index: Array | None = None) -> None:
        self.weight: float = parent.weight if parent else 1 / max(size, 1)
        self.size = size
        self.parent = parent
        self.index: Any = index
        self.columns: dict[Hashable, Any] = {}
        self.complete: set[Hashable] = set()

    def is_complete(self, slot: Hashable) -> bool:
        """Whether this frame or one above noted that something holds of every row, such as having facts."""
        return slot in self.complete or (self.parent is not None and self.parent.is_complete(slot))

    def get(self, slot: Hashable) -> Any:
        """An array or a Vector, or None if neither this frame nor one above has it."""
        found = self.columns.get(slot)
        if found is None and self.parent is not None and (above := self.parent.get(slot)) is not None:
            found = above[self.index] if isinstance(above, Vector | Exact) else above.take(self.index)
            self.columns[slot] = found
        return found

    def add(self, values: Array | Exact | Vector) -> Hashable:
        slot = object()
        self.columns[slot] = values
        return slot

    def get_all(self, slots: Iterable[Hashable]) -> list[Any]:
        return [self.get(slot) for slot in slots]

    def distinct(self, slots: Iterable[Hashable]) -> tuple[list[Array], Array]:
        """The distinct combinations of the keys in these slots, and which one each row has."""
        return distinct_rows(self.get_all(slots), self.size)

    def one(self, slot: Hashable, row: int) -> Any:
        """A variable's value in one row."""
        return Vector(self.get(slot)[row : row + 1]).to_list()[0]

    def at(self, index: Array) -> "Frame":
        return Frame(len(index), self, index)

    def where(self, chosen: Array | None) -> "Frame":
        if chosen is not None and is_repeated(chosen):
            return self if chosen[0] else self.at(np.zeros(0, np.intp))
        return self if chosen is None or chosen.all() else self.at(chosen.nonzero()[0])

    def rows_in(self, ancestor: "Frame") -> Array:
        """Which row of the ancestor each row comes from."""
        if self is ancestor:
            return np.arange(self.size)
        assert self.parent is not None
        rows: Array = self.index if self.parent is ancestor else self.parent.rows_in(ancestor)[self.index]
        return rows

    def spread(self, values: Any, ancestor: "Frame", dtype: Any = np.int64) -> Array:
        """An array over the ancestor's rows, which has `values` in this frame's rows and zero elsewhere."""
        result = np.zeros(ancestor.size, dtype)
        result[self.rows_in(ancestor)] = values
        return result


@frozen
class Environment:
    """Where a formula is being worked: under which rules, and which column holds each variable."""

    book: Rulebook
    definition: Definition
    slots: Mapping[str, Hashable]

    def binding(self, name: str, slot: Hashable) -> "Environment":
        return Environment(self.book, self.definition, {**self.slots, name: slot})

    @staticmethod
    def entering(book: Rulebook, definition: Definition, slots: Sequence[Hashable]) -> "Environment":
        return Environment(
            book, definition, {p.name: slot for p, slot in zip(definition.parameters, slots, strict=True)}
        )

    @property
    def arguments(self) -> list[Hashable]:
        return [self.slots[parameter.name] for parameter in self.definition.parameters]

    @property
    def period_slot(self) -> Hashable:
        position = self.definition.period_position
        return None if position is None else self.slots[self.definition.parameters[position].name]

    @property
    def period(self) -> Period:
        """The kind of period that the definition is for. It must have one."""
        assert self.definition.period_position is not None
        return self.book.schema.period(self.definition.signature[self.definition.period_position])


def fresh_frame(
    book: Rulebook, definition: Definition, arguments: Sequence[Array]
) -> tuple[Frame, Environment]:
    """A frame that holds these arguments of a definition. With no parameters it has one row."""
    frame = Frame(len(arguments[0]) if arguments else 1)
    return frame, Environment.entering(book, definition, [frame.add(values) for values in arguments])


def distinct_rows(keys: Sequence[Array], size: int) -> tuple[list[Array], Array]:
    """The distinct combinations of integer keys in sorted order, and which one each row has."""
    if not keys or not size:
        return [key[:0] for key in keys], np.zeros(size, np.int64)
    code, count = np.zeros(size, np.int64), 1
    for key in keys:
        low = int(key.min())
        width = int(key.max()) - low + 1
        if count * width >= 2**62:
            code, key = dense_ranks(code), dense_ranks(key)
            count, low, width = size, 0, size
        code *= width
        code += key
        code -= low
        count *= width
    if count <= 4 * size:
        sample = np.full(count, -1, np.int64)
        sample[code] = np.arange(size)
        present = sample >= 0
        first, position = sample[present], (np.cumsum(present) - 1)[code]
    else:
        # As np.unique, with half of its temporary arrays.
        order = code.argsort(kind="stable")
        code = code[order]
        is_new = np.append(True, code[1:] != code[:-1])
        first, position = order[is_new], np.empty(size, np.int64)
        np.cumsum(is_new, out=code)
        code -= 1
        position[order] = code
    return [key[first] for key in keys], position
