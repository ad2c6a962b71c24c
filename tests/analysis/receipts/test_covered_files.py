"""A receipt covers every file that was read, and the file that was written."""

import json
from pathlib import Path

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, wemrules_command, write_files

INPUTS = ["--rulebook", "book", "--facts", "facts"]
SALES = "shop,day,weight\nA,2020-01-0{},10\n"


@pytest.fixture(autouse=True)
def work(tmp_path, monkeypatch):
    shop_rulebook(
        tmp_path / "book", {"1": "pay(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * 2 $/kg"}
    )
    files = {
        "facts/shops.csv": "shop,owner\nA,ANN\n",
        "facts/sales.csv": SALES.format(1),
        "s.csv": "shop,value\nA,20\n",
    }
    monkeypatch.chdir(write_files(tmp_path, files))


def record(*command):
    result = wemrules_command(*command, "--receipt", "r.json")
    assert result.exit_code == 0, result.output
    assert changes() == []


def changes():
    return [(each.part, each.name, each.change) for each in wemrules.verify("r.json").changes]


def append(name, text="\n"):
    with open(name, "a") as file:
        file.write(text)


def test_a_statements_settings_are_covered():
    record("reconcile", "1", *INPUTS, "--statement", "s.csv")
    append("s.sources.yaml", "statement: {totals_row: no}\n")
    assert changes() == [("statement", "s.sources.yaml", "added")]
    record("reconcile", "1", *INPUTS, "--statement", "s.csv")
    append("s.sources.yaml")
    assert changes() == [("statement", "s.sources.yaml", "changed")]
    refused = wemrules_command(
        "reconcile", "1", *INPUTS, "--statement", "s.csv", "--receipt", "s.sources.yaml"
    )
    assert refused.exit_code == 2 and "one of the inputs" in refused.stderr


def test_a_receipt_of_format_1_is_not_held_to_files_that_it_never_covered():
    record("reconcile", "1", *INPUTS, "--statement", "s.csv")
    stored = json.loads(Path("r.json").read_text()) | {"format": 1}
    del stored["outputs"]
    Path("r.json").write_text(json.dumps(stored))
    append("s.sources.yaml", "statement: {totals_row: no}\n")
    assert changes() == []
    assert wemrules.verify("r.json").receipt.to_dict() == stored


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "out"), [("ledger", "l.csv"), ("report", "p.html"), ("report", "p.xlsx")]
)
def test_what_was_written_is_covered(command, out):
    record(command, "1", *INPUTS, "--out", out)
    append(out)
    assert changes() == [("output", out, "changed")]
    result = wemrules_command("verify", "r.json")
    assert result.exit_code == 1 and f"{out} has changed since it was written" in result.stdout
    Path(out).unlink()
    assert changes() == [("output", out, "missing")]


def test_an_output_that_was_refused_is_not_recorded_as_written():
    result = wemrules_command("ledger", "1", *INPUTS, "--out", "facts/sales.csv", "--receipt", "r.json")
    assert result.exit_code == 2 and json.loads(Path("r.json").read_text())["outputs"] == {}


def test_two_files_of_one_name_are_both_covered():
    Path("facts/sales.csv").unlink()
    files = {f"facts/{n}/sales.csv": SALES.format(n) for n in (1, 2)}
    write_files(Path(), files | {"facts/sources.yaml": "sales: {files: ['*/sales.csv']}\n"})
    record("run", "1", "--rulebook", "book", "--facts", "facts/sources.yaml")
    append("facts/1/sales.csv")
    assert changes() == [("facts", "1/sales.csv", "changed")]


def test_a_table_that_only_a_previewed_draft_declares_is_covered():
    draft = amendment_yaml("D", {"1": "pay(s: Shop, d: Day): $ where sold(s, d) = grant(s)"})
    draft += "tables:\n  grants:\n    keys: {shop: Shop}\n    columns: {grant: $}\n"
    write_files(Path(), {"d.yaml": draft, "facts/grants.csv": "shop,grant\nA,7\n"})
    record("preview", "d.yaml", *INPUTS, "--no-solver")
    append("facts/grants.csv")
    assert changes() == [("facts", "grants.csv", "changed")]


def test_each_option_of_a_preview_is_covered_in_its_place():
    def draft(name, price):
        return amendment_yaml(
            name, {"1": f"pay(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * {price} $/kg"}
        )

    write_files(Path(), {"a.yaml": draft("A", 3), "b.yaml": draft("B", 4), "c.yaml": draft("C", 5)})
    record("preview", "a.yaml", "B", "c.yaml", *INPUTS, "--draft", "b.yaml")
    Path("c.yaml").write_text(draft("C", 6))
    assert changes() == [("draft 2", "c.yaml", "changed"), ("result", "", "changed")]


def test_two_files_of_corrections_with_one_name_are_both_covered():
    write_files(Path(), {f"{folder}/copy.yaml": "format: 1\nsource: a copy\n" for folder in "ab"})
    record("run", "1", *INPUTS, "--corrections", "a/copy.yaml", "--corrections", "b/copy.yaml")
    append("a/copy.yaml")
    assert changes() == [("rules", "corrections copy.yaml", "changed")]


@pytest.mark.slow
def test_the_notices_that_are_quoted_are_covered():
    notice = "IMO AMENDING RULES SYN_2012_01 MADE ON 1 February 2012\n\n6.17.6. The payment is the sum.\n"
    facts = {"f/facilities.csv": "facility,participant,class,loss_factor\nG,A,scheduled_generator,1\n"}
    facts["f/meter.csv"] = "facility,trading_interval,metered_mwh\nG,2011-08-01 08:00,5\n"
    write_files(Path(), {"notices/one.md": notice, **facts})
    record("explain", "9.3.4", "--facts", "f", "--interval", "2011-08-01 08:00", "--notices", "notices")
    append("notices/one.md")
    assert changes() == [("notices", "one.md", "changed")]
