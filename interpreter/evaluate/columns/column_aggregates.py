"""Aggregates on whole columns. Terms arrive in batches, so that a long sum never holds them all."""

from fractions import Fraction
from typing import Any, assert_never

import numpy as np

from ...language.constructs import Aggregation
from ..base.exact import INT64_MAX, Array, Exact
from ..base.vectors import dense_ranks, plain_values, with_values

BETTER = {Aggregation.LEAST: np.minimum, Aggregation.GREATEST: np.maximum}


def aggregate_batch(operator: Aggregation, terms: Any, groups: Array, size: int) -> Exact | Array:
    """The aggregate of each of `size` groups of terms. A group with no terms gives zero or no.

    For an average it is the total, which `averaged` divides once every batch is in.
    """
    match operator:
        case Aggregation.SUM | Aggregation.AVERAGE:
            totals: Exact = terms.sum_by(groups, size)
            return totals
        case Aggregation.ANY:
            holds = np.zeros(size, np.bool_)
            holds[groups if terms.all() else groups[terms]] = True
            return holds
        case Aggregation.LEAST | Aggregation.GREATEST:
            values = plain_values(terms)
            best = np.zeros(size, values.dtype)
            best[groups] = values
            BETTER[operator].at(best, groups, values)
            return with_values(terms, best)
        case Aggregation.MEDIAN:
            return _medians(terms, groups, size)
        case Aggregation.RANK | Aggregation.SHARE:
            raise AssertionError("column_ranking works these")
        case _:
            assert_never(operator)


def _medians(terms: Exact, groups: Array, size: int) -> Exact:
    """Half the sum of the two middle terms, which are the same one if the count is odd."""
    order = np.lexsort((dense_ranks(terms), groups))
    present, first, counts = np.unique(groups[order], return_index=True, return_counts=True)
    middles = terms[order[first + (counts - 1) // 2]] + terms[order[first + counts // 2]]
    return middles.sum_by(present, size) * Exact.constant(Fraction(1, 2), size)


def averaged(totals: Exact, counts: Array) -> Exact:
    return totals * Exact(np.maximum(counts, 1), 1, int(counts.max(initial=1))).reciprocal()


def range_totals(values: Array, low: Array, high: Array) -> Array:
    """The sum of `values[low:high]` for each pair of `low` and `high`."""
    running = np.concatenate([np.zeros(1, values.dtype), np.cumsum(values)])
    totals: Array = running[high] - running[low]
    return totals


def exact_range_totals(terms: Exact, low: Array, high: Array) -> Exact:
    terms = terms if terms.bound * len(terms) <= INT64_MAX else terms.tightened()
    bound = terms.bound * len(terms)
    values = terms.values if bound <= INT64_MAX else terms.values.astype(object)
    return Exact(range_totals(values, low, high), terms.denominator, bound).tightened()
