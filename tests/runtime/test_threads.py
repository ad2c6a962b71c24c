from functools import partial
from itertools import count, islice
from threading import Event

import pytest
from wemrules.runtime.threads import in_order


def test_results_keep_their_order_when_a_later_job_ends_first():
    ended = Event()
    jobs = [lambda: ended.wait(30) and "first", lambda: ended.set() or "second"]
    assert list(in_order(jobs, 2)) == ["first", "second"]


def test_few_jobs_are_taken_before_their_results_are_wanted():
    numbers = count()
    assert list(islice(in_order((partial(int, n) for n in numbers), 2), 3)) == [0, 1, 2]
    assert next(numbers) <= 3 + 2 * 2


def test_an_error_comes_after_the_results_before_it():
    results = in_order([partial(int, text) for text in ("1", "x", "3")], 2)
    assert next(results) == 1
    with pytest.raises(ValueError, match="'x'"):
        next(results)
