"""A warning that is acknowledged does not fail --strict, and is never silent."""

import json
import zipfile

import pytest
from support import amendment_yaml, shop_rulebook, wemrules_command, write_files

FEE = "fee(s: Shop, d: Day): $ = "
MEANT = "--acknowledge", "draft-left-out=It came later"
LINE = "Acknowledged: draft-left-out (It came later)"


@pytest.fixture
def asked(tmp_path):
    """A command with one warning: its draft was made after --known-at."""
    book, draft = shop_rulebook(tmp_path / "shop", {"1": FEE + "1 $"}), tmp_path / "cut.yaml"
    draft.write_text(amendment_yaml("CUT", {"1": FEE + "2 $"}, made="2020-06-01", commences="2020-07-01"))
    return "rules", "1", "--rulebook", book, "--draft", draft, "--known-at", "2020-01-01"


def test_strict_ends_with_the_codes_and_how_to_acknowledge_them(asked):
    result = wemrules_command(*asked, "--strict")
    assert result.exit_code == 1 and result.stderr.startswith("warning: the draft CUT is left out")
    assert "--acknowledge 'draft-left-out=REASON'" in result.stderr.splitlines()[-1]
    assert "--acknowledge" not in wemrules_command(*asked).stderr


def test_a_table_ends_with_what_was_acknowledged(asked):
    result = wemrules_command(*asked, "--strict", *MEANT)
    assert (result.exit_code, result.stderr, result.stdout.splitlines()[-1]) == (0, "", LINE)
    assert wemrules_command(*asked, "--strict").exit_code == 1, "it lasts for one command"


@pytest.mark.parametrize("form", ["csv", "json"])
def test_data_is_unchanged_and_the_line_goes_to_standard_error(asked, form):
    result = wemrules_command(*asked, *MEANT, "--format", form)
    assert result.stdout == wemrules_command(*asked, "--format", form).stdout
    assert result.stderr == LINE + "\n"


def test_another_code_excuses_nothing(asked):
    result = wemrules_command(*asked, "--strict", "--acknowledge", "rows-overlap=Known")
    assert result.exit_code == 1 and "Acknowledged" not in result.output


@pytest.mark.parametrize(
    ("texts", "said"),
    [
        (["draft-left-ou=Why"], "did you mean draft-left-out?"),
        (["draft-left-out"], "gives no reason"),
        (["draft-left-out= "], "gives no reason"),
        (["draft-left-out=One", "draft-left-out=Two"], "two reasons"),
    ],
)
def test_a_faulty_acknowledgement_is_refused(asked, texts, said):
    result = wemrules_command(*asked, *(f"--acknowledge={text}" for text in texts))
    assert (result.exit_code, result.stdout) == (2, "") and said in result.stderr


@pytest.fixture
def settled(asked, tmp_path):
    """The same warning, from a result that is worked out."""
    facts = write_files(tmp_path / "facts", {"shops.csv": "shop,owner,size\nA,O,small\n"})
    return *asked[1:], "--facts", facts, "--from", "2020-01-01", "--to", "2020-01-01", *MEANT


@pytest.mark.parametrize("command", ["run", "ledger"])
def test_json_keeps_an_acknowledged_warning_among_its_diagnostics(settled, command):
    document = json.loads(wemrules_command(command, *settled, "--format", "json").stdout)
    assert document["warnings"] == []
    assert [(x["code"], x["reason"]) for x in document["diagnostics"]] == [
        ("draft-left-out", "It came later")
    ]


@pytest.mark.slow
def test_reports_list_what_was_acknowledged(settled, tmp_path):
    page, book = tmp_path / "out.html", tmp_path / "out.xlsx"
    for out in (page, book):
        assert wemrules_command("report", *settled, "--out", out, "--strict").exit_code == 0
    with zipfile.ZipFile(book) as parts:
        summary = parts.read("xl/worksheets/sheet1.xml").decode()
    for text in (page.read_text(encoding="utf-8"), summary):
        assert "Acknowledged warnings" in text and "It came later" in text
