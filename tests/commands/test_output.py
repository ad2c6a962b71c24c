"""Users' text stays text, files are written whole, and an interrupted command ends quietly."""

import csv
import io
import os
import subprocess
import sys
import time
from functools import partial

import openpyxl
import pytest
import wemrules
from support import BOUNDARIES, wemrules_command, write_files
from wemrules.analysis.samples import inline_facts
from wemrules.commands import _output
from wemrules.facts.xlsx_writer import Guide, write_workbook
from wemrules.present.records import spreadsheet_text
from wemrules.runtime import progress
from wemrules.runtime.atomic_write import whole_file, write_new_files
from wemrules.runtime.threads import in_order

COMMAND = [sys.executable, "-c", "from wemrules.commands import main; main()"]


def run_with_name(folder, name, *options):
    facilities, meter = io.StringIO(), io.StringIO()
    csv.writer(facilities).writerows(
        [["facility", "participant", "class", "loss_factor"], [name, "P", "dispatchable_load", 1]]
    )
    csv.writer(meter).writerows(
        [["facility", "trading_interval", "metered_mwh"], [name, "2011-10-01 08:00", -2.5]]
    )
    write_files(folder, {"facilities.csv": facilities.getvalue(), "meter.csv": meter.getvalue()})
    return wemrules_command("run", "9.3.4", "--facts", folder, "--by", "facility", *options)


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_a_name_cannot_drive_the_terminal(tmp_path, form):
    output = run_with_name(tmp_path, "[bold]A\x1b[2J\x07", "--format", form).output
    assert "[bold]A" in output
    assert not {"\x1b", "\x07"} & set(output)


def test_a_name_is_no_formula_and_a_negative_number_stays_a_number(tmp_path):
    assert run_with_name(tmp_path, "=1+1", "--format", "csv").stdout.splitlines()[1] == "'=1+1,-2.500000,-2.5"
    assert [spreadsheet_text(cell)[0] for cell in ("@A", "+1", "-A1", " =1", "-1+1", "-1/3")] == [*"'''''-"]


def test_a_workbook_keeps_text_as_text_and_every_digit(tmp_path):
    rows = [["name", "value"], ["=1+1", "-2.5"], ["4.10", "0.12345678901234567890"]]
    write_workbook(tmp_path / "a.xlsx", {"t": rows}, {"t": [Guide(), Guide("number")]})
    cells = [
        (c.value, c.data_type)
        for row in openpyxl.load_workbook(tmp_path / "a.xlsx")["t"]["A2:B3"]
        for c in row
    ]
    assert cells == [("=1+1", "s"), (-2.5, "n"), ("4.10", "s"), ("0.12345678901234567890", "s")]


def test_an_interrupted_file_leaves_the_old_one(tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(tmp_path / "out") as partial:
        partial.write_text("half")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "old")]


def test_several_files_are_written_together_or_not_at_all(tmp_path):
    with pytest.raises(UnicodeError):
        write_new_files({tmp_path / "a": "sound", tmp_path / "b": "\udc80"})
    assert list(tmp_path.iterdir()) == []


def test_an_input_is_never_written_over_by_any_name(tmp_path):
    write_files(tmp_path, {"facts/sources.yaml": "meter: {files: ../m.csv}", "m.csv": "kept"})
    (tmp_path / "link").symlink_to(tmp_path / "m.csv")
    inputs = wemrules.Facts(tmp_path / "facts")._files()
    with (
        pytest.raises(wemrules.WemrulesError, match="one of the inputs"),
        whole_file(tmp_path / "link", inputs),
    ):
        pass
    assert (tmp_path / "m.csv").read_text() == "kept"


