"""Makes large tables of synthetic facts from a short, seeded description.

Floats only choose the figures. Once written as text, they are facts like any other.
"""

import re
import zlib
from collections.abc import Mapping
from functools import reduce
from itertools import cycle, islice

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ...language.calendar import DAY, Period, read_moment
from ...language.diagnostics import choose_from
from ...language.schema import Schema
from ...timeline.yaml_nodes import Node
from ..browse.needs import SUPPLIED

Floats = NDArray[np.float64]
_NUMBER = r"-?\d+(?:\.\d+)?"
_RANGE = re.compile(f"({_NUMBER})(?: to ({_NUMBER}))?", re.ASCII)
_START = "start of the period"
_MOST_ROWS = 20_000_000


def whole_number(node: Node) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", node.text()):
        raise node.error(f"'{node.text()}' is not a whole number")
    return int(node.text())


def number_range(node: Node) -> tuple[float, float]:
    if not (found := _RANGE.fullmatch(node.text())):
        raise node.error(f"'{node.text()}' is not a number or a range", "write a range as 0.9 to 1.1")
    return float(found[1]), float(found[2] or found[1])


def one_number(node: Node) -> float:
    if not re.fullmatch(_NUMBER, node.text(), re.ASCII):
        raise node.error(f"'{node.text()}' is not one number", "write a single number here, as 0.9")
    return float(node.text())


def places_in(text: str) -> int:
    """Of a number, or of the first number of a range."""
    return len(text.partition(" ")[0].partition(".")[2])


def figure_text(value: float, places: int) -> str:
    return f"{round(value, places) + 0.0:.{places}f}"


