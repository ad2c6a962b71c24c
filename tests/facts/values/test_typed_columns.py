"""A typed column that is read as it is stored gives what its text would."""

import datetime as dt
from decimal import Decimal
from fractions import Fraction

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from wemrules.facts.values.typed_columns import TypedColumns


def columns(cells, dtype):
    return st.lists(cells | st.none(), min_size=1, max_size=6).map(
        lambda cells: pl.Series(cells, dtype=dtype)
    )


def scaled(digits, most_places):
    whole = st.integers(-(10**digits), 10**digits)
    return st.builds(lambda n, places: Decimal(f"{n}e-{places}"), whole, st.integers(0, most_places))


def exact(numbers):
    assert numbers.bound == max(map(abs, numbers.values.tolist()))
    blank = [False] * len(numbers.values) if numbers.blank is None else numbers.blank
    pairs = zip(numbers.values.tolist(), blank, strict=True)
    return [None if absent else Fraction(value, 10**numbers.places) for value, absent in pairs]


USUAL = (
    columns(scaled(8, 5).map(float), pl.Float64)
    | columns(scaled(8, 5), pl.Decimal(38, 9))
    | columns(st.integers(-(2**63), 2**63 - 1), pl.Int64)
    | columns(st.integers(0, 255), pl.UInt8)
)
UNUSUAL = (
    columns(st.floats() | scaled(17, 20).map(float), pl.Float64)
    | columns(st.floats(width=32), pl.Float32)
    | columns(scaled(25, 9), pl.Decimal(38, 9))
    | columns(scaled(2, 30).filter(lambda number: abs(number) < 1), pl.Decimal(38, 30))
    | columns(st.integers(0, 2**64 - 1), pl.UInt64)
)


@pytest.mark.slow
@settings(max_examples=150)
@given(USUAL)
def test_usual_numbers_are_read_as_stored(column):
    typed = TypedColumns({0: column})
    assert exact(typed.numbers(0)) == [text and Fraction(text) for text in typed[0]]


@pytest.mark.slow
@settings(max_examples=300)
@given(UNUSUAL)
def test_other_numbers_are_declined_or_are_what_their_text_says(column):
    typed = TypedColumns({0: column})
    if (numbers := typed.numbers(0)) is not None:
        assert exact(numbers) == [text and Fraction(text) for text in typed[0]]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("value", [float("nan"), float("inf"), 0.1 + 0.2, 5e-324, 1e300])
def test_a_double_that_is_no_short_decimal_is_declined(value):
    assert TypedColumns({0: pl.Series([1.5, value, 2.5])}).numbers(0) is None


TIMES = st.sampled_from([dt.datetime(1969, 12, 31), dt.datetime(2011, 1, 1, 8, 30, 0, 500)])
NAMES = st.sampled_from(["a", "b", "é", ""])


@given(
    columns(TIMES, pl.Datetime("us"))
    | columns(TIMES, pl.Datetime("ns", "Australia/Perth"))
    | columns(TIMES.map(dt.datetime.date), pl.Date)
    | columns(NAMES, pl.Categorical)
    | columns(NAMES, pl.Categorical(pl.Categories.random()))
    | columns(NAMES, pl.Enum(["", "é", "b", "a"]))
    | columns(NAMES, pl.String)
)
def test_distinct_texts_give_the_whole_column(column):
    typed = TypedColumns({0: column})
    texts, rows = typed.distinct_texts(0)
    assert texts[rows].to_list() == typed[0].to_list()
    assert set(texts.to_list()) == set(typed[0].to_list())
