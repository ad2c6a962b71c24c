"""Slow work, which here is a page that goes on until it is told to finish."""

import os
import time
from functools import partial

import pytest
import wemrules
from market_stall import write_stall

pytest.importorskip("flask", reason="the serve extra is not installed")
from wemrules.present.pages import server
from wemrules.present.pages.jobs import pool, waiting
from wemrules.present.pages.visits import open_bench

PERSON = {"Sec-Fetch-Dest": "document", "Origin": "http://localhost"}
# A worker imports what it runs by name, which a test's own module does not have.
SLOW_APP = """
import os, time
from flask import Flask, request
from wemrules.runtime import progress

def make(folder):
    app = Flask("slow")
    app.add_url_rule("/rules", "quick", lambda: "quick")

    @app.route("/audit")
    def slow():
        (folder / "pid").write_text(str(os.getpid()))
        progress.report("Adding up", 1, 4)
        while not (folder / "finish").exists():
            time.sleep(0.05)
        return os._exit(1) if request.args else "finished"

    return app
"""


@pytest.fixture
def client(tmp_path, monkeypatch):
    (tmp_path / "slow_app.py").write_text(SLOW_APP)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(waiting, "_SECONDS_BEFORE_PROGRESS", 0)
    import slow_app

    workers = pool.WorkerPool(partial(slow_app.make, tmp_path))
    bench = open_bench(wemrules.Rules(write_stall(tmp_path) / "rules"), None)
    client = server.create_app(bench, workers).test_client()
    assert client.get("/audit", headers=PERSON).status_code == 202
    (client.job,) = workers.jobs.values()
    while not client.get(f"/jobs/{client.job.id}").json["done"]:
        pass
    yield client
    for each in workers._idle:
        each.stop()


def has_ended(folder):
    for _ in range(300):
        try:
            os.kill(int((folder / "pid").read_text()), 0)
        except ProcessLookupError:
            return True
        time.sleep(0.1)
    return False


@pytest.mark.slow
def test_other_pages_answer_and_the_slow_one_arrives(client, tmp_path):
    assert "Adding up" in client.get("/audit", headers=PERSON).text
    assert client.get("/rules").text == "quick"
    (tmp_path / "finish").touch()
    assert client.get("/audit").text == "finished"
    assert "ended without an answer" in client.get("/audit?amount=die").text


@pytest.mark.slow
def test_cancelling_ends_the_process(client, tmp_path):
    assert client.post(f"/jobs/{client.job.id}/cancel").status_code == 403
    assert "was cancelled" in client.post(f"/jobs/{client.job.id}/cancel", headers=PERSON).text
    assert has_ended(tmp_path) and client.get("/rules").text == "quick"


@pytest.mark.slow
def test_work_that_nobody_waits_for_is_stopped(client, tmp_path):
    client.job.watch(-60)
    assert has_ended(tmp_path)
    assert client.get(f"/jobs/{client.job.id}").json == {"state": "stopped"}
