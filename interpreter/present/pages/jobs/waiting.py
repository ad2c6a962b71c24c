"""What a browser is shown while its page is being made."""

import os
import time
from collections.abc import Hashable

from flask import Response, jsonify, request

from ..visits import Bench, Visit
from .pool import Job, WorkerPool
from .worker import MadePage

# Set in each request that a worker is given.
READ_AT = "wemrules.read_at"
_SECONDS_BEFORE_PROGRESS = float(os.environ.get("WEMRULES_PROGRESS_AFTER", 2))


def from_worker(pool: WorkerPool, asked: Hashable, bench: Bench) -> Response:
    """A person is shown progress at the page's own address. A script just waits for the page."""
    environ = {name: value for name, value in request.environ.items() if isinstance(value, str)}
    job = pool.job_for(asked, environ | {READ_AT: bench.read_at})
    is_person = request.headers.get("Sec-Fetch-Dest") == "document"
    has_left = request.environ.get("waitress.client_disconnected", lambda: False)
    while not job.watch(0.5):
        if has_left() or (is_person and time.monotonic() - job.started > _SECONDS_BEFORE_PROGRESS):
            pool.keep_one_ready()
            return Visit(bench).page("working.html", 202, job=job, state=_state(job))
    pool.forget(job)
    if not isinstance(job.result, MadePage):
        return Visit(bench).page("error.html", 503, headline="This was not finished", faults=job.result)
    return Response(job.result.content, job.result.status, job.result.headers)


def progress_of(pool: WorkerPool, name: str) -> Response:
    """Answers after a second, so that a page needs no timer, which a browser slows in a hidden tab."""
    if (job := pool.jobs.get(name)) is None:
        return jsonify(state="stopped")
    if not job.watch(1):
        return jsonify(state="working", **_state(job))
    is_file = isinstance(job.result, MadePage) and "Content-Disposition" in dict(job.result.headers)
    return jsonify(state="stopped" if job.is_cancelled else "file" if is_file else "page")


def cancel(pool: WorkerPool, bench: Bench, name: str) -> Response:
    if job := pool.jobs.get(name):
        job.is_cancelled = True
        pool.forget(job)
    return Visit(bench).page("working.html", job=None)


def _state(job: Job) -> dict[str, object]:
    at, seconds = job.progress, int(time.monotonic() - job.started)
    return {"text": f"{at.task}. It has taken {seconds} s so far.", "done": at.done, "total": at.total}
