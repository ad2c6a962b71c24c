"""A command does not import a heavy library that it has no use for."""

import subprocess
import sys
from unittest.mock import patch

import pytest
from support import BOUNDARIES, wemrules_command
from wemrules.timeline import selection

SCRIPT = """
import sys
from wemrules.commands import cli
cli(sys.argv[1:], standalone_mode=False)
print(sorted({"numpy", "polars", "z3", "jinja2", "xlsxwriter"} & {*sys.modules}))
"""
FACTS = ["--facts", str(BOUNDARIES / "facts")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["--help"], []),
        (["rules", "6.17.6"], []),
        (["needs", "6.17.6"], []),
        (["run", "6.17.6", *FACTS], ["numpy"]),
        (["explain", "6.17.6", *FACTS], ["numpy"]),
        (["ledger", "6.17.6", *FACTS], ["numpy"]),
        (["report", "6.17.6", *FACTS, "--out", "page.html"], ["jinja2", "numpy"]),
    ],
    ids=["help", "rules", "needs", "run", "explain", "ledger", "report"],
)
def test_heavy_imports(arguments, expected, tmp_path):
    command = [sys.executable, "-c", SCRIPT, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.stdout.splitlines()[-1:] == [str(expected)], done.stderr


def test_a_command_with_a_key_among_its_options_reads_the_rules_once():
    with patch.object(selection, "load_library", wraps=selection.load_library) as load:
        done = wemrules_command("run", "6.17.6", *FACTS, "--by", "month", "--month", "2011-10")
    assert (done.exit_code, load.call_count) == (0, 1)
