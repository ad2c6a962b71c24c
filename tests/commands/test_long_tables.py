"""A table for reading shows its first rows and the whole total. CSV and JSON hold every row."""

import json
from datetime import date, timedelta

from support import csv_rows, shop_rulebook, wemrules_command, write_files

FORMULAS = {
    "1": "weighed(s: Shop, d: Day): kg where sold(s, d) = weight(s, d)",
    "2": "is_heavy(s: Shop, d: Day): yes/no where sold(s, d) = weight(s, d) > 5 kg",
}


def question(folder, days, clause="1"):
    """One shop sells 1 kg on its first day, 2 kg on its second, and so on."""
    sales = "".join(f"A,{date(2020, 1, 1) + timedelta(n)},{n + 1}\n" for n in range(days))
    files = {"shops.csv": "shop,owner\nA,ANN\n", "sales.csv": f"shop,day,weight\n{sales}"}
    rules, facts = shop_rulebook(folder / "rules", FORMULAS), write_files(folder / "facts", files)
    return "run", clause, "--rulebook", rules, "--facts", facts


def words(*arguments):
    return " ".join(wemrules_command(*arguments).stdout.split())


def test_a_long_table_is_cut_and_its_total_is_of_every_row(tmp_path):
    asked = question(tmp_path, 2001)
    shown = words(*asked)
    assert shown.count(" A 20") == 2000 and f"total {2001 * 2002 // 2:,}" in shown
    assert "Only the first 2,000 of 2,001 rows are shown, but the total is of them all." in shown
    assert "For every row, use --format csv." in shown
    assert len(csv_rows(*asked)) == 2001
    assert len(json.loads(wemrules_command(*asked, "--format", "json").stdout)["rows"]) == 2001


def test_a_table_at_the_limit_is_whole(tmp_path):
    shown = words(*question(tmp_path, 2000))
    assert shown.count(" A 20") == 2000 and "Only the first" not in shown and "..." not in shown


def test_a_cut_table_without_a_total_speaks_of_none(tmp_path):
    shown = words(*question(tmp_path, 2001, "2"))
    assert "Only the first 2,000 of 2,001 rows are shown. For every row" in shown and "total" not in shown
