"""A command does not import a heavy library that it has no use for."""

import subprocess
import sys

import pytest
from support import BOUNDARIES

SCRIPT = """
import sys
from wemrules.commands import cli
cli(sys.argv[1:], standalone_mode=False)
print(sorted({"numpy", "polars", "z3", "jinja2", "xlsxwriter"} & {*sys.modules}))
"""
FACTS = ["--facts", str(BOUNDARIES / "facts")]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["--help"], []),
        (["rules", "6.17.6"], []),
        (["needs", "6.17.6"], []),
        (["run", "6.17.6", *FACTS], ["numpy"]),
        (["explain", "6.17.6", *FACTS], ["numpy"]),
    ],
    ids=["help", "rules", "needs", "run", "explain"],
)
def test_heavy_imports(arguments, expected):
    done = subprocess.run([sys.executable, "-c", SCRIPT, *arguments], capture_output=True, text=True)
    assert done.stdout.splitlines()[-1:] == [str(expected)], done.stderr
