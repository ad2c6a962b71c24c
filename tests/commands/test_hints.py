"""A command says what it has left out, and gives hints that can be followed."""

import pytest
from market_stall import write_stall
from support import amendment_yaml, wemrules_command, write_files


@pytest.fixture
def stall(tmp_path, monkeypatch):
    monkeypatch.chdir(write_stall(tmp_path))
    return tmp_path


@pytest.mark.parametrize(
    "command", ["rules", "rules 3", "needs 1", "history 3", "draft 3", "readings", "check"]
)
def test_a_draft_that_known_at_leaves_out_is_named(stall, command):
    late = amendment_yaml(
        "LATE", {"3": "price(d: Day): $/kg = 4 $/kg"}, made="2020-06-01", commences="2020-07-01"
    )
    write_files(stall, {"late.yaml": late})
    asked = [*command.split(), "--rulebook", "rules", "--draft", "late.yaml", "--known-at"]
    assert wemrules_command(*asked, "2020-05-31").stderr.count("the draft LATE is left out") == 1
    assert "left out" not in wemrules_command(*asked, "2020-06-01").stderr


@pytest.mark.parametrize("command", ["reconcile 1", "serve --port 0"])
def test_a_folder_is_not_a_statement(stall, command):
    write_files(stall, {"sent/Statement.csv": "value\n58\n"})
    said = wemrules_command(
        *command.split(), "--rulebook", "rules", "--facts", "facts", "--statement", "sent"
    )
    assert said.exit_code == 2 and "sent is a folder" in said.stderr and "sent/Statement.csv" in said.stderr


def test_verify_gives_a_fraction_as_a_figure_too(stall):
    third = amendment_yaml("THIRD", {"3": "price(d: Day): $/kg = 1000 $/kg / 9"}, commences="2020-01-01")
    write_files(stall, {"third.yaml": third})
    asked = ["--rulebook", "rules", "--without", "RISE", "--draft", "third.yaml", "--facts", "facts"]
    wemrules_command("run", "2", *asked, "--receipt", "r.json")
    assert "(about 2,333.333333, exactly 7000/3)" in " ".join(
        wemrules_command("verify", "r.json").stdout.split()
    )


def test_no_commands_summary_is_cut_short():
    assert "..." not in wemrules_command("--help").stdout.partition("Commands:")[2]
