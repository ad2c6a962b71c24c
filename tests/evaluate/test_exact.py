from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from wemrules.evaluate.base.exact import Exact

NUMERATORS = st.one_of(
    st.integers(-99, 99), st.integers(-(2**63), 2**63), st.sampled_from([2**63 - 1, -(2**62)])
)
NUMBERS = st.builds(Fraction, NUMERATORS, st.sampled_from([1, 1, 3, 1000, 10**19, 2**300 + 1, 3**200]))


@given(st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=6))
def test_columns_match_fractions_also_past_int64(pairs):
    left, right = (Exact.of(side) for side in zip(*pairs, strict=True))
    assert (left + right).fractions() == [a + b for a, b in pairs]
    assert (left - right).fractions() == [a - b for a, b in pairs]
    assert (abs(left) * -right).fractions() == [abs(a) * -b for a, b in pairs]
    assert Exact.joined([left, right]).total() == sum(a + b for a, b in pairs)
    if all(b for _, b in pairs):
        assert (left * right.reciprocal()).fractions() == [a / b for a, b in pairs]


def test_a_sum_of_large_int64_values_does_not_wrap():
    values = [2**63 - 1, 2**63 - 1, -(2**63) + 1, -5]
    totals = Exact.of([Fraction(value) for value in values]).sum_by(np.array([0, 0, 1, 1]), 2)
    assert totals.fractions() == [2**64 - 2, -(2**63) - 4]


@pytest.mark.parametrize("top", [2**61, 2**62 - 2**33, 2**62 - 1, 2**62, 2**63 - 1])
@pytest.mark.parametrize("sign", [1, -1])
def test_group_totals_either_side_of_the_int64_limit(top, sign):
    numbers = Exact(np.array([sign * top, 5, sign * top, -7], np.int64), 1, top)
    assert numbers.sum_by(np.array([0, 1, 0, 1]), 2).fractions() == [2 * sign * top, -2]
