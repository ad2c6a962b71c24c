"""Comparisons through a cap that carries forward, and of amendments that commence in stages."""

import pytest
import wemrules
from support import amendment_yaml, csv_rows, shop_rulebook, wemrules_command, write_files

FEE = "fee(s: Shop, m: Month): $ = "
CAPPED = {
    "1": "refund(s: Shop, m: Month): $ = least of (cap(s, m), fee(s, m))",
    "2": "cap(s: Shop, m: Month): $ = 150 $ - (sum of refund(s, k) for k in Month before m in the same Year)",
    "3": FEE + "100 $",
}


@pytest.fixture
def capped(tmp_path):
    """July pays 100 of the year's 150, which leaves 50 for August."""
    write_files(tmp_path, {"facts/shops.csv": "shop,owner\nA,ANN\n"})
    return ["--rulebook", shop_rulebook(tmp_path / "book", CAPPED), "--facts", tmp_path / "facts"]


def draft(folder, formulas, **dates):
    return write_files(folder, {"x.yaml": amendment_yaml("X", formulas, **dates)}) / "x.yaml"


def test_the_derivations_part_in_the_limb_that_binds(tmp_path, capped):
    # A fee of 80 leaves 70 for August. August's own fee falls too, but the cap binds on both sides.
    lower = draft(tmp_path, {"3": FEE + "80 $"})
    shown = wemrules_command("diff", "1", *capped, "--draft", lower, "--shop", "A", "--month", "2020-08")
    assert "The derivations part at refund(A, 2020-07)" in shown.stdout
    assert "cap: $50.00 → $70.00" in shown.stdout
    assert "fee(A, 2020-08), 3: $100.00 → $80.00, in a limb that does not bind" in shown.stdout


def test_a_cap_that_is_dropped_and_does_not_move_is_no_effect(tmp_path, capped):
    uncapped = draft(tmp_path, {"1": "refund(s: Shop, m: Month): $ = fee(s, m)"})
    rows = csv_rows("preview", uncapped, *capped, "--from", "2020-07-01", "--to", "2020-08-31")
    assert [(row["amount"], row["exact"]) for row in rows] == [("refund", "50")]


def test_an_amendment_in_stages_has_one_row(shop, sales):
    # On 146 kg in 3 sales: tips gain 3; PRICE gains 146; then 4 $/kg in place of 3 gains 146 more.
    staged = amendment_yaml(
        "STAGED",
        {
            "1(b)": "tip(s: Shop, d: Day): $ where sold(s, d) = 2 $",
            "1(a)(ii)": "price(s: Shop, d: Day): $/kg = 4 $/kg",
        },
        commences="2020-01-15",
    ).replace("  1(a)(ii):\n", "  1(a)(ii):\n    commences: 2020-02-15\n")
    rules = wemrules.Rules(shop, drafts=[wemrules.Draft(staged)])
    found = wemrules.diff("bill", sales, before="2020-01-01", after="2020-02-20", rules=rules, by="amendment")
    steps = [(*row.keys, row.before, row.after, row.change, row.note) for row in found.rows]
    assert steps == [("STAGED", 295, 590, 149, "in stages"), ("PRICE", 298, 444, 146, "")]


def test_the_effect_is_on_the_amount_and_not_on_its_cap(tmp_path, capped):
    # 60 and 60 in place of 100 and 50. The cap's own values would have risen by 40.
    lower = draft(tmp_path, {"3": FEE + "60 $"})
    rows = csv_rows("preview", lower, *capped, "--from", "2020-07-01", "--to", "2020-08-31")
    assert [(row["amount"], row["exact"]) for row in rows] == [("refund", "-30"), ("fee", "-80")]


def test_a_change_that_a_cap_lets_through_is_shown_once(tmp_path, capped):
    lower = draft(tmp_path, {"3": FEE + "60 $"})
    rows = csv_rows("preview", lower, *capped, "--from", "2020-07-01", "--to", "2020-07-31")
    assert [(row["amount"], row["exact"]) for row in rows] == [("refund", "-40")]


@pytest.mark.parametrize(
    ("whole", "shown"),
    [
        ("if 1 > 2 then a(s, m) + b(s, m) else 0 $", {"net": "0", "a": "5", "b": "5"}),
        ("a(s, m) - b(s, m)", {"net": "0"}),
        ("-(a(s, m) + b(s, m))", {"net": "-10"}),
    ],
)
def test_equal_changes_that_are_left_out_do_not_pass_for_cancelling(tmp_path, capped, whole, shown):
    a, b, net = (f"{name}(s: Shop, m: Month): $ = " for name in ("a", "b", "net"))
    book = shop_rulebook(tmp_path / "other", {"1": net + whole, "2": a + "1 $", "3": b + "1 $"})
    rise = draft(tmp_path, {"2": a + "6 $", "3": b + "6 $"})
    days = {"start": "2020-07-01", "end": "2020-07-31"}
    found = wemrules.preview(rise, capped[3], rules=wemrules.Rules(book), **days)
    assert {each.amount: str(each.diff.total.change) for each in found.effects} == shown


@pytest.mark.slow
@pytest.mark.parametrize(
    ("day", "at", "said"),
    [
        ("2020-07-01", None, "X's changes from 2020-08-01 00:00 apply to none of these facts"),
        ("2020-08-01", "2020-07-31", "X's changes from 2020-08-01 00:00 apply to none of these facts"),
        ("2020-09-01", None, "what X lets expire by 2020-09-01 00:00 applies to none of these facts"),
        ("2020-08-01", None, ""),
    ],
)
def test_a_stage_that_the_facts_never_meet_is_named(tmp_path, capped, day, at, said):
    stage = "    - {{action: replace, summary: S., evidence: legible, commences: {}, formula: '{}'}}\n"
    stages = stage.format("2020-07-01", FEE + "1 $") + stage.format("2020-08-01", FEE + "2 $")
    staged = wemrules.Draft(f"format: 1\nid: X\nexpires: 2020-09-01\nprovisions:\n  3:\n{stages}")
    rules = wemrules.Rules(capped[1], rules_at=at)
    found = wemrules.preview(staged, capped[3], rules=rules, amounts="fee", start=day, end=day)
    assert [text.split(", so")[0] for text in found.warnings if "none of these" in text] == [said] * bool(
        said
    )


def test_a_capped_amount_newly_needs_what_its_parts_do(tmp_path, capped):
    limited = draft(tmp_path, {"3": FEE + "limit(s, m)"})
    found = wemrules.preview(limited, rules=wemrules.Rules(capped[1]))
    assert "limit" in [need.column for need in found.new_facts]


def test_a_preview_of_several_amounts_folds_the_smaller_changes(tmp_path):
    # Each of 25 days gains 1 $ on one amount, and 2 $ on another.
    heads = {"1": "a(s: Shop, d: Day): $ = ", "2": "b(s: Shop, d: Day): $ = "}
    book = shop_rulebook(tmp_path / "book", {clause: head + "1 $" for clause, head in heads.items()})
    rise = draft(tmp_path, {"1": heads["1"] + "2 $", "2": heads["2"] + "3 $"})
    facts = write_files(tmp_path / "facts", {"shops.csv": "shop,owner\nA,ANN\n"})
    days = "--from", "2020-07-01", "--to", "2020-07-25", "--by", "day"
    shown = wemrules_command("preview", rise, "--rulebook", book, "--facts", facts, *days).stdout
    folded = [line.split()[2:] for line in shown.splitlines() if line.startswith("5 more")]
    assert folded == [["5.00", "15.00", "+10.00"], ["5.00", "10.00", "+5.00"]]
