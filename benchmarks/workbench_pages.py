"""Prints the seconds that each workbench page takes at first, and again: python workbench_pages.py FACTS."""

import statistics
import subprocess
import sys
import time
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from processes import WEMRULES

PAGES = ("/rules", "/audit", "/compare", "/comply")
REPEATS = 9


def visit(facts: Path) -> dict[str, list[float]]:
    """The seconds of each visit to each page, on a workbench that is started for the purpose."""
    command = [WEMRULES, "serve", "--port", "0", "--facts", facts]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            host = urlsplit(server.stdout.readline().strip()).netloc
            if not host:
                raise SystemExit("the workbench did not start")
            return {page: [_seconds(host, page) for _ in range(1 + REPEATS)] for page in PAGES}
        finally:
            server.terminate()


def seconds_when_seen_before(facts: Path) -> float:
    """The median for the slowest page."""
    return max(statistics.median(again) for _, *again in visit(facts).values())


def _seconds(host: str, path: str) -> float:
    began, connection = time.perf_counter(), HTTPConnection(host)
    connection.request("GET", path)
    response = connection.getresponse()
    assert response.read() and response.status == 200, f"{path} was refused"
    connection.close()
    return time.perf_counter() - began


if __name__ == "__main__":
    for page, (first, *again) in visit(Path(sys.argv[1])).items():
        print(f"{page:9} first {first:.2f}  again {statistics.median(again):.3f}  slowest {max(again):.3f}")
