"""A receipt lets a result be checked later, and says what has changed if it cannot."""

import datetime as dt
import hashlib
import json
import os
import shutil
from pathlib import Path

import pytest
import wemrules
from support import BOUNDARIES, ROOT, amendment_yaml, shop_rulebook, table, wemrules_command, write_files
from wemrules import diff, ledger, preview, verify, with_receipt

STORED = ROOT / "tests" / "analysis" / "receipts" / "receipts-format-1"
PAY = "pay(s: Shop, d: Day): $ = if sold(s, d) then weight(s, d) * rate(s, d) + fee(s) else 0"
INPUTS = ["--rulebook", "book", "--facts", "facts", "--draft", "draft.yaml"]


@pytest.fixture
def work(tmp_path, monkeypatch):
    folder = tmp_path / "work"
    shop_rulebook(folder / "book", {"1": PAY, "2": "fee(s: Shop): $ = 1 $"})
    files = {
        "facts/shops.csv": "shop,owner,rate\nA,ANN,2\nB,BOB,2\n",
        "facts/sources.yaml": "sales: {files: ../sales/*.csv}\n",
        "sales/a.csv": "shop,day,weight\nA,2020-01-01,10\nB,2020-01-01,5\n",
        "facts/statement.csv": "shop,value\nA,23\nB,14\n",
        "draft.yaml": amendment_yaml("D", {"2": "fee(s: Shop): $ = 3 $"}),
    }
    monkeypatch.chdir(write_files(folder, files))
    assert wemrules_command("run", "1", *INPUTS, "--receipt", "r.json").exit_code == 0
    return folder


def changes(receipt="r.json", *more):
    result = wemrules_command("verify", receipt, *more, "--format", "json")
    found = [(each["part"], each["name"], each["change"]) for each in json.loads(result.stdout)["changes"]]
    assert result.exit_code == wemrules_command("verify", receipt, *more).exit_code == (1 if found else 0)
    return found


def replace(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def test_what_a_receipt_holds(work):
    receipt = json.loads(Path("r.json").read_text())
    assert (receipt["format"], receipt["version"], receipt["command"]) == (2, wemrules.__version__, "run")
    assert receipt["paths"] == {"facts": "facts", "rulebook": "book", "drafts": ["draft.yaml"]}
    assert list(receipt["facts"]) == ["../sales/a.csv", "shops.csv", "sources.yaml"]
    assert receipt["facts"]["shops.csv"] == hashlib.sha256(Path("facts/shops.csv").read_bytes()).hexdigest()
    rows = b'"A","2020-01-01","23"\n"B","2020-01-01","13"\n'
    assert receipt["result"] == {"sha256": hashlib.sha256(rows).hexdigest(), "exact": "36"}


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        ["run", "--by", "owner,clause", "--known-at", "2020-01-01", "--rules-at", "2020-01-01"],
        ["explain", "--shop", "A", "--day", "2020-01-01", "--full"],
        ["ledger", "--from", "2020-01-01"],
        ["reconcile", "--statement", "facts/statement.csv", "--tolerance", "0.5"],
    ],
    ids=lambda command: command[0],
)
def test_a_receipt_ignores_the_format_and_moves_with_its_inputs(work, monkeypatch, command):
    texts = set()
    for form in ("table", "csv", "json"):
        plain = wemrules_command(*command, "1", *INPUTS, "--format", form)
        kept = wemrules_command(*command, "1", *INPUTS, "--format", form, "--receipt", "facts/r.json")
        assert (kept.exit_code, kept.stdout) == (plain.exit_code, plain.stdout)
        texts.add(Path("facts/r.json").read_text())
    assert len(texts) == 1
    monkeypatch.chdir(work.parent)
    work.rename("moved")
    assert changes("moved/facts/r.json") == []


