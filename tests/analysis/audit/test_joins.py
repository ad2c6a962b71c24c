"""Joining totals by key, against the same join done with dictionaries."""

import random

import numpy as np
import pytest
from wemrules.analysis.settlement.joins import all_keys, at_keys
from wemrules.analysis.settlement.totals import Totals
from wemrules.evaluate.base.exact import Exact


def totals(values, width):
    keys = [np.array([row[at] for row in values], np.int64) for at in range(width)]
    return Totals(keys, Exact(np.array(list(values.values()), np.int64), 1, 9))


@pytest.mark.parametrize("codes", [(0, 1, 2), (-5, 700_000, 2**40), (-(2**62), 3, 2**62)])
@pytest.mark.parametrize("width", [0, 1, 3])
def test_totals_are_joined_as_dictionaries_are(codes, width):
    chance = random.Random(width)
    for _ in range(30):
        one, other = (
            {tuple(chance.choices(codes, k=width)): chance.randint(0, 9) for _ in range(chance.randrange(8))}
            for _ in range(2)
        )
        first, second, every = totals(one, width), totals(other, width), sorted(one | other)
        keys, rows, count = all_keys(first, second)
        assert [tuple(key[at] for key in keys) for at in range(count)] == every
        assert [each.tolist() for each in rows] == [
            [every.index(row) for row in side] for side in (one, other)
        ]
        assert at_keys(first, second.keys, len(other)).fractions() == [one.get(row, 0) for row in other]
