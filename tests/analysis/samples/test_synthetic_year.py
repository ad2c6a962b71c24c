"""`example --year`: good facts draw no warning, and the statement has just the faults that it declares."""

import pytest
import wemrules
from support import csv_rows, shop_rulebook, table, wemrules_command, write_files

YEAR = """
format: 1
year:
  summary: Three synthetic shops.
  seed: 1
  from: 2020-01-01
  to: 2020-03-31
  groups: {shops: {prefix: SHOP_, count: 3}}
  shapes: {rising: {over: Month, values: [1, 3]}}
  tables:
    shops:
      - for: {shop: shops}
        cells: {owner: [ANN, BOB], rate: 2.00 to 3.00}
    sales:
      - for: {shop: shops, day: Day}
        cells: {weight: {product: [10, rising], places: 1}, bonus: {product: [shops.rate, 2], places: 2}}
  revision: [{table: sales, column: weight, rows: 5, times: 2}, {table: sales, late_rows: 2}]
  statement: {amount: takings, by: [shop, month], faults: [sign reversed, left out]}
"""


def shop_year(folder, year=YEAR):
    formula = "takings(s: Shop, d: Day): $ = if sold(s, d) then weight(s, d) * rate(s, d) else 0"
    return wemrules.Rules(
        write_files(shop_rulebook(folder, {"1": formula}), {"rulebook/examples/year.yaml": year})
    )


@pytest.fixture(scope="module")
def year(tmp_path_factory):
    folder = tmp_path_factory.mktemp("year")
    assert wemrules_command("example", folder, "--year").exit_code == 0
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("version", ["original", "revised"])
def test_the_facts_draw_no_warning(year, version):
    facts = wemrules.Facts(year / version)
    assert len(table((year / version / "facilities.csv").read_text())) == 40
    for amount in ("6.17.6", "9.3.4", "9.3.7", "9.13.1", "9.14.1"):
        by = "facility,month" if amount == "9.3.4" else "participant,month"
        result = wemrules.run(amount, facts, by=by)
        assert not result.warnings and len({keys[1] for keys in result.to_dict()}) == 12


def test_the_readme_counts_only_the_values_that_differ(year):
    old, new = ((year / each / "meter.csv").read_text().splitlines() for each in ("original", "revised"))
    differing = sum(was != now for was, now in zip(old, new, strict=True))
    assert f"meter.metered_mwh: {differing} values" in (year / "README.txt").read_text()


@pytest.mark.slow
def test_reconcile_finds_just_the_faults_that_were_put_in(year):
    declared = (year / "README.txt").read_text().split("on purpose:\n")[1].split("\n\n")[0].splitlines()
    done = wemrules_command(
        "reconcile",
        "6.17.6",
        "--facts",
        year / "revised",
        "--statement",
        year / "statement.csv",
        "--format",
        "csv",
    )
    found = {f"{row['participant']}, {row['month']}" for row in table(done.stdout)}
    assert len(declared) == 4 and found == {line.strip().partition(":")[0] for line in declared}


@pytest.mark.slow
def test_every_kind_of_revision_moves_the_payment(year):
    rows = csv_rows(
        "diff", "6.17.6", "--facts", year / "original", "--revised", year / "revised", "--by", "input"
    )
    assert {"intervals.mcap", "facilities.loss_factor", "dispatch: added rows"} <= {
        row["input"] for row in rows
    }


def test_any_rulebook_can_describe_a_year_and_it_is_the_same_each_time(tmp_path):
    rules = shop_year(tmp_path / "rules")
    first, again = (wemrules.write_example(tmp_path / name, rules=rules, year=True) for name in "ab")
    assert [path.read_bytes() for path in first] == [path.read_bytes() for path in again]
    original, revised = (
        {(row["shop"], row["day"]): row for row in table((tmp_path / "a" / name / "sales.csv").read_text())}
        for name in ("original", "revised")
    )
    assert (len(original), len(revised)) == (3 * 91 - 2, 3 * 91)
    changed = [key for key, row in original.items() if row != revised[key]]
    assert len(changed) == 5
    assert all(float(revised[key]["weight"]) == 2 * float(original[key]["weight"]) for key in changed)
    # A quarter of the way through February is halfway from 1 to 3; the 8th is 7/29 of the way.
    assert original["SHOP_1", "2020-02-08"]["weight"] == f"{10 * (1 + 4 * 7 / 29):.1f}"
    rate = table((tmp_path / "a/original/shops.csv").read_text())[0]["rate"]
    assert float(original["SHOP_1", "2020-02-08"]["bonus"]) == 2 * float(rate)


@pytest.mark.parametrize(
    ("good", "bad", "said"),
    [
        ("[10, rising]", "[10, risng]", "did you mean"),
        ("rows: 5", "rows: 5000", "only 273 rows"),
        ("to: 2020-03-31", "to: 2019-03-31", "ends before it begins"),
    ],
)
def test_a_faulty_description_is_refused_with_its_place_and_writes_nothing(tmp_path, good, bad, said):
    rules = shop_year(tmp_path / "rules", YEAR.replace(good, bad))
    with pytest.raises(wemrules.WemrulesError, match=f"(?is)(?=.*year.yaml:)(?=.*{said})"):
        wemrules.write_example(tmp_path / "out", rules=rules, year=True)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("values: [1, 3]", "values: [1 to 2, 3]", "'1 to 2' is not one number"),
        ("over: Month, values: [1, 3]", "wanders: 1 to 3, every: Day, least: 1 to 2", "is not one number"),
        ("day: Day}\n", "day: Day}\n        spells: {count: 9, length: 2.5 to 4}\n", "a whole number"),
    ],
)
def test_a_figure_is_not_cut_down_to_fit(tmp_path, old, new, words):
    shop_year(tmp_path, YEAR.replace(old, new))
    done = wemrules_command("example", tmp_path / "out", "--year", "--rulebook", tmp_path)
    assert done.exit_code == 2 and words in done.stderr