RESULT = ("result", "", "changed")
FAILED = ("result", "", "not repeated")
RULES = ("rules", "rulebook/rules.yaml", "changed")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        ("sales/a.csv", ",10", ",11", [("facts", "../sales/a.csv", "changed"), RESULT]),
        (
            "sales/a.csv",
            ",10\nB,2020-01-01,5",
            ",5\nB,2020-01-01,10",
            [("facts", "../sales/a.csv", "changed"), RESULT],
        ),
        ("sales/a.csv", ",10", ",10.0000001", [("facts", "../sales/a.csv", "changed"), RESULT]),
        ("sales/a.csv", ",10", ",10.0", [("facts", "../sales/a.csv", "changed")]),
        ("sales/a.csv", ",10", ",", [("facts", "../sales/a.csv", "changed"), FAILED]),
        (
            "draft.yaml",
            "3 $",
            "4 $",
            [("rules", "draft D", "changed"), ("provision", "2 in D", "changed"), RESULT],
        ),
        ("book/rulebook/rules.yaml", "1 $", "2 $", [RULES, ("provision", "2 in the base rules", "changed")]),
        ("book/rulebook/rules.yaml", "provisions:", "provisions:  # a note", [RULES]),
        ("book/rulebook/rules.yaml", "provisions:", "provisions: [", [("rules", "", "unreadable"), FAILED]),
        ("book/rulebook/rules.yaml", "\n", "\r\n", []),
        ("facts/statement.csv", "23", "24", []),
        ("r.json", '"36"', '"37"', [RESULT]),
        ("r.json", f'"{wemrules.__version__}"', '"0.0.1"', []),
    ],
)
def test_verify_names_what_changed(work, file, old, new, expected):
    replace(file, old, new)
    assert changes() == expected


def test_files_that_come_and_go(work):
    write_files(work, {"facts/supplied.csv": "clause,subject,period,value\n2,A,,0\n"})
    assert changes() == [("facts", "supplied.csv", "added"), RESULT]
    Path("facts/supplied.csv").unlink()
    Path("facts").rename("elsewhere")
    assert changes() == [("facts", "facts", "missing"), FAILED]
    assert changes("r.json", "--facts", "elsewhere") == []
    Path("elsewhere").rename("facts")
    shutil.move("r.json", "sales")
    assert changes("sales/r.json", "--folder", ".") == []


def test_a_changed_statement(work):
    wemrules_command("reconcile", "1", *INPUTS, "--statement", "facts/statement.csv", "--receipt", "r.json")
    replace("facts/statement.csv", "14", "15")
    assert changes() == [("statement", "statement.csv", "changed"), RESULT]
    assert "it was 1, and is now 2" in wemrules_command("verify", "r.json").stdout


@pytest.mark.parametrize(
    "damage",
    [
        {"format": 3},
        {"outputs": None},
        {"format": True},
        {"tool": "other"},
        {"command": "example"},
        {"command": "write_example"},
        {"command": ["run"]},
        {"options": {"amount": "1", "receipt": "written.json"}},
        {"command": "ledger", "options": {"amount": "1", "out": "written.csv"}},
        {"options": {"amount": 1}},
        {"options": {"amount": "1", "only": ["A"]}},
        {"options": {}},
        {"paths": {"facts": "facts", "out": "written.csv"}},
        {"paths": {"facts": ["facts"]}},
        {"paths": {"facts": "a\0b"}},
        {"paths": {}},
        {"result": {}},
        {"facts": None},
    ],
    ids=repr,
)
def test_a_damaged_receipt_is_refused_and_writes_nothing(work, damage):
    Path("r.json").write_text(json.dumps(json.loads(Path("r.json").read_text()) | damage))
    before = sorted(work.rglob("*"))
    result = wemrules_command("verify", "r.json")
    assert (result.exit_code, result.stdout) == (2, "") and result.stderr.startswith("error: r.json")
    assert sorted(work.rglob("*")) == before


@pytest.mark.parametrize("content", [b"", b"[]", b"{", b"\xff\xfe\x00", b"[" * 100_000])
def test_what_is_no_receipt(tmp_path, content):
    (tmp_path / "r.json").write_bytes(content)
    for path in (tmp_path / "r.json", tmp_path, tmp_path / "absent.json"):
        assert wemrules_command("verify", path).exit_code == 2


