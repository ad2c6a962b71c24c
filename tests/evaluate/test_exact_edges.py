"""Exact columns against Fractions, just inside and just outside each limit."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from wemrules.evaluate.base.exact import Exact, aligned, is_repeated, largest_positions, repeated, taken
from wemrules.evaluate.base.operations import Undefined
from wemrules.language import limits

MOST = 2**63 - 1
SIZES = [0, 1, 7, 2**31, 2**32, MOST // 3, 2**62 - 1, 2**62, MOST, MOST + 1, 2**64]
EDGES = sorted({Fraction(sign * size, under) for size in SIZES for sign in (1, -1) for under in (1, 3)})


def check(column, expected):
    """It holds these numbers, and its bound is true, so that the next operation cannot wrap either."""
    assert column.fractions() == expected
    assert type(column.bound) is int and type(column.denominator) is int
    assert all(abs(value) <= column.bound for value in column.values.tolist())
    assert column.values.dtype == object or (is_narrow(column) and column.bound <= MOST)


def is_narrow(column):
    return column.values.dtype == np.int64


def loose(*values, bound=MOST, dtype=np.int64):
    """A column whose bound is larger than it need be."""
    return Exact(np.array(values, dtype), 1, bound)


def test_every_pair_of_edges():
    columns = {edge: Exact.of([edge]) for edge in EDGES}
    for (a, left), (b, right) in product(columns.items(), repeat=2):
        check(left + right, [a + b])
        check(left - right, [a - b])
        check(left * right, [a * b])
        check(Exact.joined([left, right]), [a, b])


def test_every_edge_alone():
    for edge in EDGES:
        column = Exact.of([edge, Fraction(0)])
        check(column, [edge, 0])
        check(-column, [-edge, 0])
        check(abs(column), [abs(edge), 0])
        check(column.tightened(), [edge, 0])
        check(Exact.constant(edge, 2), [edge, edge])
        assert is_narrow(column) == is_narrow(Exact.constant(edge, 2)) == (abs(edge.numerator) <= MOST)
        if edge:
            check(column[:1].reciprocal(), [1 / edge])


def test_totals_of_every_edge():
    for edge, count in product(EDGES, (1, 2, 3, 5)):
        column = Exact.of([edge] * count + [Fraction(-1)])
        totals = column.sum_by(np.array([0] * count + [2]), 3)
        check(totals, [edge * count, 0, -1])
        assert is_narrow(totals) == (abs(edge.numerator * count) <= MOST)
        assert column.total() == edge * count - 1


def test_low_halves_that_carry_a_total_past_the_limit():
    for high in (2**31 - 4, 2**31 - 3, 2**31 - 2, 2**31 - 1):
        values = [high << 32, *[2**32 - 1] * 3]
        check(loose(*values).sum_by(np.zeros(4, np.int64), 1), [sum(values)])


def test_a_result_that_fits_stays_in_int64():
    small = loose(2, -3)
    results = [small + small, small - small, small * small, small.sum_by(np.array([0, 0]), 1)]
    results += [loose(MOST) * loose(1, bound=1), loose(MOST - 1, bound=MOST - 1) + loose(1, bound=1)]
    assert all(map(is_narrow, results))


def test_tightening_measures_the_bound():
    for values, fits in [((2, -MOST), True), ((MOST, 2), True), ((-MOST - 1, 2), False), ((-5, -2), True)]:
        tight = loose(*values, bound=2**70, dtype=object).tightened()
        check(tight, list(values))
        assert (tight.bound, is_narrow(tight)) == (max(map(abs, values)), fits)
    check(loose(Fraction(7, 2), 1, dtype=object).tightened(), [Fraction(7, 2), 1])


def test_an_empty_column():
    for empty in (Exact.of([]), loose(dtype=object).tightened()):
        assert (empty.fractions(), empty.denominator, empty.bound, empty.total()) == ([], 1, 0, 0)


def test_zeros_do_not_widen_the_denominator():
    zeros = Exact(np.zeros(1, np.int64), 10**30, 0)
    arrays, denominator, bound = aligned([zeros, Exact.constant(Fraction(2, 3), 1)], sum)
    assert ([each.tolist() for each in arrays], denominator, bound) == ([[0], [2]], 3, 2)
    check(zeros + Exact.constant(Fraction(1, 10**60), 1), [Fraction(1, 10**60)])


def test_a_very_wide_denominator_gives_way_to_fractions():
    for under, is_shared in [(2**511, True), (2**512, False), (2**600, False)]:
        numbers = [Fraction(1, under), Fraction(-7, 2)]
        column = Exact.of(numbers)
        assert column.denominator == (under if is_shared else 1)
        check(column, numbers)
        check(column * Exact.constant(2, 2), [2 * each for each in numbers])
        check(column - Exact.constant(Fraction(1, 3), 2), [each - Fraction(1, 3) for each in numbers])
        check(column.sum_by(np.array([0, 0]), 1), [sum(numbers)])


def test_the_limit_on_digits():
    largest = 2 ** (limits.RESULT_DIGITS * 10 // 3) - 1
    one, two, half = (Exact.constant(each, 1) for each in (1, 2, Fraction(1, 2)))
    huge, tiny = Exact.constant(largest, 1), Exact.constant(Fraction(1, largest), 1)
    check(huge * one, [largest])
    check(tiny + one, [1 + Fraction(1, largest)])
    for too_large in (lambda: huge * two, lambda: huge * huge, lambda: tiny * half, lambda: tiny + half):
        with pytest.raises(Undefined, match="digits"):
            too_large()


def test_taking_rows():
    plain, same = np.array([4, 5, 6]), repeated(9, 3)
    assert [is_repeated(each) for each in (plain, plain[::-1], same)] == [False, False, True]
    assert is_repeated(repeated(2**70, 1, object)[:0]) is False
    assert is_repeated(repeated(9, 1))
    assert taken(plain, np.array([2, 0])).tolist() == [6, 4]
    assert taken(plain, np.array([True, False, True])).tolist() == [4, 6]
    assert taken(same, np.array([True, False, False])).tolist() == [9]
    assert taken(repeated(9, 1), np.array([0, 0])).tolist() == [9, 9]
    assert is_repeated(taken(same, np.array([1, 2])))


def test_the_largest_positions():
    for sizes in ([3, 0, 9, 3, 1, 9, 2], [5, 4, 3, 2, 1, 0], [0, 0], []):
        ranked = sorted(range(len(sizes)), key=lambda at: -sizes[at])
        for count in range(len(sizes) + 2):
            assert largest_positions(np.array(sizes, np.int64), count).tolist() == ranked[:count]


def test_a_total_of_fractions_beyond_int64():
    numbers = [Fraction(1, 2**600), Fraction(2**70, 3)]
    check(Exact.of(numbers).sum_by(np.array([0, 0]), 1), [sum(numbers)])
