"""A process that makes one page at a time. It keeps the facts that it has read for the next."""

import io
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from threading import Lock, Thread

from attrs import frozen
from flask import Flask, Response

from ....language.diagnostics import WemrulesError
from ....runtime import progress

_SECONDS_TO_TIDY_UP = 3


@frozen
class WorkDone:
    task: str
    done: int = 0
    total: int = 0


@frozen
class MadePage:
    content: bytes
    status: int
    headers: list[tuple[str, str]]


class Worker:
    """Send `pipe` a request's WSGI environment. Back come any `WorkDone`, and then a page or diagnostics."""

    def __init__(self, make_app: Callable[[], Flask]) -> None:
        # A fork would copy the locks that other threads hold.
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(make_app, theirs), daemon=True)
        self.process.start()
        theirs.close()

    def stop(self) -> None:
        self.process.terminate()
        self.process.join(_SECONDS_TO_TIDY_UP)
        self.process.kill()
        self.process.join()
        self.pipe.close()


def _serve(make_app: Callable[[], Flask], pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that temporary folders are removed
    Thread(target=_end_with_server, daemon=True).start()
    sending = Lock()

    def send(message: object) -> None:
        with sending:
            pipe.send(message)

    progress.listener.set(lambda task, done, total: send(WorkDone(task, done, total)))
    with suppress(EOFError, ConnectionError):
        try:
            app = make_app()
        except WemrulesError as error:
            pipe.recv()
            send(error.diagnostics)
            return
        while True:
            streams = {"wsgi.input": io.BytesIO(), "wsgi.errors": sys.stderr}
            page = Response.from_app(app, pipe.recv() | streams, buffered=True)
            send(MadePage(page.get_data(), page.status_code, list(page.headers)))


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(_SECONDS_TO_TIDY_UP)
        os._exit(1)
