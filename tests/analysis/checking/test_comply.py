import json

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, table, wemrules_command, write_files

OPENS = "opens(s: Shop): requirement as at opened(s, 2020-01-01) = opened(s, 2020-01-01) no later than {}"
FORMULAS = {
    "1": OPENS.format("2 business days after 2020-02-27"),
    "2": "a(s: Shop, d: Day): requirement where sold(s, d) and size(s, d) is small = weight(s, d) <= 5 kg",
}
SHOPS = "shop,owner,size,opened A,ANN,small,2020-03-03 B,ANN,large,2020-03-04 C,BOB,,2020-06-01 D,BOB,small,"
SALES = (
    "shop,day,weight A,2020-05-31,6 A,2020-06-01,6 B,2020-05-31,6 C,2020-05-31,1 D,2020-05-30,5 D,2020-05-31,"
)


@pytest.fixture
def rules(tmp_path):
    formulas = {"1": OPENS.format("2020-06-30"), "2": None}
    change = amendment_yaml("X", formulas, made="2020-01-01", commences="2020-06-01")
    return wemrules.Rules(shop_rulebook(tmp_path, FORMULAS, x=change))


def statuses(found):
    return {(each.clause, each.subject): each.status for each in found.outcomes}


def test_met_breached_and_not_checked_are_kept_apart_under_the_rules_of_the_time(rules):
    found = wemrules.comply({"shops": table(SHOPS), "sales": table(SALES)}, rules=rules)
    assert len(found.outcomes) == 8
    assert statuses(found) == {
        ("1", "A"): "met",
        ("1", "B"): "breached",
        ("1", "C"): "met",
        ("1", "D"): "not checked",
        ("2", "A, 2020-05-31"): "breached",
        ("2", "C, 2020-05-31"): "not checked",
        ("2", "D, 2020-05-30"): "met",
        ("2", "D, 2020-05-31"): "not checked",
    }
    late = found.breaches[0]
    # Friday 28 February, then Tuesday, as Monday 2 March is Labour Day.
    assert (late.due, late.done, late.amendment, late.trace.exact) == (
        "2020-03-03",
        "2020-03-04",
        "base",
        "no",
    )
    assert [each.missing[0].split("(")[0] for each in found.outcomes if each.missing] == [
        "opened",
        "weight",
        "size",
    ]


def test_narrowing_keeps_only_the_subjects_named(rules):
    facts = {"shops": table(SHOPS), "sales": table(SALES)}
    assert set(statuses(wemrules.comply(facts, "1", rules=rules, only={"owner": "ANN"}))) == {
        ("1", "A"),
        ("1", "B"),
    }
    later = wemrules.comply(facts, rules=rules, start="2020-06-01")
    assert (statuses(later), later.idle) == ({("1", "C"): "met", ("1", "D"): "not checked"}, ("2",))


def test_an_absent_table_is_not_checked_rather_than_met(rules):
    found = wemrules.comply({"shops": table(SHOPS)}, "2", rules=rules)
    assert [each.status for each in found.outcomes] == ["not checked"]


@pytest.mark.parametrize(("opened", "status"), [("2020-03-03", 0), ("", 0), ("2020-03-04", 1)])
def test_only_a_breach_exits_1(rules, tmp_path, opened, status):
    write_files(tmp_path, {"facts/shops.csv": f"shop,owner,opened\nA,ANN,{opened}\n"})
    result = wemrules_command(
        "comply", "1", "--rulebook", tmp_path, "--facts", tmp_path / "facts", "--format", "json"
    )
    assert result.exit_code == status
    assert len(json.loads(result.stdout)["outcomes"]) == 1
