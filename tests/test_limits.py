"""Past a limit the refusal is clear, and needs little memory."""

import gzip
import json
import os
import shutil
import subprocess
import sys
import zipfile
from unittest.mock import patch

import polars as pl
import pytest
import xlsxwriter
from support import BOUNDARIES, ROOT, amendment_yaml
from wemrules.language import limits
from wemrules.runtime import threads as facts_threads

resource = pytest.importorskip("resource")

# One process tries every case, since starting it takes longer than they do.
CAPPED = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2_000_000_000, 2_000_000_000))
from click.testing import CliRunner
from wemrules.commands import cli
cases = json.load(sys.stdin)
results = {name: CliRunner().invoke(cli, words, catch_exceptions=False) for name, words in cases}
json.dump({name: [result.exit_code, result.output] for name, result in results.items()}, sys.stdout)
"""
HEADER = b"facility,trading_interval,metered_mwh\n"
ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60))
CHAIN = "\n".join(f"f{n}: number = f{n + 1}" for n in range(500)) + "\nf500: number = 1"
SQUARES = "f0: number = f1 * f1\n" + "".join(f"f{n}: number = f{n + 1} * f{n + 1}\n" for n in range(1, 40))


def zip_bomb(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("meter.csv", "w") as member,
    ):
        member.write(b"\n" * (limits.UNPACKED_FREELY + 1))


def far_cells(path):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet().write_column("XFD1", [1] * 1000)


def parquet_bomb(path):
    pl.select(pl.repeat(0, 7_000_000, dtype=pl.Int8).alias("facility")).write_parquet(
        path, row_group_size=10**7
    )


DRAFTS = {
    "length": ("f0: number = " + "1 + " * 10_000 + "1", "at most 20,000 characters"),
    "depth": ("f0: number = " + "-" * 15_000 + "1", "nested at most 100 deep"),
    "brackets": ("f0: number = " + "(1 + " * 3_000 + "1" + ")" * 3_000, "nested at most 100 deep"),
    "chain": (CHAIN, "a chain of more than 60 definitions"),
    "digits": ("f0: number = " + "9" * 5_000, "at most 100 digits"),
    "result": (SQUARES + "f40: number = 99", "more than 4,000 digits"),
}
FILES = {
    "aliases": ("sources.yaml", ALIASES.encode(), "once aliases are expanded"),
    "nesting": ("sources.yaml", b"[" * 500 + b"]" * 500, "nested more than 50 deep"),
    "size": (
        "sources.yaml",
        lambda path: path.write_bytes(b"#" * (limits.YAML_BYTES + 1)),
        "larger than the limit",
    ),
    "exponent": ("meter.csv", HEADER + b"MILL_1,2011-07-01 07:30,1e999999999\n", "beyond the limit"),
    "line": ("meter.csv", HEADER + b"," * 3_000_000, "a line longer than the limit"),
    "ragged": ("meter.csv", HEADER + b"x\n" * 2_000_000, "at least 10,001 lines"),
    "gzip": ("meter.csv.gz", gzip.compress(b"\n" * 1_000_000) * 5_000, "unpacks to more than the limit"),
    "zip": ("meter.zip", zip_bomb, "unpacks to more than the limit"),
    "parquet": ("meter.parquet", parquet_bomb, "unpacks to more than the limit"),
    "cells": ("meter.xlsx", far_cells, "more than the limit of 8,000,000 cells"),
    "year": ("meter.csv", HEADER + b"MILL_1,2101-07-01 07:30,1\n", "at most 30 years"),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    root, facts = tmp_path_factory.mktemp("limits"), str(BOUNDARIES / "facts")
    cases = {"ordinary": ["run", "6.17.6", "--facts", facts], "demo": ["demo"]}
    for name, (formula, _) in DRAFTS.items():
        (root / f"{name}.yaml").write_text(amendment_yaml("BIG", {"99": formula}, action="insert"))
        cases[name] = ["run", "f0", "--facts", facts, "--draft", str(root / f"{name}.yaml")]
    for name, (file, data, _) in FILES.items():
        folder = shutil.copytree(facts, root / name, ignore=lambda *_: ["meter.csv"])
        data(folder / file) if callable(data) else (folder / file).write_bytes(data)
        cases[name] = ["run", "6.17.6", "--facts", str(folder)]
    given = json.dumps(list(cases.items()))
    # The command sets the first for itself, and the cap must set the second.
    threads = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    threads.pop("POLARS_MAX_THREADS", None)
    done = subprocess.run(
        [sys.executable, "-c", CAPPED], input=given, capture_output=True, text=True, env=threads
    )
    shutil.rmtree(root)
    assert done.returncode == 0, done.stderr[-2000:]
    return json.loads(done.stdout)


@pytest.mark.slow
@pytest.mark.parametrize("name", [*DRAFTS, *FILES])
def test_past_a_limit(outcomes, name):
    status, output = outcomes[name]
    assert (DRAFTS | FILES)[name][-1] in output
    assert status == 2
    assert len(output) < 20_000


def test_ordinary_runs_fit_under_the_cap(outcomes):
    assert (outcomes["ordinary"][0], outcomes["demo"][0]) == (0, 0)


@pytest.mark.parametrize(("cap", "threads"), [(2_000_000_000, 2), (500_000_000, 1), (None, 8)])
def test_a_cap_limits_the_threads_of_a_machine_with_many_cores(cap, threads):
    with (
        patch.object(resource, "getrlimit", lambda _: (cap or resource.RLIM_INFINITY,) * 2),
        patch.object(facts_threads, "_cores", lambda: 64),
        patch.dict(os.environ, clear=True),
        patch("ctypes.CDLL"),
    ):
        facts_threads.fit_under_cap()
        assert facts_threads.reading_threads() == threads
        assert os.environ.get("POLARS_MAX_THREADS") == (cap and str(threads))


def test_the_docs_state_every_limit():
    page = (ROOT / "docs" / "reference" / "limits.md").read_text()
    stated = {name: value for name, value in vars(limits).items() if name.isupper()}
    assert [
        name for name, value in stated.items() if f"{value:,}" not in page and str(value) not in page
    ] == []