def test_a_pipe_is_not_read(work):
    Path("draft.yaml").unlink()
    os.mkfifo("draft.yaml")
    assert changes() == [("rules", "draft.yaml", "missing"), FAILED]


@pytest.mark.parametrize("name", ["sales/a.csv", "draft.yaml", "book/rulebook/rules.yaml", "out.csv"])
def test_a_receipt_is_never_written_over_an_input_or_the_output(work, name):
    before = {path: path.read_bytes() for path in work.rglob("*.*")}
    assert wemrules_command("ledger", "1", *INPUTS, "--out", "out.csv", "--receipt", name).exit_code == 2
    assert {path: path.read_bytes() for path in work.rglob("*.*")} == before


def test_a_run_that_fails_leaves_no_receipt(work):
    replace("sales/a.csv", ",10", ",")
    assert wemrules_command("run", "1", *INPUTS, "--receipt", "new.json").exit_code == 2
    assert not Path("new.json").exists()


@pytest.mark.slow
def test_receipts_from_python(tmp_path):
    facts, rules = BOUNDARIES / "facts", wemrules.Rules(rules_at="2011-10-01", known_at="2011-06-16")
    found, receipt = with_receipt(
        ledger, "DIP", facts, rules=rules, start=dt.date(2011, 7, 1), by=("clause",)
    )
    assert found.total == wemrules.run("DIP", facts, rules=rules, start="2011-07-01").total
    assert verify(receipt).same
    assert verify(json.loads(json.dumps(receipt.to_dict(tmp_path))), folder=tmp_path).same
    assert verify(with_receipt(diff, "DIP", facts, before="2011-06-30", after="2011-07-01")[1].to_dict()).same
    with pytest.raises(wemrules.WemrulesError, match="folder or file"):
        with_receipt(wemrules.run, "DIP", {"facilities": table("facility A")})
    with pytest.raises(wemrules.WemrulesError, match="gives no receipt"):
        with_receipt(wemrules.write_example, tmp_path)


@pytest.mark.slow
def test_receipts_for_the_other_questions(work):
    rules = wemrules.Rules("book")
    of_draft = with_receipt(preview, "draft.yaml", "facts", rules=rules, amounts=["1"])[1]
    without_facts = with_receipt(preview, "RC_2010_11")[1]
    of_comply = with_receipt(wemrules.comply, BOUNDARIES / "facts", "7.7.3")[1]
    assert all(verify(receipt.to_dict()).same for receipt in (of_draft, without_facts, of_comply))
    replace("draft.yaml", "3 $", "4 $")
    assert [change.part for change in verify(of_draft).changes] == ["amendment", "result"]


def test_facts_read_before_their_files_changed_are_read_again(work):
    facts, rules = wemrules.Facts("facts"), wemrules.Rules("book")
    assert wemrules.run("1", facts, rules=rules).total == 32
    replace("sales/a.csv", ",10", ",11")
    result, receipt = with_receipt(wemrules.run, "1", facts, rules=rules)
    assert result.total == 34 and verify(receipt).same


@pytest.mark.parametrize("name", ["run", "explain", "ledger", "reconcile"])
def test_a_stored_receipt_of_format_1_still_verifies(name):
    """Never make these again: receipts like them are in other people's files."""
    assert changes(STORED / f"{name}.json") == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "question",
    [
        ["diff", "1", *INPUTS],
        ["preview", "draft.yaml", *INPUTS[:4]],
        ["comply", "--facts", BOUNDARIES / "facts"],
    ],
    ids=lambda question: question[0],
)
def test_the_other_commands_write_receipts(work, question):
    assert wemrules_command(*question, "--receipt", "other.json").exit_code == 0
    assert json.loads(Path("other.json").read_text())["command"] == question[0]
    assert wemrules_command("verify", "other.json").exit_code == 0