class SyntheticTables:
    """`tables` hold text. Each is made in the order written, and may read those before it."""

    def __init__(self, scope: Mapping[str, Node], schema: Schema) -> None:
        self.schema, self.seed = schema, whole_number(scope["seed"])
        self.first, self.stop = self._day(scope["from"]), self._day(scope["to"]) + DAY
        if self.stop <= self.first:
            raise scope["to"].error("the year ends before it begins")
        self.groups = {name: _members(node) for name, node in scope["groups"].mapping().items()}
        self.shapes = scope["shapes"].mapping() if "shapes" in scope else {}
        self.tables: dict[str, pl.DataFrame] = {}
        self.keys: dict[str, list[str]] = {}
        for name, node in scope["tables"].mapping().items():
            if name != SUPPLIED and name not in schema.tables:
                raise node.error(f"unknown table '{name}'", choose_from(name, [*schema.tables, SUPPLIED]))
            blocks = [self._block(name, f"{name} {at}", each) for at, each in enumerate(node.items())]
            if not blocks:
                raise node.error(f"{name} has no rows and no headings")
            self.tables[name] = pl.concat(blocks, how="diagonal")

    def chance(self, purpose: str) -> np.random.RandomState:
        """A stream for each purpose, so that one edit leaves the rest as it was. NumPy never alters these."""
        return np.random.RandomState([self.seed, zlib.crc32(purpose.encode())])

    def _day(self, node: Node) -> int:
        if (instant := read_moment(node.text(), self.schema.calendar.day_starts)) is None:
            raise node.error(f"'{node.text()}' is not a date", "write it as 2011-10-01")
        return instant

    def _period(self, node: Node) -> Period:
        return self.schema.calendar.period(node.choice(each.name for each in self.schema.calendar.periods))

    def _block(self, table: str, purpose: str, node: Node) -> pl.DataFrame:
        if "headings" in node.mapping():
            headings = node.fields(("headings",))["headings"].items()
            return pl.DataFrame(schema={each.text(): pl.String for each in headings})
        fields = node.fields(("for", "cells"), ("spells",))
        axes = [self._axis(key, each) for key, each in fields["for"].mapping().items()]
        if not axes or sum(_START in axis.columns for axis in axes) > 1:
            raise fields["for"].error("`for` names at least one key, and at most one period")
        if np.prod([float(axis.height) for axis in axes]) > _MOST_ROWS:
            raise fields["for"].error(f"this would make more than {_MOST_ROWS:,} rows")
        # Each member's periods run together.
        ordered = sorted(axes, key=lambda axis: _START in axis.columns)
        rows = reduce(lambda a, b: a.join(b, how="cross", maintain_order="left_right"), ordered)
        self.keys[table] = list(fields["for"].mapping())
        if "spells" in fields:
            rows = rows.filter(self._spells(fields["spells"], rows.height, ordered[-1].height, purpose))
        for column, cell in fields["cells"].mapping().items():
            texts = self._cells(cell, rows, self.keys[table], f"{purpose} {column}")
            rows = rows.with_columns(pl.Series(column, texts, pl.String))
        return rows.drop(_START, strict=False)

    def _axis(self, key: str, node: Node) -> pl.DataFrame:
        if node.choice([*self.groups, *(each.name for each in self.schema.calendar.periods)]) in self.groups:
            return pl.DataFrame({key: self.groups[node.text()]})
        period = self._period(node)
        ordinals = range(period.containing(self.first), period.containing(self.stop - 1) + 1)
        return pl.DataFrame({key: [*map(period.text, ordinals)], _START: period.start(np.array(ordinals))})

    def _spells(self, node: Node, height: int, each: int, purpose: str) -> NDArray[np.bool_]:
        """Keeps a few short runs of each member's periods."""
        fields, chance = node.fields(("count", "length")), self.chance(f"{purpose} spells")
        lengths = number_range(fields["length"])
        if any(each % 1 or each < 0 for each in lengths):
            raise fields["length"].error("the length of a spell is a whole number of periods")
        shortest, longest = sorted(map(int, lengths))
        kept = np.zeros((height // each, each), np.bool_)
        for member in kept:
            for first in chance.randint(0, each, whole_number(fields["count"])):
                member[first : first + chance.randint(shortest, longest + 1)] = True
        return kept.ravel()

    def _cells(self, node: Node, rows: pl.DataFrame, keys: list[str], purpose: str) -> list[str]:
        if isinstance(node.content, list):
            return list(islice(cycle([each.text() for each in node.items()] or [""]), rows.height))
        if isinstance(node.content, dict):
            fields = node.fields(("product", "places"))
            factors, places = fields["product"].items(), whole_number(fields["places"])
        elif (found := _RANGE.fullmatch(node.text())) and found[2]:
            factors, places = [node], places_in(node.text())
        else:
            return [node.text()] * rows.height
        values = np.ones(rows.height)
        for at, factor in enumerate(factors):
            values *= self._factor(factor, rows, keys, f"{purpose} {at}")
        return [f"{value:.{places}f}" for value in (values.round(places) + 0.0).tolist()]

    def _factor(self, node: Node, rows: pl.DataFrame, keys: list[str], purpose: str) -> Floats:
        text = node.text()
        if _RANGE.fullmatch(text):
            return self.chance(purpose).uniform(*number_range(node), rows.height)
        columns = [f"{name}.{column}" for name, table in self.tables.items() for column in table.columns]
        if node.choice([*self.shapes, *columns]) in self.shapes:
            if _START not in rows.columns:
                raise node.error(f"the shape {text} needs a period under `for`")
            return self._shape(self.shapes[text], rows, purpose)
        name, _, column = text.partition(".")
        shared = self.keys.get(name, [])
        if not shared or not set(shared) <= set(keys):
            raise node.error(f"these rows lack the keys of {name}")
        other = self.tables[name].select(*shared, pl.col(column).cast(pl.Float64, strict=False).alias(text))
        found = rows.select(shared).join(other, on=shared, how="left", maintain_order="left")[text]
        if found.has_nulls() or len(found) != rows.height:
            raise node.error(f"{text} does not have one number for each of these rows")
        return found.to_numpy()

    def _shape(self, node: Node, rows: pl.DataFrame, purpose: str) -> Floats:
        starts = rows[_START].to_numpy()
        if "over" in node.mapping():
            fields = node.fields(("over", "values"))
            values = [one_number(each) for each in fields["values"].items()] or [1]
            way = _position(self._period(fields["over"]), starts) % 1 * len(values)
            return np.asarray(np.interp(way, range(len(values) + 1), [*values, values[0]]))
        fields = node.fields(("wanders", "every"), ("least",))
        period, wandered = self._period(fields["every"]), np.empty(rows.height)
        knots = np.arange(period.containing(self.first), period.containing(self.stop) + 2)
        chance = self.chance(purpose)
        # Time starts again with each member, and each wanders in its own way.
        for own in np.split(np.arange(rows.height), np.flatnonzero(np.diff(starts) <= 0) + 1):
            heights = chance.uniform(*number_range(fields["wanders"]), len(knots))
            wandered[own] = np.interp(_position(period, starts[own]), knots, heights)
        return np.maximum(wandered, one_number(fields["least"])) if "least" in fields else wandered


def _position(period: Period, instants: NDArray[np.int64]) -> Floats:
    """The ordinal of the period, and the fraction of it that has gone."""
    ordinals = period.containing(instants)
    start = period.start(ordinals)
    return np.asarray(ordinals + (instants - start) / (period.start(ordinals + 1) - start))


def _members(node: Node) -> list[str]:
    if isinstance(node.content, list):
        names = [each.text() for each in node.items()]
    else:
        fields = node.fields(("prefix", "count"))
        names = [f"{fields['prefix'].text()}{at + 1}" for at in range(whole_number(fields["count"]))]
    if not names:
        raise node.error("a group needs at least one member")
    return names
