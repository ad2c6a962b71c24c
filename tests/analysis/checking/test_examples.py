import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, wemrules_command, write_files

FEE = "fee(s: Shop, d: Day): $ = "
FORMULAS = {"1": FEE + "if size(s, d) is small then least of (weight(s, d) * 1 $/kg / 3, 50 $) else 0"}
EXAMPLES = """
examples:
  - name: A small shop
    facts:
      shops: |
        shop,owner,size
        A,ANN,small
      sales: |
        shop,day,weight
        A,2020-01-01 to 2020-01-02,100|
    expect:
      - {amount: fee, day: 2020-01-01, value: %s}
      - {amount: fee, day: 2020-01-02, %s}
"""


def rulebook(folder, value="100/3"):
    change = amendment_yaml("X", {"1": FEE + "1 $"}, made="2020-01-01", commences="2021-01-01")
    text = "format: 1" + EXAMPLES % (value, "error: facts are missing")
    return write_files(shop_rulebook(folder, FORMULAS, x=change), {"rulebook/examples/fee.yaml": text})


def test_unreached_versions_branches_and_limbs_are_listed(tmp_path):
    results = wemrules.run_examples(rules=wemrules.Rules(rulebook(tmp_path)))
    assert [trial.holds for trial in results.trials] == [True, True]
    gaps = {(gap.amendment, gap.kind, gap.text) for gap in results.unreached}
    assert gaps == {("base", "else", "0"), ("base", "limb", "50 $"), ("X", "formula", "fee")}
    assert (results.reached, results.targets) == (3, 6)


@pytest.mark.parametrize(
    ("value", "options", "status", "words"),
    [
        ("100/3", [], 0, "2 of 2 expectations held"),
        ("100/3", ["--strict"], 1, "No example reaches"),
        ("33.33", [], 1, "got       100/3"),
        ("33 dollars", [], 2, "is not an exact number"),
    ],
)
def test_exit_status(tmp_path, value, options, status, words):
    result = wemrules_command("test", "--rulebook", rulebook(tmp_path, value), *options)
    assert result.exit_code == status
    assert words in result.output


def test_only_a_drafts_own_examples_run_with_the_draft(tmp_path):
    write_files(tmp_path, {"d.yaml": amendment_yaml("D", {"1": FEE + "7 $"}) + EXAMPLES % (7, "value: 7")})
    results = wemrules.run_examples(rules=wemrules.Rules(rulebook(tmp_path), drafts=tmp_path / "d.yaml"))
    assert sorted(trial.got for trial in results.trials if trial.holds)[:3] == ["100/3", "7", "7"]
    assert not results.failures


def test_a_month_that_is_only_supplied_is_no_part_of_an_examples_total(tmp_path):
    bill = "bill(s: Shop, m: Month): $ = sum of weight(s, d) * 1 $/kg for d in Day of m where sold(s, d)"
    example = """
        format: 1
        examples:
          - name: February
            facts:
              shops: |
                shop,owner
                A,ANN
              sales: |
                shop,day,weight
                A,2020-02-01,30
              supplied: |
                clause,subject,period,value
                bill,A,2020-01,500
            expect:
              - {amount: bill, value: 30}
              - {amount: bill, from: 2020-01-01, value: 530}
        """
    write_files(shop_rulebook(tmp_path, {"1": bill}), {"rulebook/examples/bill.yaml": example})
    assert [trial.got for trial in wemrules.run_examples(rules=wemrules.Rules(tmp_path)).trials] == [
        "30",
        "530",
    ]
