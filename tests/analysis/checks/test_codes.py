"""Every warning has a documented code, by which it can be acknowledged."""

import json
import re
import shutil
import subprocess
import sys
from collections import Counter

import pytest
import wemrules
from support import ROOT, shop_rulebook, wemrules_command, write_files
from wemrules.analysis.account.reach import AmountReach
from wemrules.runtime.warning_codes import check_files, listed_warnings, warning_codes

SOURCE = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "interpreter").rglob("*.py"))
PAY = "pay(s: Shop, d: Day): $ where is_open(s, d) and sold(s, d) = weight(s, d) * rate(s, d)"
# The shop opens on 10 March, so only the second sale counts: 5 kg at 2 $/kg.
FACTS = {
    "facts/shops.csv": "shop,from,owner,rate\nA,2020-03-10,X,2\n",
    "facts/sales.csv": "shop,day,weight\nA,2020-03-01,7\nA,2020-03-12,5\n",
}


@pytest.fixture
def shop(tmp_path):
    return write_files(shop_rulebook(tmp_path, {"1": PAY}), FACTS)


def run(shop, **options):
    return wemrules.run("pay", shop / "facts", rules=wemrules.Rules(rulebook=shop), **options)


def test_each_code_is_documented_once_and_given_somewhere():
    documented = Counter([*check_files(), *(code for codes in listed_warnings().values() for code in codes)])
    assert [code for code, count in documented.items() if count > 1] == []
    assert [code for code in documented if f'"{code}"' not in SOURCE] == []


def test_each_warning_that_is_given_is_documented():
    given = re.findall(r'warning\((?:(?!\n\n|Diagnostic\().)*?code="([\w-]+)"', SOURCE, re.DOTALL)
    assert len(given) > 50
    assert set(given) - set(warning_codes()) == set()


def test_a_warning_comes_with_its_code_and_what_it_is_about(shop):
    result = run(shop)
    (found,) = result.diagnostics
    assert (result.total, found.code, found.table, found.names) == (10, "rows-out-of-force", "sales", ("A",))
    assert result.warnings == (found.text,)
    shown = wemrules_command("run", "pay", "--rulebook", shop, "--facts", shop / "facts", "--format", "json")
    (record,) = json.loads(shown.stdout)["diagnostics"]
    assert (record["code"], record["about"]) == ("rows-out-of-force", {"table": "sales", "names": ["A"]})


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ("sales: {acknowledge: [rows-out-of-force]}", ""),
        ("sales: {acknowledge: {rows-out-of-force: A trial sale.}}", "A trial sale."),
        ("all tables: {acknowledge: {rows-out-of-force: A trial sale.}}", "A trial sale."),
    ],
)
def test_an_acknowledged_warning_keeps_its_record(shop, settings, reason):
    result = run(write_files(shop, {"facts/sources.yaml": settings}))
    assert (result.total, result.warnings) == (10, ())
    assert [(each.acknowledged_by, each.reason) for each in result.diagnostics] == [("sources.yaml", reason)]


def test_an_acknowledgement_under_one_table_says_nothing_of_another(shop):
    result = run(write_files(shop, {"facts/sources.yaml": "shops: {acknowledge: [rows-out-of-force]}"}))
    assert len(result.warnings) == 1


def test_a_warning_about_the_question_is_acknowledged_under_all_tables(shop):
    days = {"start": "2020-03-10", "end": "2020-05-31"}
    assert [each.code for each in run(shop, **days).diagnostics] == ["days-without-facts"]
    write_files(shop, {"facts/sources.yaml": "all tables: {acknowledge: {days-without-facts: It closed.}}"})
    assert run(shop, **days).warnings == ()


@pytest.mark.slow
def test_a_preview_audits_the_inputs_of_each_side_that_it_shows_once(example_facts, monkeypatch):
    audited, begin = [], AmountReach.__init__
    monkeypatch.setattr(
        AmountReach, "__init__", lambda self, scope: audited.append(scope) or begin(self, scope)
    )
    shown = [each for each in wemrules.preview("RC_2010_11", example_facts).effects if each.diff]
    assert len(set(audited)) == len(audited) <= 2 * len(shown)


@pytest.mark.slow
def test_a_new_warning_takes_one_file_as_the_guide_shows(shop, tmp_path):
    guide = (ROOT / "CONTRIBUTING.md").read_text(encoding="utf-8")
    path, code = re.search(r'```python title="(.+?)"\n(.*?)```', guide, re.DOTALL).groups()
    shutil.copytree(ROOT / "interpreter", tmp_path / "copy" / "interpreter")
    write_files(tmp_path / "copy", {path: code, "cli.py": (ROOT / "cli.py").read_text()})
    write_files(shop, {"facts/sales.csv": "shop,day,weight\nA,2020-03-12,5\n"})
    command = [sys.executable, tmp_path / "copy" / "cli.py", "run", "pay", "--strict"]
    command += ["--rulebook", shop, "--facts", shop / "facts"]
    warned = subprocess.run(command, capture_output=True, text=True)
    assert (warned.returncode, "sales.csv has only one row" in warned.stderr) == (1, True)
    assert (
        subprocess.run([*command, "--acknowledge", "lone-row=A test."], capture_output=True).returncode == 0
    )