def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "rules"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize(
    ("error", "status", "said"),
    [
        (KeyboardInterrupt(), 130, ""),
        (MemoryError(), 2, "error: there is not enough memory"),
        (
            OSError(28, "No space left on device"),
            2,
            "error: cannot write the results: No space left on device",
        ),
    ],
)
def test_what_stops_a_run_is_no_traceback(monkeypatch, error, status, said):
    def stop(*_):
        raise error

    monkeypatch.setattr("wemrules.facts.readers.csv.csv_file.read_block", stop)
    result = wemrules_command("run", "6.17.6", "--facts", BOUNDARIES / "facts")
    assert (result.exit_code, result.output.partition("\n")[0]) == (status, said)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_slow_reading_shows_progress_only_on_a_terminal(monkeypatch, is_terminal):
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(_output, "_PROGRESS_AFTER_SECONDS", -1)
    with _output.progress_bar():
        wemrules.Facts(BOUNDARIES / "facts")._open(wemrules.Rules()._timeline.schema).table("facilities")
    assert ("Reading " in screen.getvalue()) == is_terminal


def test_threads_that_report_together_share_one_bar(monkeypatch):
    screen, bars = io.StringIO(), []
    screen.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(_output, "_PROGRESS_AFTER_SECONDS", -1)
    monkeypatch.setattr("rich.progress.Progress.start", lambda bar: bars.append(bar) or time.sleep(0.05))
    with _output.progress_bar():
        list(in_order([partial(progress.report, "Reading", 1, 2)] * 2, 2))
    assert len(bars) == 1


@pytest.mark.slow
def test_the_example_workbook_gives_what_the_folder_does(tmp_path, monkeypatch):
    expand = inline_facts.expand_facts

    def thinned(*given):
        """Long tables repeat a few values, so a few days of them and a sample of the rest will do."""
        return {
            name: [row for n, row in enumerate(rows) if n < 200 or n % 101 == 0 or "2011-10-0" in str(row)]
            for name, rows in expand(*given).items()
        }

    monkeypatch.setattr(inline_facts, "expand_facts", thinned)
    example_facts = tmp_path / "facts"
    wemrules.write_example(example_facts)
    assert wemrules_command("example", tmp_path / "facts.xlsx").exit_code == 0
    schema = wemrules.Rules()._timeline.schema
    sources = wemrules.Facts(example_facts), wemrules.Facts(tmp_path / "facts.xlsx")
    folder, book = (each._open(schema) for each in sources)
    for name in (path.stem for path in example_facts.iterdir() if path.stem in schema.tables):
        for column in schema.tables[name].keys + schema.tables[name].columns:
            ours, theirs = (each.table(name).cells(column.name) for each in (folder, book))
            assert (ours and (ours.values.tolist(), ours.denominator)) == (
                theirs and (theirs.values.tolist(), theirs.denominator)
            )
    assert book.warnings == folder.warnings == ()
    totals = [wemrules.run("6.17.6", each, start="2011-10-01", end="2011-10-01").total for each in sources]
    assert totals[0] == totals[1] != 0
    assert "is already there" in wemrules_command("example", tmp_path / "facts.xlsx").stderr


@pytest.mark.slow
def test_a_blank_workbook_gives_units_and_values_and_can_be_filled_in(tmp_path):
    path = tmp_path / "blank.xlsx"
    wemrules_command("example", path, "--blank", "6.17.6")
    book = openpyxl.load_workbook(path)
    notes = {row[:2]: row[2:4] for row in book["README"].values}
    assert notes["dispatch", "ncs_mwh"] == ("a number in MWh, at least 0", "0")
    assert [cell.value for cell in book["intervals"][1]] == ["trading_interval", "mcap ($/MWh)"]
    lists = [each.formula1 for each in book["dispatch"].data_validations.dataValidation]
    assert '"increase_output,reduce_consumption"' in lists
    for file in (BOUNDARIES / "facts").iterdir():
        sheet = book[file.stem]
        headings = [cell.value.partition(" (")[0] for cell in sheet[1]]
        for row in csv.DictReader(file.read_text().splitlines()):
            sheet.append([row.get(heading) for heading in headings])
    book.save(path)
    assert wemrules.run("6.17.6", path).total == wemrules.run("6.17.6", BOUNDARIES / "facts").total


def test_a_blank_folder_has_headings_and_notes(tmp_path):
    wemrules.write_example(tmp_path, blank="9.3.4")
    assert (tmp_path / "meter.csv").read_text() == "facility,trading_interval,metered_mwh\n"
    assert "one of scheduled_generator," in " ".join((tmp_path / "README.txt").read_text().split())
    assert not (tmp_path / "dispatch.csv").exists()
