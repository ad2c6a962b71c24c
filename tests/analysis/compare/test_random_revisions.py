"""Whatever is revised, the parts add up to the difference between two runs."""

import random
from collections import Counter
from fractions import Fraction

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook

PAY = """pay(s: Shop, d: Day): $ where sold(s, d) =
  if size(s, d) is large then {} * rate(s, d) else bonus(s, d)"""
FORMULAS = {
    "1": "bill(o: Owner, m: Month): $ = least of (60 $,\n"
    "  sum of pay(s, d) for d in Day of m and s in Shop where owner(s, d) is o and sold(s, d))",
    "2": PAY.format("weight(s, d)"),
    # One shop's facts move another's lines.
    "3": "share(s: Shop, d: Day): $ where sold(s, d) =\n"
    "  pay(s, d) - (greatest of pay(x, d) for x in Shop where sold(x, d)) / 3",
}
DAYS = ["2020-01-30", "2020-01-31", "2020-02-01", "2020-03-02"]
CELLS = {
    "shops": {
        "owner": ["ANN", "BOB", "CAT"],
        "size": ["small", "large", "large"],
        "rate": ["0", "2", "3.25"],
    },
    "sales": {"weight": ["0", "1", "7.5", "20.125"], "bonus": ["", "0", "4"], "factor": ["", "2"]},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    tare = {"2": PAY.format("(weight(s, d) - 1 kg)")}
    amendment = amendment_yaml("TARE", tare, made="2019-01-01", commences="2020-02-01")
    return shop_rulebook(tmp_path_factory.mktemp("book"), FORMULAS, tare=amendment)


def drawn(draw, like=None):
    """Rows by their keys. Most cells and rows are those of `like`."""
    shops = [shop for shop in "ABCDE" if shop == "C" or draw.random() < 0.8]
    keys = {
        "shops": [
            (shop, since)
            for shop in shops
            for since in ("", "2020-02-01")
            if not since or draw.random() < 0.3
        ],
        "sales": [(shop, day) for shop in shops for day in DAYS if shop == "C" or draw.random() < 0.8],
    }
    return {
        name: {
            key: {
                column: was[column] if was and draw.random() < 0.75 else draw.choice(choices)
                for was in [like and like[name].get(key)]
                for column, choices in CELLS[name].items()
            }
            for key in draw.sample(keys[name], len(keys[name]))
        }
        for name in CELLS
    }


def as_facts(tables):
    second = {"shops": "from", "sales": "day"}
    return wemrules.Facts(
        {
            name: [{"shop": a, second[name]: b, **row} for (a, b), row in rows.items()]
            for name, rows in tables.items()
        }
    )


def nonzero(values):
    return {keys: value for keys, value in values.items() if value}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(16))
def test_the_parts_add_up(folder, seed):
    draw = random.Random(seed)
    old = drawn(draw)
    new = drawn(draw, old)
    amount, by = draw.choice(
        [("1", ["owner"]), ("1", ["month", "clause"]), ("2", ["shop", "day"]), ("3", ["owner"])]
    )
    before, after = draw.choice([(None, None), ("2020-01-01", None), ("2020-03-01", "2020-01-01")])
    found = wemrules.diff(
        amount,
        as_facts(old),
        revised=as_facts(new),
        rules=wemrules.Rules(folder),
        before=before,
        after=after,
        by=["input", *by],
    )
    was, now = (
        wemrules.run(amount, as_facts(tables), rules=wemrules.Rules(folder, rules_at=at), by=by).to_dict()
        for tables, at in ((old, before), (new, after))
    )
    by_keys, by_input = Counter(), Counter()
    for row in found.rows:
        by_keys[row.keys[1:]] += row.change
        by_input[row.keys[0]] += row.change
    assert nonzero(by_keys) == nonzero({keys: now.get(keys, 0) - was.get(keys, 0) for keys in {*was, *now}})
    assert nonzero(by_input) == nonzero({step.input: step.change for step in found.inputs})
    assert sum(by_input.values(), Fraction(0)) == found.total.change == sum(now.values()) - sum(was.values())
    count = sum(len(old[name].keys() ^ new[name].keys()) for name in CELLS)
    for name, columns in CELLS.items():
        count += sum(
            old[name][k][c] != new[name][k][c] for k in old[name].keys() & new[name].keys() for c in columns
        )
    assert sum(step.revisions for step in found.inputs) == len(found.cells) == count


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_undoing_the_revisions_that_moved_nothing_changes_no_value(folder, seed):
    draw, rules, amount = random.Random(seed), wemrules.Rules(folder), "123"[seed % 3]
    old = drawn(draw)
    new = drawn(draw, old)
    expected = nonzero(wemrules.run(amount, as_facts(new), rules=rules).to_dict())
    found = wemrules.diff(amount, as_facts(old), revised=as_facts(new), rules=rules)
    assert len(found.cells.idle) == sum(step.moved_nothing for step in found.inputs)
    for cell in found.cells.idle:
        name, (shop, _, second) = cell.input[:5], cell.row.partition(", ")
        key, column = (shop, second.removeprefix("from ")[:10]), cell.input.partition(".")[2]
        if column:
            new[name][key][column] = old[name][key][column]
        elif cell.before is None:
            del new[name][key]
        else:
            new[name][key] = old[name][key]
    new["sales"] = {key: row for key, row in new["sales"].items() if key[0] in dict(list(new["shops"]))}
    assert nonzero(wemrules.run(amount, as_facts(new), rules=rules).to_dict()) == expected
