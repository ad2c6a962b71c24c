"""Both forms of each index agree with a plain search of the rows."""

from itertools import product
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from wemrules.facts.tables import index

KEY = st.integers(-3, 3)
ASKED = [-(2**63), *range(-4, 5), 2**63 - 1]
FORMS = pytest.mark.parametrize("grid", [0, 1 << 22])


def columns(rows, width, dtype=np.int64):
    return list(np.array(rows, dtype).reshape(-1, width).T)


@FORMS
@given(rows=st.lists(st.tuples(KEY, KEY), max_size=8))
def test_keys(grid, rows):
    with patch.object(index, "SMALL_GRID", grid):
        built = index.KeyIndex(columns(rows, 2, np.int8), len(rows))
    repeats = [[rows.index(row), at] for at, row in enumerate(rows) if rows.index(row) != at]
    assert sorted(built.repeats.tolist()) == sorted(repeats)
    asked = list(product(ASKED, ASKED))
    found = built.rows(columns(asked, 2))
    assert found.dtype == np.int64
    assert found.tolist() == [rows.index(keys) if keys in rows else -1 for keys in asked]


@pytest.mark.slow
@FORMS
@given(rows=st.lists(st.tuples(KEY, KEY | st.just(index.ALWAYS)), max_size=8, unique=True))
def test_a_row_holds_until_the_next(grid, rows):
    keys, starts = columns(rows, 2)
    with patch.object(index, "SMALL_GRID", grid):
        built = index.DatedIndex([keys], starts, None)
    for key, instant in product(ASKED, range(-5, 6)):
        begun = [row for row in rows if row[0] == key and row[1] <= instant]
        assert built.rows([np.array([key])], np.array([instant])) == (rows.index(max(begun)) if begun else -1)


@FORMS
@given(rows=st.lists(st.tuples(KEY, KEY, st.integers(1, 4)), max_size=6))
def test_rows_that_end(grid, rows):
    keys, starts, lengths = columns(rows, 3)
    with patch.object(index, "SMALL_GRID", grid):
        built = index.DatedIndex([keys], starts, starts + lengths)
    holding = {
        (key, now): [at for at, (k, start, n) in enumerate(rows) if k == key and start <= now < start + n]
        for key, now in product(range(-4, 5), range(-5, 9))
    }
    conflicts = built.repeats.tolist() + built.overlaps.tolist()
    assert bool(conflicts) == any(len(held) > 1 for held in holding.values())
    assert all(any(set(pair) <= set(held) for held in holding.values()) for pair in conflicts)
    if not conflicts:
        key, now = columns(list(holding), 2)
        assert built.rows([key], now).tolist() == [held[0] if held else -1 for held in holding.values()]
