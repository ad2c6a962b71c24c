"""Prints the seconds that each workbench page takes at first, and again: python workbench_pages.py FACTS."""

import statistics
import subprocess
import sys
import time
from http.client import HTTPConnection
from urllib.parse import urlsplit

PAGES = ("/rules", "/audit", "/compare", "/comply")
REPEATS = 9


def seconds(host, path):
    began, connection = time.perf_counter(), HTTPConnection(host)
    connection.request("GET", path)
    response = connection.getresponse()
    assert response.read() and response.status == 200, f"{path} was refused"
    connection.close()
    return time.perf_counter() - began


command = ["wemrules", "serve", "--port", "0", "--facts", sys.argv[1]]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
    try:
        host = urlsplit(server.stdout.readline().strip()).netloc
        for page in PAGES:
            first, again = seconds(host, page), [seconds(host, page) for _ in range(REPEATS)]
            print(
                f"{page:9} first {first:.2f}  again {statistics.median(again):.3f}  slowest {max(again):.3f}"
            )
    finally:
        server.terminate()
