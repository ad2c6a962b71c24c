from concurrent.futures import Future
from functools import partial
from itertools import count, islice
from threading import Event, current_thread, main_thread
from threading import enumerate as running_threads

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


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_an_error_in_making_a_job_comes_after_the_results_before_it(threads):
    def jobs():
        yield from (partial(int, n) for n in range(20))
        raise OSError("the file is gone")

    results = in_order(jobs(), threads)
    assert list(islice(results, 20)) == list(range(20))
    with pytest.raises(OSError, match="gone"):
        next(results)


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_every_job_is_run_once_though_jobs_come_from_other_threaded_work(threads):
    ran = []
    inner = in_order((partial(int, n) for n in range(2_000)), threads)
    jobs = (partial(lambda n: ran.append(n) or -n, n) for n in inner)
    assert list(in_order(jobs, threads)) == [-n for n in range(2_000)]
    assert sorted(ran) == list(range(2_000))


def test_no_thread_outlives_work_that_is_given_up():
    before = set(running_threads())
    results = in_order((partial(int, n) for n in count()), 3)
    assert next(results) == 0
    results.close()
    assert set(running_threads()) <= before


def test_an_interruption_just_as_a_job_ends_is_still_an_interruption(monkeypatch):
    interrupted = Event()

    class Interrupted(Future):
        def set_result(self, result):
            super().set_result(result)
            if current_thread() is main_thread():
                interrupted.set()
                raise KeyboardInterrupt

    monkeypatch.setattr("wemrules.runtime.threads.Future", Interrupted)
    jobs = [lambda: current_thread() is main_thread() or interrupted.wait(30)] * 2
    with pytest.raises(KeyboardInterrupt):
        list(in_order(jobs, 2))
