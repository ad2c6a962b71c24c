import pytest
import wemrules
from support import BOUNDARIES, amendment_yaml, shop_rulebook, wemrules_command

HEAD = "a(s: Shop, d: Day): $ = "


def complaint(folder, formulas):
    with pytest.raises(wemrules.WemrulesError) as caught:
        wemrules.needs("1", rules=wemrules.Rules(shop_rulebook(folder, formulas)))
    return str(caught.value)


@pytest.mark.parametrize(
    ("formula", "message", "hint"),
    [
        (HEAD + "weight(s, d) + bonus(s, d)", "cannot add $ to kg", "factor in"),
        (HEAD + "weight(s, d)", "declared as $, but its formula gives kg", "$/kg"),
        (HEAD + "bonus(s, d) + 5", "cannot add number to $", "5 $"),
        (HEAD + "bonsu(s, d)", "unknown name bonsu", "did you mean bonus?"),
        (HEAD + "min(bonus(s, d), 1 $)", "unknown name min", "least of"),
        (HEAD + "bonus(d, s)", "value 1 of bonus must be Shop", ""),
        (HEAD + "bonus(s)", "bonus takes 2 values, but is given 1", "bonus(Shop, Day)"),
        (HEAD + "if size(s, d) is smal then 1 $ else 0", "smal is not a Size", "did you mean small?"),
        (HEAD + "if size(s, d) = small then 1 $ else 0", "did not expect `=`", "compare with `is`"),
        (HEAD + "if sold(s, d) then 1 $ else 1 kg", "`then` gives $, but `else` gives kg", ""),
        (HEAD + "if sold(s, d) then 1 els 0", "did not expect `els`", "did you mean else?"),
        (HEAD + "if weight(s, d) then 1 $ else 0", "a condition must be yes/no", ""),
        (HEAD + "1 $ + if sold(s, d) then 1 $ else 0", "did not expect `if`", "brackets"),
        (HEAD + "(1 $ +", "ends too soon", "expected a value"),
        (HEAD + "1 kgs", "unknown unit kgs", "did you mean kg?"),
        (HEAD + "1 $ / 0", "always divides by zero", ""),
        (HEAD + "sum of 1 $ for e in Day", "say which periods", "e in Day of m"),
        (HEAD + "sum of 1 $ for s in Shop", "s is already in use", ""),
        (HEAD + "1 $ + supplied", "stands for a whole amount", ""),
        (HEAD + "a(s, d) + 1 $", "a depends on itself", "before m in the same"),
        (HEAD + "a(s, Day of (1 day after date of d))", "a depends on itself", ""),
        (HEAD + "(" * 50 + "-" * 150 + "1 $" + ")" * 50, "nested at most 100 deep", ""),
        ("a(s: Shops): $ = 0", "Shops is not an entity or a period", "did you mean Shop?"),
        ("a(d: Day, m: Month): $ = 0", "at most one period", ""),
        ("a: date = 2021-02-30", "2021-02-30 is not a date", ""),
        ("weight: $ = 0", "already the name of a fact", ""),
        ("a = 3", "did not expect `=`", "a definition reads like"),
    ],
)
def test_a_fault_is_named_with_a_hint(tmp_path, formula, message, hint):
    text = complaint(tmp_path, {"1": formula})
    assert message in text
    assert hint in text
    assert "rules.yaml:7:" in text
    assert "clause 1" in text


def test_every_fault_is_reported_in_one_go(tmp_path):
    text = complaint(
        tmp_path, {"1": HEAD + "bonsu(s, d) + wieght(s, d)", "2": "b: $ = (", "3": "c: $ = 1 kg"}
    )
    assert text.count("error:") == 4


def test_a_name_defined_twice_is_refused(tmp_path):
    assert "a is defined twice" in complaint(tmp_path, {"1": "a: $ = 0", "2": "a: $ = 1 $"})


def test_a_long_chain_of_definitions_is_refused(tmp_path):
    chain = {str(n): f"a{n}: $ = a{n + 1}" for n in range(1, 70)} | {"70": "a70: $ = 0"}
    assert "chain of more than 60" in complaint(tmp_path, chain)


def test_a_unit_error_underlines_both_sides(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    head = "curtailment_quantity(f: Facility, t: Interval): MWh ="
    formula = head + "\n  relevant_demand_mw(f, t) - consumption(f, t)"
    (tmp_path / "cap.yaml").write_text(amendment_yaml("DRAFT_CAP", {"6.17.6(d)(i)": formula}))
    result = wemrules_command("run", "DIP", "--facts", BOUNDARIES / "facts", "--draft", "cap.yaml")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.splitlines() == [
        "error: cannot subtract MWh from MW",
        "  cap.yaml:10:9  clause 6.17.6(d)(i), as replaced by DRAFT_CAP",
        "    relevant_demand_mw(f, t) - consumption(f, t)",
        "    ────────── MW ──────────   ────── MWh ──────",
        "  hint: multiply the MW figure by 0.5 h",
    ]
