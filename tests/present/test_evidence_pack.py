"""An evidence pack verifies wherever it is unpacked. See market_stall.py for the figures."""

import csv
import json
import shutil
import zipfile

import pytest
from market_stall import write_stall
from support import amendment_yaml, page_words, wemrules_command, write_files

pytestmark = pytest.mark.slow

ASKED = "reconcile", "1", "--rulebook", "rules", "--facts", "facts", "--owner", "ANNA"


@pytest.fixture
def work(tmp_path, monkeypatch):
    """NORTH's first 10 kg is revised to 12 kg, which adds $4."""
    folder = write_stall(tmp_path / "work")
    shutil.copytree(folder / "facts", folder / "revised")
    sales = folder / "revised" / "sales.csv"
    sales.write_text(sales.read_text().replace("01-31,10", "01-31,12"))
    monkeypatch.chdir(folder)
    return folder


def sent(work, *options):
    """Writes a pack, and unpacks it where the inputs are no longer to be had."""
    done = wemrules_command(*ASKED, "--statement", work / "s.csv", "--out", "../pack.zip", *options)
    assert "wrote ../pack.zip" in done.output, done.output
    for each in work.iterdir():
        shutil.rmtree(each) if each.is_dir() else each.unlink()
    zipfile.ZipFile(work.parent / "pack.zip").extractall(there := work.parent / "elsewhere")
    verified = wemrules_command("verify", there / "receipt.json")
    assert verified.exit_code == 0, verified.output
    for name in ("open-first.html", "differences.csv", "receipt.json"):
        assert (
            str(work.parent.parent) not in (there / name).read_text()
            and "/tmp" not in (there / name).read_text()
        )
    return done.exit_code, there, page_words((there / "open-first.html").read_text())


def result_of(path):
    book = pytest.importorskip("openpyxl").load_workbook(path, data_only=True)
    ((sheet, cell),) = book.defined_names["Result"].destinations
    return book[sheet][cell].value


def test_a_pack_holds_the_differences_their_workings_and_the_notes(work):
    line = {"amount": "payment", "line": "owner ANNA; day 2020-02-01"}
    notes = [
        line | {"text": "Asked <b>them</b>.", "finding": "a difference of $1.00 against the original facts"},
        line
        | {
            "line": "the whole statement",
            "text": "One to chase.",
            "finding": "1 difference against the original facts",
        },
        line | {"line": "owner ANNA; day 2020-01-31", "text": "Since mended."},
    ]
    files = {
        "s.csv": "Who,day,Cents\nANNA,2020-01-31,2000\nANNA,2020-02-01,5000\n",
        "s.sources.yaml": "statement: {columns: {owner: Who, value: Cents}, figures_in: cents}",
        "notes.json": json.dumps(notes),
        "dearer.yaml": amendment_yaml(
            "DEARER", {"3": "price(d: Day): $/kg = 4 $/kg"}, commences="2020-03-01"
        ),
        "facts/sources.yaml": "sales: {files: ../exports/sales.csv}",
        "exports/sales.csv": (work / "facts" / "sales.csv").read_text(),
        "facts/private.txt": "not for sending",
    }
    write_files(work, files)
    (work / "facts" / "sales.csv").unlink()
    status, there, page = sent(work, "--notes", "notes.json", "--draft", "dearer.yaml")
    assert status == 1 and not list(there.rglob("private.txt"))
    (row,) = csv.DictReader((there / "differences.csv").read_text().splitlines())
    assert (row["stated"], row["computed"], row["exact"]) == ("50.00", "35.00", "15")
    assert result_of(there / "workings" / "1-original.xlsx") == 35
    assert "Note on the whole: One to chase." in page and "One to chase. (Written" not in page
    assert "(Written of a difference of $1.00 against the original facts.)" in page
    assert "Since mended." in page and "What it leaves out" in page and "DEARER" in page
    assert "<b>them" not in (there / "open-first.html").read_text()
    for name in ("open-first.html", "workings/1-original.xlsx", "statement/s.sources.yaml"):
        with (there / name).open("ab") as file:
            file.write(b"\n")
    changed = wemrules_command("verify", there / "receipt.json", "--format", "json")
    names = {each["name"] for each in json.loads(changed.stdout)["changes"]}
    assert names == {"open-first.html", "1-original.xlsx", "s.sources.yaml"}


@pytest.mark.parametrize(("stated", "status"), [(4, 0), (5, 1)])
def test_a_pack_of_adjustments_works_both_sides(work, stated, status):
    write_files(work, {"s.csv": f"owner,day,value\nANNA,2020-01-31,{stated}\n"})
    found, there, _ = sent(work, "--revised", "revised", "--against", "adjustments")
    assert found == status
    assert [result_of(each) for each in sorted(there.glob("workings/*"))] == ([20, 24] if status else [])


def test_a_pack_says_which_workings_it_leaves_out(work):
    strangers = "".join(f"ANNA,2020-01-31,9.{at},1\n" for at in range(11))
    write_files(work, {"s.csv": f"owner,day,clause,value\n{strangers}"})
    _, there, page = sent(work)
    rows = len((there / "differences.csv").read_text().splitlines()) - 1
    assert rows == 14 and "The working of 4 rows is not here" in page


def test_no_pack_is_written_that_would_verify_only_here(work):
    files = {
        "s.csv": "owner,value\nANNA,55\n",
        "facts/sources.yaml": f"sales: {{files: '{work / 'revised' / 'sales.csv'}'}}",
    }
    write_files(work, files)
    (work / "facts" / "sales.csv").unlink()
    done = wemrules_command(*ASKED, "--statement", "s.csv", "--out", "pack.zip")
    assert done.exit_code == 2 and "by its whole path" in done.output and not list(work.glob("*.zip"))
