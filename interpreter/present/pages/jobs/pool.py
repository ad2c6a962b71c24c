"""Gives each page to a worker, and stops the work if it is cancelled or nobody is waiting for it."""

import secrets
import time
from collections.abc import Callable, Hashable
from threading import Condition, Event, Semaphore, Thread

from flask import Flask

from ....language.diagnostics import Diagnostic
from .worker import MadePage, WorkDone, Worker

MOST_WORKERS, _MOST_IDLE = 6, 2
_SECONDS_UNWATCHED, _SECONDS_UNCOLLECTED, _SECONDS_FOR_AN_IDLE_WORKER = 8, 60, 1
_STOPPED = Diagnostic("the work was stopped before it had finished", hint="open the page again to start over")
_DIED = Diagnostic(
    "the work ended without an answer, perhaps for want of memory", hint="ask for fewer days at a time"
)


class Job:
    def __init__(self, asked: Hashable) -> None:
        self.id, self.asked = secrets.token_hex(8), asked
        self.started = self._watched = time.monotonic()
        self.progress = WorkDone("Waiting for other work to finish")
        self.result: MadePage | tuple[Diagnostic, ...] = (_STOPPED,)
        self.finished, self.is_cancelled = Event(), False

    def watch(self, seconds: float) -> bool:
        """Waits so long for it to finish, and says whether it has."""
        self._watched = time.monotonic() + seconds
        return self.finished.wait(seconds)

    def is_wanted(self, patience: float = _SECONDS_UNWATCHED) -> bool:
        return not self.is_cancelled and time.monotonic() - self._watched < patience


class WorkerPool:
    def __init__(self, make_app: Callable[[], Flask]) -> None:
        self._make_app, self._room, self._changed = make_app, Semaphore(MOST_WORKERS), Condition()
        self._idle: list[Worker] = []
        self.jobs: dict[str, Job] = {}

    def keep_one_ready(self) -> None:
        with self._changed:
            if not self._idle:
                self._idle.append(Worker(self._make_app))
                self._changed.notify()

    def job_for(self, asked: Hashable, environ: dict[str, str]) -> Job:
        """The job that is already answering this, or else a new one."""
        with self._changed:
            for job in list(self.jobs.values()):
                if not job.is_wanted(_SECONDS_UNCOLLECTED):
                    self.forget(job)
                elif job.asked == asked:
                    return job
            job = Job(asked)
            self.jobs[job.id] = job
        Thread(target=self._run, args=(job, environ), daemon=True).start()
        return job

    def forget(self, job: Job) -> None:
        self.jobs.pop(job.id, None)

    def _run(self, job: Job, environ: dict[str, str]) -> None:
        worker = None
        with self._room:
            try:
                if job.is_wanted():
                    worker = self._take()
                    job.progress = WorkDone("Working")
                    worker.pipe.send(environ)
                    self._follow(job, worker)
                if job.result == (_STOPPED,):
                    self.forget(job)
            except (EOFError, OSError):
                job.result = (_DIED,)
            finally:
                if worker and isinstance(job.result, MadePage):
                    worker = self._put_back(worker)
                job.finished.set()
                if worker:
                    worker.stop()

    def _follow(self, job: Job, worker: Worker) -> None:
        while job.is_wanted():
            if worker.pipe.poll(0.2):
                if not isinstance(message := worker.pipe.recv(), WorkDone):
                    job.result = message
                    return
                job.progress = message

    def _take(self) -> Worker:
        """A worker that has just finished has read the facts, so it is worth a short wait."""
        with self._changed:
            self._changed.wait_for(lambda: self._idle, _SECONDS_FOR_AN_IDLE_WORKER)
            self._idle = [each for each in self._idle if each.process.is_alive()]
            self.keep_one_ready()
            return self._idle.pop()

    def _put_back(self, worker: Worker) -> Worker | None:
        """Gives the one that has been idle longest, if there are now too many."""
        with self._changed:
            self._idle.append(worker)
            self._changed.notify()
            return self._idle.pop(0) if len(self._idle) > _MOST_IDLE else None
