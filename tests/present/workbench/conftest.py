"""Workbenches that the tests start on loopback, and Chromium to drive them."""

import os
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest
import wemrules
from market_stall import write_stall
from support import ROOT

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@contextmanager
def serving(folder, *options, environment=None):
    pytest.importorskip("flask", reason="the serve extra is not installed")
    command = [sys.executable, ROOT / "cli.py", "serve", "--port", "0", *options]
    # On a busy machine any page may be slow, and only the tests of progress expect to be shown it.
    environment = {"WEMRULES_PROGRESS_AFTER": "600", **(environment or os.environ)}
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            assert address.startswith("http://127.0.0.1:")
            yield address.rstrip("/")
        finally:
            server.terminate()


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """The address of the workbench as it opens with no options."""
    with serving(tmp_path_factory.mktemp("nothing")) as address:
        yield address


@pytest.fixture(scope="session")
def stall(tmp_path_factory):
    """A workbench on an unrelated rulebook, with its folder. Its temporary files would go in `scratch`."""
    folder = write_stall(tmp_path_factory.mktemp("stall"))
    (folder / "scratch").mkdir()
    (folder / "secret.yaml").write_text("format: 1\nid: HUSH\ntitle: hush-hush\nprovisions: {}\n")
    environment = os.environ | {"TMPDIR": str(folder / "scratch")}
    with serving(folder, "--rulebook", "rules", "--facts", "facts", environment=environment) as address:
        yield SimpleNamespace(address=address, folder=folder, port=int(address.rpartition(":")[2]))


@pytest.fixture
def project_server(tmp_path):
    """A workbench on an empty project, at `address`. `restart()` stops it and starts it at a new address."""
    with ExitStack() as running:

        def restart(*options):
            running.close()
            own.address = running.enter_context(serving(tmp_path, "--project", "project", *options))

        own = SimpleNamespace(folder=tmp_path / "project", restart=restart)
        restart()
        yield own


@pytest.fixture
def project_client(tmp_path):
    """Makes a test client on the project at tmp_path/project, whose posts come from its own pages."""
    pytest.importorskip("flask", reason="the serve extra is not installed")
    from wemrules.present.pages.server import create_app
    from wemrules.present.pages.visits import open_bench
    from wemrules.runtime.project import Project

    def start(rules=None):
        project = Project.start(tmp_path / "project")
        client = create_app(open_bench(rules or wemrules.Rules(), None, project=project)).test_client()
        client.environ_base["HTTP_ORIGIN"] = "http://localhost"
        client.project = project
        return client

    return start


@pytest.fixture(scope="session")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("there is no chromium on PATH")
    playwright.expect.set_options(timeout=90_000)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def page(browser):
    """The test fails if any of its tabs throws, opens a dialog, breaks the policy or leaves this machine."""
    context, trouble = browser.new_context(viewport={"width": 1280, "height": 800}), []
    context.set_default_timeout(90_000)
    context.on("weberror", lambda error: trouble.append(error.error))
    context.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    context.on("console", lambda line: "Content Security" in line.text and trouble.append(line.text))
    local = ("http://127.0.0.1:", "file:", "data:")
    context.on("request", lambda request: request.url.startswith(local) or trouble.append(request.url))
    yield context.new_page()
    context.close()
    assert trouble == []
