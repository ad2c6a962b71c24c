"""A preview says what it could not work out, and claims nothing about it."""

from datetime import date, timedelta

import openpyxl
import wemrules
from support import amendment_yaml, only_warning, shop_rulebook, table
from wemrules.present.layouts.preview import preview_document
from wemrules.present.writers.text import document_text
from wemrules.present.writers.workbook import write_workbook

PRICE, DOUBLED = {"4": "price: $/kg = 1 $/kg"}, {"4": "price: $/kg = 2 $/kg"}
HEAD = "(s: Shop, d: Day): $ = "


def test_a_part_that_cannot_be_worked_alone_is_named(tmp_path):
    """The 12 kg sold and B's limit of 10 each gain a dollar. A has no limit, and needs none."""
    formulas = PRICE | {
        "1": f"whole{HEAD}sale(s, d) + (if weight(s, d) > 6 kg then extra(s, d) else 0)",
        "2": f"sale{HEAD}weight(s, d) * price",
        "3": f"extra{HEAD}limit(s, d) * price / 1 $/kg",
    }
    facts = {
        "shops": table("shop,limit A, B,10"),
        "sales": table("shop,day,weight A,2020-01-01,5 B,2020-01-01,7"),
    }
    draft = wemrules.Draft(amendment_yaml("D", DOUBLED))
    found = wemrules.preview(draft, facts=facts, rules=wemrules.Rules(shop_rulebook(tmp_path, formulas)))
    whole = found.effects[0]
    assert (whole.amount, whole.diff.total.change, whole.unworked_parts) == ("whole", 22, ("extra",))
    text = " ".join(document_text(preview_document(found)))
    assert "not enough to work out extra in full" in text
    assert "may not pass unaltered" in text and "does not change by" not in text


def test_later_rules_that_cannot_be_worked_are_not_said_to_change_anything(tmp_path):
    pay = f"pay{HEAD}weight(s, d) * price"
    folder = shop_rulebook(
        tmp_path,
        {"1": pay, **PRICE},
        one=amendment_yaml("ONE", DOUBLED, made="2019-01-01", commences="2019-06-01"),
        two=amendment_yaml("TWO", {"1": f"{pay} + limit(s, d)"}, made="2019-02-01", commences="2020-01-02"),
    )
    facts = {"shops": table("shop A"), "sales": table("shop,day,weight A,2020-01-01,5 A,2020-01-02,7")}
    text = only_warning(wemrules.preview("ONE", facts=facts, rules=wemrules.Rules(folder)))
    assert "may change what ONE does to pay, but that could not be worked out" in text


def test_a_workbook_gives_the_reason_for_what_is_acknowledged(tmp_path):
    text = amendment_yaml("D", {"5": "spare: $ = 1 $"}, action="insert")
    text += "acknowledges:\n  - {finding: nothing uses it, clause: '5', reason: A later draft will.}\n"
    found = wemrules.preview(wemrules.Draft(text), rules=wemrules.Rules(shop_rulebook(tmp_path, PRICE)))
    write_workbook(preview_document(found, full=True), tmp_path / "preview.xlsx")
    cells = [
        str(cell) for row in openpyxl.load_workbook(tmp_path / "preview.xlsx").active.values for cell in row
    ]
    assert any("D says: A later draft will." in cell for cell in cells)


def test_a_part_of_what_failed_is_tried_on_its_first_days_and_then_on_all(tmp_path):
    formulas = PRICE | {
        "1": f"whole{HEAD}extra(s, d) + (if sold(s, d) then sale(s, d) else 0)",
        "2": "sale(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * price",
        "3": f"extra{HEAD}limit(s, d) * price / 1 $/kg",
    }
    facts = {"shops": table("shop A"), "sales": table("shop,day,weight A,2020-01-01,5 A,2020-12-01,7")}
    draft = wemrules.Draft(amendment_yaml("D", DOUBLED))
    found = wemrules.preview(draft, facts=facts, rules=wemrules.Rules(shop_rulebook(tmp_path, formulas)))
    effects = {each.amount: each for each in found.effects}
    assert effects["sale"].diff.total.change == 5 + 7
    assert "trying only 2020-01-01 to 2020-01-28" in effects["extra"].obstacles[0].text


HALF_YEAR = [f"{date(2020, 1, 1) + timedelta(days)}" for days in range(182)]


def test_what_is_refused_only_on_the_first_days_is_worked_out(tmp_path):
    """Until March the amount has no part for each shop."""
    pay = "pay(o: Owner, m: Month): $ = "
    summed = pay + "sum of weight(s, d) * {} $/kg for d in Day of m and s in Shop where owner(s, d) is o"
    made = amendment_yaml("X", {"1": summed.format(1)}, made="2019-01-01", commences="2020-03-01")
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": pay + "0"}, x=made))
    draft = wemrules.Draft(amendment_yaml("D", {"1": summed.format(2)}, commences="2020-06-01"))
    sales = [{"shop": shop, "day": day, "weight": "1"} for day in HALF_YEAR for shop in "AB"]
    facts = {"shops": table("shop,owner A,P B,P"), "sales": sales}
    found = wemrules.preview(draft, facts, rules=rules, only={"shop": "A"}, from_commencement=True)
    assert found.effects[0].diff.total.change == 30


def test_trying_the_first_days_leaves_nothing_in_the_account(tmp_path):
    prize = "prize(s: Shop, d: Day): $ where weight(s, d) > 5 kg = {} $"
    pay = f"pay{HEAD}sum of prize(s, k) for k in Day before d in the same Month where prize(s, k) exists"
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": prize.format(1), "2": pay}))
    weights = {"A": "1", "B": "1", "C": "9"}
    sales = [{"shop": shop, "day": day, "weight": weights[shop]} for day in HALF_YEAR for shop in weights]
    facts = {"shops": table("shop A B C"), "sales": sales}
    draft = wemrules.Draft(amendment_yaml("D", {"1": prize.format(2)}))
    tried, named = (wemrules.preview(draft, facts, rules=rules, amounts=each) for each in ((), "pay"))
    assert tried.account.skipped == named.account.skipped
    # The last day of each month is never looked back at.
    assert {len(each.periods) for each in tried.account.skipped} == {182 - 6}
