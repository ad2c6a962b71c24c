import shutil

import pytest
import wemrules
from support import ROOT, amendment_yaml, shop_rulebook, table, write_files

FACTS = {"shops": table("shop,owner A,ANN")}
FEE = "fee(s: Shop, d: Day): $ = "
DAYS = {"start": "2020-01-30", "end": "2020-02-02"}


def fees(rules, amount="fee", **days):
    return [
        int(value)
        for value in wemrules.run(amount, FACTS, rules=rules, by="day", **(days or DAYS)).to_dict().values()
    ]


def change(name, fee, **dates):
    return amendment_yaml(name, {"1": fee and f"{FEE}{fee} $"}, **dates)


@pytest.fixture
def folder(tmp_path):
    # The file names sort against the legal order.
    return shop_rulebook(
        tmp_path,
        {"1": FEE + "1 $"},
        z=change("EARLY", 2, made="2019-06-01", commences="2020-01-31"),
        b=change("OLD", 3, made="2019-01-01", commences="2020-02-01"),
        a=change("NEW", 4, made="2019-12-01", commences="2020-02-01"),
    )


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [1, 2, 4, 4]),
        ({"rules_at": "2020-01-31"}, [2, 2, 2, 2]),
        ({"rules_at": "2020-01-30 23:59"}, [1, 1, 1, 1]),
        ({"without": "NEW"}, [1, 2, 3, 3]),
        ({"known_at": "2019-05-31"}, [1, 1, 3, 3]),
        ({"known_at": "2019-06-01"}, [1, 2, 3, 3]),
    ],
)
def test_amendments_apply_by_commencement_then_date_made(folder, options, expected):
    assert fees(wemrules.Rules(folder, **options)) == expected


@pytest.mark.parametrize(
    ("commences", "expected"),
    [(None, [9, 9, 9, 9]), ("2020-02-01", [1, 2, 9, 9]), ("2030-01-01", [1, 2, 4, 4])],
)
def test_a_draft_comes_after_made_amendments(folder, commences, expected):
    write_files(folder, {"draft.yaml": change("D", 9, commences=commences)})
    assert fees(wemrules.Rules(folder, drafts=folder / "draft.yaml")) == expected


def test_a_provision_may_have_its_own_commencement(tmp_path):
    text = change("X", 2, made="2019-01-01", commences="2020-01-01") + "    commences: 2020-02-02\n"
    assert fees(wemrules.Rules(shop_rulebook(tmp_path, {"1": FEE + "1 $"}, x=text))) == [1, 1, 1, 2]


def test_a_monthly_formula_keeps_its_first_day_rules_but_its_days_do_not(tmp_path):
    monthly = "total(s: Shop, m: Month): $ = {} * (sum of fee(s, d) for d in Day of m)"
    text = amendment_yaml(
        "X", {"1": FEE + "2 $", "2": monthly.format(100)}, made="2019-01-01", commences="2020-01-22"
    )
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": FEE + "1 $", "2": monthly.format(10)}, x=text))
    result = wemrules.run("total", FACTS, rules=rules, by="month", start="2020-01-01", end="2020-02-29")
    assert result.to_dict() == {("2020-01",): 10 * (21 + 10 * 2), ("2020-02",): 100 * 29 * 2}
    assert [w for w in result.warnings if "2 changes at 2020-01-22 00:00, within the Month 2020-01" in w]


def test_a_repealed_clause_is_never_zero(tmp_path):
    text = change("X", None, made="2019-01-01", commences="2020-02-01")
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": FEE + "1 $"}, x=text))
    across = wemrules.run("1", FACTS, rules=rules, by="day", **DAYS)
    assert list(across.to_dict()) == [("2020-01-30",), ("2020-01-31",)]
    assert "left out for 2020-02-01 to 2020-02-02: 1 was repealed by X from 2020-02-01" in across.warnings[0]
    with pytest.raises(wemrules.WemrulesError, match="repealed by X from 2020-02-01"):
        fees(rules, start="2020-03-01", end="2020-03-02")


def test_a_clause_that_has_not_commenced_names_its_instrument(tmp_path):
    text = amendment_yaml(
        "X", {"2": "levy(d: Day): $ = 1 $"}, made="2019-01-01", commences="2021-01-01", action="insert"
    )
    with pytest.raises(wemrules.WemrulesError, match="comes with X, which commences 2021-01-01"):
        fees(wemrules.Rules(shop_rulebook(tmp_path, {"1": FEE + "1 $"}, x=text)), "2")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (change("D", 5, made="2019-12-01", commences="2020-02-01"), "change 1 in no defined order"),
        (amendment_yaml("D", {"11": FEE + "0"}), "cannot replace 11: there is no such provision"),
        (amendment_yaml("D", {"1": FEE + "0"}, action="insert"), "cannot insert 1: it is already there"),
        (change("NEW", 5), "NEW is given twice"),
        (change("D", 5).replace("format: 1", "format: 3"), "unknown rule file format"),
        (change("D", 5).replace("summary", "sumary"), "did you mean summary"),
        (change("D", 5).replace("legible", "reconstructed"), "say what is lost"),
        (change("D", 5, commences="1/2/2020"), "is not a date"),
        (change("D", 5) + "id: E\n", "'id' is given twice"),
    ],
)
def test_a_draft_that_does_not_fit_is_refused(folder, text, message):
    write_files(folder, {"draft.yaml": text})
    with pytest.raises(wemrules.WemrulesError, match=message):
        fees(wemrules.Rules(folder, drafts=[folder / "draft.yaml"]))


def test_clause_numbers_stay_text(tmp_path):
    rules = wemrules.Rules(
        shop_rulebook(tmp_path, {"4.10": "b: $ = 0", "4.1": "a: $ = 0", "4.2": "c: $ = 0"})
    )
    assert [each.clause for each in wemrules.provisions(rules=rules)] == ["4.1", "4.2", "4.10"]


def test_file_names_do_not_matter(tmp_path):
    for part in ("rulebook", "amendments"):
        shutil.copytree(ROOT / part, tmp_path / part)
        for number, path in enumerate(sorted((tmp_path / part).glob("*.yaml"))):
            path.rename(path.with_name(f"{99 - number}.yaml"))
    assert wemrules.provisions(rules=wemrules.Rules(tmp_path)) == wemrules.provisions()


def test_every_bundled_rulebook_checks():
    timeline = wemrules.Rules()._timeline
    assert [problem for era in timeline.eras for problem in timeline.book(era).problems()] == []
