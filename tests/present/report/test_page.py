"""Reports as pages, and what the command guards. tests/market_stall.py works out the figures."""

import html
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from market_stall import MARKUP
from support import amendment_yaml, page_words, wemrules_command, write_files

INPUTS = "--rulebook", "rules", "--facts", "facts"
DIFF = "1", "--before", "2020-01-01", "--after", "2020-02-01"
CUT = amendment_yaml("CUT", {"3": "price(d: Day): $/kg = 1 $/kg"})


def words(path):
    return page_words(path.read_text(encoding="utf-8").partition("</style>")[2])


def receipt_in(path):
    return html.unescape(re.search(r'id="receipt-json">(.*?)</pre>', path.read_text("utf-8"), re.DOTALL)[1])


def test_an_amount(report):
    shown = words(report("r.html", "1"))
    assert "Total $58.00 Resting on reconstructed wording $33.00" in shown
    assert f"ANNA 50.00 5.00 55.00 {MARKUP} 3.00 – 3.00" in shown
    assert "RISE at 2020-02-01 00:00" in shown and "2020-01-31 20.00 2020-02-01 38.00" in shown
    assert "= 10 kg * $3/kg" in shown and "Assumed: The <b>digit</b> is lost." in shown
    assert "Left out" not in shown and "synthetic" not in shown


def test_a_diff(report):
    shown = words(report("r.html", *DIFF))
    assert "Before $47.00 After $68.00 Change +$21.00" in shown and "RISE +21.00 68.00" in shown
    assert "They part at price ($2/kg → $3/kg)" in shown


def test_a_preview_with_facts_and_without(report, stall):
    write_files(stall, {"cut.yaml": CUT})
    page = report("r.html", "--preview", stall / "cut.yaml")
    assert "ANNA 65.00 25.00 -40.00" in words(page) and "<del>3</del> <ins>1</ins>" in page.read_text("utf-8")
    assert (
        wemrules_command("report", "--preview", "RISE", "--rulebook", "rules", "--out", page).exit_code == 0
    )
    assert "Effect" not in words(page) and "<del>2</del> <ins>3</ins>" in page.read_text("utf-8")


def test_the_shared_options_apply_and_are_stated(report):
    shown = words(report("r.html", "1", "--owner", "ANNA", "--from", "2020-02-01", "--without", "RISE"))
    assert "Value $25.00" in shown
    assert "without RISE" in shown and "Only owner ANNA" in shown and "from 2020-02-01" in shown


def test_values_that_do_not_add_up_have_no_total(report):
    shown = words(report("r.html", "price", "--from", "2020-01-31", "--to", "2020-02-01"))
    assert "2020-01-31 2 2020-02-01 3" in shown and "Total" not in shown


@pytest.mark.slow
def test_the_example_is_called_synthetic(example_facts, tmp_path):
    arguments = "6.17.6", "--facts", example_facts, "--day", "2011-10-01", "--out", tmp_path / "r.html"
    assert wemrules_command("report", *arguments).exit_code == 0
    assert "synthetic No name or figure in them is real" in words(tmp_path / "r.html")


@pytest.mark.slow
@pytest.mark.parametrize("arguments", [("1",), DIFF, ("--preview", "cut.yaml"), ("1", "--draft", "cut.yaml")])
def test_a_page_stands_alone_and_its_receipt_verifies(report, stall, arguments):
    write_files(stall, {"cut.yaml": CUT, "sent/note.txt": ""})
    arguments = [stall / each if each == "cut.yaml" else each for each in arguments]
    page = report("sent/r.html", *arguments, "--receipt", "sent/beside.json")
    text = page.read_text("utf-8")
    assert "<script" not in text and "<b>digit" not in text and stall.name not in text
    assert {address[:5] for address in re.findall(r'(?:href|src)="([^#].*?)"', text)} == {"data:"}
    assert not re.search(r"url\(|@import", text)
    beside = json.loads((stall / "sent/beside.json").read_text())
    assert list(beside["outputs"]) == ["r.html"]
    assert json.loads(receipt_in(page)) == beside | {"outputs": {}}
    (stall / "sent/saved.json").write_text(receipt_in(page))
    assert wemrules_command("verify", "sent/saved.json").exit_code == 0
    write_files(stall, {"facts/sales.csv": "shop,day,weight\nNORTH,2020-01-31,11\n"})
    assert wemrules_command("verify", "sent/saved.json").exit_code == 1


def test_a_receipt_never_spells_the_way_from_the_root(stall):
    import wemrules
    from wemrules.analysis.scope.arguments import Selection
    from wemrules.analysis.views.report import Brief, amount_report

    brief = Brief("facts", wemrules.Rules("rules"), {"rulebook": "rules"}, None, Selection())
    receipt, strays = amount_report("1", brief).receipt_for(Path(stall.anchor, "elsewhere"))
    assert receipt["paths"] == {"facts": "facts", "rulebook": "rules"} and strays == ["facts", "rules"]
    assert stall.name not in json.dumps(receipt)


def test_a_long_run_says_what_it_left_out(report, stall):
    shops = [f"S{number}" for number in range(700)]
    write_files(
        stall,
        {
            "facts/shops.csv": "shop,owner\n" + "".join(f"{shop},O{shop}\n" for shop in shops),
            "facts/sales.csv": "shop,day,weight\n" + "".join(f"{shop},2020-01-31,1\n" for shop in shops),
        },
    )
    shown = words(report("r.html", "1"))
    assert "200 of the ledger’s 700 lines" in shown and "derivations of 680 of the 700 values" in shown
    assert "in full; the derivations" in shown
    assert "400 smaller, left out 800.00 Total 1,400.00" in shown


def test_derivations_stop_at_the_size_limit(report, monkeypatch):
    monkeypatch.setattr("wemrules.present.layouts.report._MOST_STEPS", 1)
    assert "derivations of 3 of the 3 values" in words(report("r.html", "1"))


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("1", "--out", "r.pdf"), ".html or .xlsx"),
        (("1", "--out", "absent/r.html"), "no such folder"),
        (("1", "--out", "r.html", "--receipt", "r.html"), "both name"),
        (("1", "--out", "r.html", "--receipt", "facts/sales.csv"), "one of the inputs"),
        (("1", "--out", "r.html", "--owner", "ANA"), "did you mean ANNA?"),
        (("--out", "r.html"), "give AMOUNT"),
        (("1", "--out", "r.html", "--from-commencement"), "goes with --preview"),
        (("--preview", "RISE", "--after", "2020-02-01", "--out", "r.html"), "takes no --after"),
    ],
)
def test_a_refused_report_changes_no_file(stall, arguments, reason):
    write_files(stall, {"r.html": "earlier"})
    before = {path: path.read_bytes() for path in stall.rglob("*.*")}
    result = wemrules_command("report", *arguments, *INPUTS)
    assert result.exit_code == 2 and reason in result.stderr
    assert {path: path.read_bytes() for path in stall.rglob("*.*")} == before


@pytest.mark.slow
def test_it_needs_no_server(stall):
    script = "import sys; sys.modules.update(flask=None, waitress=None, werkzeug=None)\n"
    script += "from wemrules.commands import main; main()"
    subprocess.run([sys.executable, "-c", script, "report", "1", *INPUTS, "--out", "r.html"], check=True)
    assert "58.00" in words(stall / "r.html")
