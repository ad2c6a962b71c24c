import csv
import datetime as dt
import io
import pickle
import subprocess
import sys
import typing
from decimal import Decimal
from fractions import Fraction

import attrs
import polars as pl
import pytest
import wemrules
from support import ROOT, amendment_yaml, shop_rulebook, wemrules_command, write_files

PAY = "pay(s: Shop, d: Day): $ = weight(s, d) * rate(s, d) / 3"
DOUBLE = "pay(s: Shop, d: Day): $ = weight(s, d) * rate(s, d) * 2 / 3"
FACTS = {
    "facts/shops.csv": "shop,owner,rate\nA,ANN,2\nB,BOB,2\n",
    "facts/sales.csv": "shop,day,weight\nA,2020-01-01,10\nB,2020-01-01,3\n",
}


@pytest.fixture
def rules(tmp_path, monkeypatch):
    shop_rulebook(tmp_path / "book", {"1": PAY, "2": "big(s: Shop, d: Day): yes/no = pay(s, d) > 10 $"})
    monkeypatch.chdir(write_files(tmp_path, FACTS | {"draft.yaml": amendment_yaml("D", {"1": DOUBLE})}))
    return wemrules.Rules("book")


def classes_in(annotation):
    yield from [annotation] * (isinstance(annotation, type) and not typing.get_args(annotation))
    for inner in filter(None, [typing.get_origin(annotation), *typing.get_args(annotation)]):
        yield from classes_in(inner)


def test_every_type_that_is_returned_is_exported():
    exported = [getattr(wemrules, name) for name in wemrules.__all__]
    annotations = []
    for each in exported:
        if not isinstance(each, type):
            annotations.append(typing.get_type_hints(each)["return"])
        elif attrs.has(each):
            annotations += [hint for name, hint in typing.get_type_hints(each).items() if name[0] != "_"]
    ours = {kind for each in annotations for kind in classes_in(each) if "wemrules" in kind.__module__}
    assert wemrules.Diagnostic in ours and ours - set(exported) == set()


def test_importing_the_package_loads_none_of_its_modules():
    code = "import sys, wemrules; print([m for m in sys.modules if m.startswith(('wemrules.', 'polars'))])"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "[]"


def test_a_diff_is_a_frame_of_decimals_with_exact_text(rules):
    frame = wemrules.diff("1", "facts", rules=rules.with_drafts("draft.yaml"), by="shop").to_frame()
    assert frame.columns == [
        "shop",
        "before",
        "after",
        "value",
        "exact",
        "note",
        "before_exact",
        "after_exact",
    ]
    assert frame.rows() == [
        ("A", Decimal("6.67"), Decimal("13.33"), Decimal("6.67"), "20/3", "", "20/3", "40/3"),
        ("B", Decimal(2), Decimal(4), Decimal(2), "2", "", "2", "4"),
    ]


def test_a_diff_of_what_is_not_a_number_has_no_change(rules):
    frame = wemrules.diff("2", "facts", rules=rules.with_drafts("draft.yaml")).to_frame()
    assert frame.select("shop", "before", "after", "value").rows() == [
        ("A", "no", "yes", None),
        ("B", "no", "no", None),
    ]


def test_a_preview_is_a_frame_of_its_effects_or_of_what_it_affects(rules):
    worked = wemrules.preview("draft.yaml", "facts", rules=rules, by="shop").to_frame()
    assert worked.select("amount", "shop", "value").rows() == [
        ("pay", "A", Decimal("6.67")),
        ("pay", "B", Decimal(2)),
    ]
    affected = wemrules.preview("draft.yaml", rules=rules).to_frame()
    assert affected.select("amount", "how").rows() == [("pay", "changed"), ("big", "downstream")]


def test_an_effect_that_is_not_worked_out_keeps_its_row(rules):
    no_rates = {"shops": [{"shop": shop, "owner": "ANN"} for shop in "AB"], "sales": "facts/sales.csv"}
    ((amount, value, note),) = (
        wemrules.preview("draft.yaml", no_rates, rules=rules)
        .to_frame()
        .select("amount", "value", "note")
        .rows()
    )
    assert (amount, value) == ("pay", None) and note.startswith("not worked out: ")


