import pytest
from market_stall import write_stall
from support import wemrules_command


@pytest.fixture
def stall(tmp_path, monkeypatch):
    monkeypatch.chdir(write_stall(tmp_path))
    return tmp_path


@pytest.fixture
def report(stall):
    """Writes a report on the stall, naming every file by its absolute path, and gives that of the report."""

    def write(name, *arguments):
        inputs = "--rulebook", stall / "rules", "--facts", stall / "facts"
        result = wemrules_command("report", *arguments, *inputs, "--out", stall / name)
        assert result.exit_code == 0, result.output
        return stall / name

    return write
