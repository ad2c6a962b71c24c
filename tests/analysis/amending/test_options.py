import json

import pytest
import wemrules
from support import amendment_yaml, csv_rows, wemrules_command, write_files
from wemrules import Draft, preview_options

PRICE = "price(s: Shop, d: Day): $/kg = "
LEVY = {"1(a)(ii)": PRICE + "3 $/kg + levy\n\nlevy: $/kg = 1 $/kg"}
# After the tare, ANN sells 130 kg in two sales and BOB 1 kg in one, at $3 and a tip of $1 a sale.
FILES = {
    "facts/shops.csv": "shop,owner\nA,ANN\nB,BOB\n",
    "facts/sales.csv": "shop,day,weight\nA,2020-04-10,100\nA,2020-04-20,40\nB,2020-04-10,6\n",
    "a.yaml": amendment_yaml("A", LEVY, commences="2020-02-15"),
    "b.yaml": amendment_yaml(
        "B", {"1(b)": "tip(s: Shop, d: Day): $ where sold(s, d) = 5 $"}, commences="2020-06-01"
    ),
}


@pytest.fixture
def arguments(shop, tmp_path, monkeypatch):
    monkeypatch.chdir(write_files(tmp_path, FILES))
    return "--rulebook", shop, "--facts", "facts"


def changes(found):
    return {each.label: {row.keys[0]: row.change for row in each.diff("bill").rows} for each in found.options}


def test_drafts_are_alternatives_against_one_baseline(arguments):
    rows = csv_rows("preview", "a.yaml", "b.yaml", *arguments)
    assert list(rows[0])[-1] == "option"
    assert [(row["option"], row["owner"], row["before"], row["exact"]) for row in rows] == [
        ("A", "ANN", "392.00", "130"),
        ("A", "BOB", "4.00", "1"),
        ("B", "ANN", "392.00", "8"),
        ("B", "BOB", "4.00", "4"),
    ]


def test_a_figure_of_a_draft_is_varied(arguments):
    rows = csv_rows("preview", "a.yaml", "--vary", "levy=0.5,-1,2 $/kg", *arguments)
    assert {row["option"]: row["exact"] for row in rows if row["owner"] == "ANN"} == {
        "levy=0.5": "65",
        "levy=-1": "-130",
        "levy=2 $/kg": "260",
    }


def test_a_figure_of_the_rules_is_varied_with_a_draft_or_without(shop, sales):
    write_files(
        shop, {"amendments/a.yaml": amendment_yaml("A", LEVY, made="2020-01-01", commences="2020-02-15")}
    )
    rules = wemrules.Rules(shop)
    assert changes(preview_options(facts=sales, vary={"levy": [1, 3]}, rules=rules)) == {
        "levy=1": {"ANN": 0, "BOB": 0},
        "levy=3": {"ANN": 260, "BOB": 2},
    }
    found = preview_options(Draft(FILES["b.yaml"]), sales, vary={"levy": ["3"]}, rules=rules)
    assert changes(found) == {"levy=3": {"ANN": 268, "BOB": 6}}
    assert found.to_frame()["option"].to_list() == ["levy=3"] * 2


def test_options_may_share_an_id_and_a_clause(shop, sales):
    drafts = [Draft(amendment_yaml("D", {"1(a)(ii)": f"{PRICE}{n} $/kg"}), f"{n}.yaml") for n in (4, 5)]
    assert changes(preview_options(drafts, sales, rules=wemrules.Rules(shop))) == {
        "D (4.yaml)": {"ANN": 130, "BOB": 1},
        "D (5.yaml)": {"ANN": 260, "BOB": 2},
    }


def test_options_that_are_in_the_rules_are_kept_out_of_the_baseline(shop, sales):
    rules = wemrules.Rules(shop, drafts=[Draft(FILES["a.yaml"]), Draft(FILES["b.yaml"])])
    found = preview_options(["A", "B"], sales, rules=rules)
    assert [each.diff("bill").total.before for each in found.options] == [396, 396]


@pytest.mark.slow
def test_the_table_has_a_column_for_each_option(arguments):
    shown = wemrules_command("preview", "a.yaml", "b.yaml", *arguments).stdout
    assert ["ANN", "392.00", "+130.00", "+8.00"] in [line.split() for line in shown.splitlines()]
    done = wemrules_command("preview", "a.yaml", "b.yaml", *arguments, "--format", "json")
    document = json.loads(done.stdout, parse_int=pytest.fail, parse_float=pytest.fail)
    assert [each["option"] for each in document["options"]] == ["A", "B"]


@pytest.mark.slow
def test_a_report_draws_each_option_and_can_be_verified(arguments, tmp_path):
    asked = "--preview", "a.yaml", "--vary", "levy=1,2", "--out", "options.html", "--receipt", "receipt.json"
    assert wemrules_command("report", *asked, *arguments).exit_code == 0
    chart = (tmp_path / "options.html").read_text().partition("The change under each option")[2]
    assert chart.partition("</table>")[0].count("<svg") == 4
    assert wemrules_command("verify", "receipt.json").exit_code == 0


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (("a.yaml", "--vary", "levi=1,2"), "did you mean levy?"),
        (("a.yaml", "--vary", "price=1,2"), "has parameters"),
        (("a.yaml", "--vary", "levy=1,000"), "1000, not 1,000"),
        (("a.yaml", "--vary", "levy=1,,2"), "the value ''"),
        (("a.yaml", "--vary", "levy=1 kg"), "$/kg"),
        (("a.yaml", "--vary", "levy"), "a name and its values"),
        (("a.yaml", "a.yaml"), "given twice"),
        ((), "name a draft"),
    ],
)
def test_bad_input(arguments, given, message):
    done = wemrules_command("preview", *given, *arguments)
    assert (done.exit_code, done.stdout) == (2, "") and message in done.stderr
