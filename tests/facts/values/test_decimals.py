from fractions import Fraction

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from wemrules.facts.values.decimals import joined
from wemrules.facts.values.text_decimals import read_decimals

NUMBERS = st.one_of(
    st.from_regex(r"-?[0-9]{1,4}(\.[0-9]{1,4})?", fullmatch=True),
    st.from_regex(r"-?[0-9]{1,9}\.[0-9]{5,9}", fullmatch=True),
    st.from_regex(r" ?-?[0-9]{1,40}(\.[0-9]{1,40})?", fullmatch=True),
    st.from_regex(r"[+-]?([0-9]{1,6}\.?|\.[0-9]{1,6})([eE][+-]?[0-9]{1,2})?", fullmatch=True),
)


def read(texts):
    return read_decimals(pl.Series(texts, dtype=pl.String))


def exact(column):
    blank = [False] * len(column.values) if column.blank is None else column.blank
    pairs = zip(column.values.tolist(), blank, strict=True)
    return [None if absent else Fraction(value, 10**column.places) for value, absent in pairs]


@given(st.lists(st.lists(st.none() | NUMBERS, max_size=4), max_size=3))
def test_every_number_is_read_exactly(batches):
    column = joined([read(batch) for batch in batches])
    assert exact(column) == [text and Fraction(text) for batch in batches for text in batch]
    assert column.bound == max(map(abs, column.values.tolist()), default=0)
    assert not column.refused


@given(st.lists(st.text("0123456789.eE+-_ nafi", max_size=8) | st.text(max_size=4), max_size=4))
def test_any_text_is_its_value_or_is_refused(texts):
    column = read(texts)
    for row, (text, value) in enumerate(zip(texts, exact(column), strict=True)):
        if row not in column.bad and value is not None:
            assert value == Fraction(text.strip().replace("\N{MINUS SIGN}", "-"))


@pytest.mark.parametrize("text", ["0.10000000000000001", "9007199254740993", "1.0001", "1e-30", "1" * 60])
def test_one_fine_value_among_many_keeps_its_digits(text):
    assert exact(read(["1.5", text] + ["1.5"] * 999))[:2] == [Fraction(3, 2), Fraction(text)]


@pytest.mark.parametrize("text", ["NaN", "inf", "1e-400", "1e400", "1,5", "1_0", "-", ".", "٣", "1" * 101])
def test_not_numbers(text):
    assert list(read(["1", text]).bad) == [1]


def test_values_take_the_narrowest_dtype():
    assert read(["1.20", "-12.7"]).values.dtype == np.int8
    assert read(["1.500000000000000000000"]).values.tolist() == [15]
    assert read([str(2**63 - 1)]).values.dtype == np.int64
    assert read([str(2**63)]).values.dtype == object