@pytest.mark.parametrize(
    "function, command", [("provisions", "rules"), ("needs", "needs"), ("history", "history")]
)
def test_a_listing_is_still_a_list_and_its_frame_agrees_with_the_csv(rules, function, command):
    found = getattr(wemrules, function)("1", rules=rules.with_drafts("draft.yaml"))
    assert isinstance(found, list) and found == [*found] and repr(found) == repr([*found])
    assert pickle.loads(pickle.dumps(found)).to_frame().equals(found.to_frame())
    shown = wemrules_command(command, "1", "--rulebook", "book", "--draft", "draft.yaml", "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(shown.stdout)))
    assert rows and found.to_frame().select(*rows[0]).to_dicts() == rows


def test_an_explanation_has_a_row_for_each_step(rules):
    frame = wemrules.explain("1", "facts", rules=rules, only={"shop": "A"}).to_frame()
    assert frame.select("depth", "name", "exact").rows() == [
        (0, "pay", "20/3"),
        (1, "weight", "10"),
        (1, "rate", "2"),
    ]


def test_results_with_no_rows_still_have_their_columns(rules):
    _, receipt = wemrules.with_receipt(wemrules.run, "1", "facts", rules=rules)
    assert wemrules.verify(receipt).to_frame().schema == dict.fromkeys(
        ["part", "name", "change", "detail"], pl.String
    )
    assert wemrules.run_examples(rules=rules).to_frame().schema["holds"] == pl.Boolean
    assert wemrules.check(rules=rules, solver=False).to_frame().select("kind", "places").rows() == []


def test_probes_and_claims_have_a_row_for_each_answer(rules):
    (found,) = wemrules.probe("1", rules=rules.with_drafts("draft.yaml"))
    assert found.to_frame().select("clauses", "amendments", "answer").rows() == [("1", "D", "can")]
    claim = wemrules.probe_claim("pay(s, d) is pay(s, d)", rules=rules)
    assert claim.to_frame()["answer"].to_list() == ["holds"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments, command, total",
    [
        ({"start": dt.date(2020, 1, 1)}, "ledger", Fraction(26, 3)),
        ({"only": {"shop": "B", "day": dt.date(2020, 1, 1)}}, "ledger", 2),
        ({"before": dt.date(2019, 1, 1), "after": dt.date(2020, 1, 1)}, "diff", 0),
    ],
)
@pytest.mark.parametrize("out", ["r.html", "r.xlsx"])
def test_a_report_is_written_with_a_receipt_that_verifies(rules, arguments, command, total, out):
    written = wemrules.report("1", wemrules.Facts("facts"), out=out, rules=rules, **arguments)
    assert written.path.read_bytes().lower().startswith(b"pk" if out == "r.xlsx" else b"<!doctype")
    assert (written.receipt.command, Fraction(written.receipt.result["exact"])) == (command, total)
    assert wemrules.verify(written.receipt).same


def test_a_report_of_a_draft_needs_no_facts(rules, tmp_path):
    written = wemrules.report(preview=tmp_path / "draft.yaml", out="r.html", rules=rules)
    assert written.receipt.command == "preview" and "pay" in written.path.read_text()


@pytest.mark.parametrize(
    "arguments, words",
    [
        ({"amount": "1"}, "give `amount` and `facts`, or `preview`"),
        (
            {"preview": "draft.yaml", "after": "2020-01-01"},
            "`preview` chooses the rules, so it takes no `after`",
        ),
        ({"amount": "1", "facts": {"shops": []}}, "needs the facts to be in a folder or file"),
        ({"preview": wemrules.Draft("")}, "needs each draft to be in a file"),
    ],
)
def test_a_report_that_cannot_be_made_writes_nothing(rules, tmp_path, arguments, words):
    with pytest.raises(wemrules.WemrulesError, match=words):
        wemrules.report(out="r.html", rules=rules, **arguments)
    assert not (tmp_path / "r.html").exists()
