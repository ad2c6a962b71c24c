"""The rulebooks that are chosen by name, on AEMO's figures and on synthetic files in its layouts."""

import csv
import datetime as dt
import json
import random
import shutil
import zipfile
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal
from fractions import Fraction

import pytest
import wemrules
from support import ROOT, SHARED, needs_shared, wemrules_command, write_files

PUBLISHED = SHARED / "published"
ENERGY, CAPACITY, SPOT = NAMES = "wem-energy", "wem-capacity-price", "nem-spot"
CENT = Decimal("0.01")


def reconciled(book, amount, facts, statement):
    return wemrules.reconcile(amount, facts, statement, rules=wemrules.Rules(book))


def outcomes(found):
    return found.agreed, {status: count for status, count in found.counts.items() if count}


def values(book, amount, facts, **options):
    return wemrules.run(amount, facts, rules=wemrules.Rules(book), **options).to_dict()


def energy_amounts(facts, **options):
    return wemrules.run("9.9.4", facts, rules=wemrules.Rules(ENERGY), by="participant", **options)


def codes(result):
    return [each.code for each in result.diagnostics]


def five_minutes(start, count):
    return [dt.datetime.fromisoformat(start) + dt.timedelta(minutes=5 * n) for n in range(count)]


def append(path, line):
    path.write_text(path.read_text() + line + "\n")


def drop_lines(path, *words):
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(line for line in lines if not all(word in line for word in words)))


@pytest.fixture
def downloads(tmp_path):
    wemrules.write_example(tmp_path / "facts", rules=wemrules.Rules(ENERGY))
    return tmp_path / "facts"


# The example's two prices are 569.15 / 6 and 727.35 / 6, to the cent.
FIRST, SECOND = Fraction("94.86"), Fraction("121.22")
WIND, PEAKER = Fraction("24.83"), Fraction("22.5")
ACACIA = FIRST * (WIND - 9) + SECOND * (WIND + Fraction("37.5"))
BANKSIA = (FIRST + SECOND) * PEAKER


@pytest.mark.parametrize("book", NAMES)
def test_each_is_sound_and_wholly_reached_by_its_examples(book):
    found = wemrules.run_examples(rules=wemrules.Rules(book))
    assert found.trials and not found.failures and not found.unreached
    assert wemrules_command("check", "--rulebook", book, "--no-solver", "--strict").exit_code == 0
    assert {each.evidence for each in wemrules.Rules(book)._timeline.library.versions} == {"reconstructed"}
    assert not list((ROOT / "markets" / book).rglob("*.py"))


@pytest.mark.parametrize(
    ("book", "amount"), [(ENERGY, "9.9.4"), (ENERGY, "9.10.6"), (CAPACITY, "4.29.1"), (SPOT, "spot_price")]
)
def test_the_example_is_the_same_as_downloads_and_as_a_workbook(book, amount, tmp_path):
    rules = wemrules.Rules(book)
    for name in ("facts", "facts.xlsx"):
        wemrules.write_example(tmp_path / name, rules=rules)
    found = wemrules.run(amount, tmp_path / "facts", rules=rules)
    assert found.row_count and not found.warnings
    assert found.to_dict() == values(book, amount, tmp_path / "facts.xlsx")


@pytest.mark.parametrize("book", NAMES)
def test_the_demo_runs_without_a_warning(book):
    shown = wemrules_command("demo", "--rulebook", book)
    assert (shown.exit_code, shown.stderr) == (0, "")
    assert f"$ wemrules example facts --rulebook {book}" in shown.stdout


def test_a_folder_comes_before_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert wemrules.Rules(SPOT).amendments == ("FIVE_MINUTE_SETTLEMENT",)
    shutil.copytree(ROOT / "markets" / CAPACITY, SPOT)
    assert wemrules.Rules(SPOT).amendments == ("RCP_2016", "RCP_2020")
    assert ENERGY in wemrules_command("demo", "--rulebook", "wem-enrgy").stderr


@pytest.mark.slow
def test_a_receipt_names_the_rulebook_and_verifies_elsewhere(downloads, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran = wemrules_command("run", "9.9.4", "--rulebook", ENERGY, "--facts", "facts", "--receipt", "r.json")
    assert ran.exit_code == 0
    receipt = json.loads((tmp_path / "r.json").read_text())
    assert (receipt["options"]["rulebook"], receipt["paths"]) == (ENERGY, {"facts": "facts"})
    assert len(receipt["facts"]) == 4 and all(name.startswith("rulebook/") for name in receipt["rules"])
    _, from_python = wemrules.with_receipt(wemrules.run, "9.9.4", downloads, rules=wemrules.Rules(ENERGY))
    assert from_python.to_dict()["options"]["rulebook"] == ENERGY
    shutil.copytree(downloads, tmp_path / "far" / "away" / "facts")
    (tmp_path / ENERGY).mkdir()  # a folder of that name is not the rulebook that the receipt means
    assert wemrules.verify(receipt, folder=tmp_path / "far" / "away").same
    receipt["options"]["rulebook"] = "gone"
    with pytest.raises(wemrules.WemrulesError, match="does not ship"):
        wemrules.verify(receipt)


def test_downloads_alone_give_an_estimate(downloads):
    found = energy_amounts(downloads)
    assert found.to_dict() == {("ACACIA",): ACACIA, ("BANKSIA",): BANKSIA}
    assert all(words in found.account.estimate for words in ("SCADA", "Loss Factor", "contract position"))
    assert [(each.table, each.names, each.when) for each in found.account.rowless] == [
        ("scada", ("MILL",), "")
    ]
    assert not energy_amounts(downloads, only={"participant": "ACACIA"}).account.rowless
    assert not wemrules.run("7.11A.1(b)", downloads, rules=wemrules.Rules(ENERGY)).account.estimate


@pytest.mark.slow
def test_every_format_opens_with_the_estimate(downloads, tmp_path):
    asked, opening = ("9.9.4", "--rulebook", ENERGY, "--facts", str(downloads)), "This result is an estimate."
    one = "--participant", "BANKSIA", "--interval", "2024-03-01 17:00"
    for command in (["run"], ["ledger"], ["explain", *one]):
        assert wemrules_command(*command, *asked).stdout.startswith(opening)
        assert wemrules_command(*command, *asked, "--format", "csv").stderr.startswith(opening)
        data = json.loads(wemrules_command(*command, *asked, "--format", "json").stdout)
        assert next(iter(data)) == "estimate" and data["estimate"].startswith(opening)
    assert wemrules_command("report", *asked, "--out", str(tmp_path / "r.html")).exit_code == 0
    page = (tmp_path / "r.html").read_text()
    assert page.index(opening) < page.index("13,919.08")
    assert "No name or figure in them is real" in page and str(ROOT) not in page


def test_the_estimate_names_only_what_is_lacking(downloads):
    both = "2024-03-01 17:00", "2024-03-01 17:30"
    facilities = "WIND_FARM", "BATTERY", "PEAKER", "MILL"
    parts = "transmission_loss_factor,distribution_loss_factor"
    factors = "".join(f"{each},2023-24,0.9,1\n" for each in facilities)
    positions = "".join(f"{each},{when},10\n" for each in ("ACACIA", "BANKSIA") for when in both)
    write_files(
        downloads,
        {
            "loss_factors.csv": f"facility,financial_year,{parts}\n{factors}",
            "contract_positions.csv": f"participant,interval,net_contract_position\n{positions}",
        },
    )
    found = energy_amounts(downloads, start="2024-03-01", end="2024-03-01")
    assert found.to_dict()["BANKSIA",] == BANKSIA * Fraction("0.9") - 10 * (FIRST + SECOND)
    for options in ({}, {"only": {"interval": both[0]}}):
        estimate = energy_amounts(downloads, **options).account.estimate
        assert "SCADA" in estimate and "Loss Factor" not in estimate
    assert "contract" not in estimate
    readings = "".join(f"{each},{when},-2\n" for each in facilities for when in both)
    write_files(downloads, {"meter.csv": f"facility,interval,metered_mwh\n{readings}"})
    found = energy_amounts(downloads, only={"interval": both[0]})
    assert (found.to_dict()["BANKSIA",], found.account.estimate) == (FIRST * Fraction("-13.6"), "")


def test_scada_for_a_facility_that_is_not_listed_is_warned_of(downloads):
    append(downloads / "FacilityScada-2024-03.csv", '"01/03/2024 17:00:00","CLOSED_G5",9.000,')
    found = energy_amounts(downloads)
    assert found.total == ACACIA + BANKSIA
    assert [(each.code, each.names) for each in found.diagnostics] == [("skipped-rows", ("CLOSED_G5",))]


def test_a_gap_in_scada_is_warned_of(downloads):
    drop_lines(downloads / "FacilityScada-2024-03.csv", "17:05:00", "PEAKER")
    found = energy_amounts(downloads)
    assert found.to_dict()["BANKSIA",] == BANKSIA - FIRST * Fraction("7.5")
    assert codes(found) == ["gaps-in-rows"]
    assert "scada, in 1 of 12 Dispatch Intervals: PEAKER" in map(str, found.account.rowless)


def test_scada_without_its_price_is_refused(downloads):
    drop_lines(downloads / "MarketClearingPrices-2024.csv", "17:05:00")
    with pytest.raises(wemrules.WemrulesError, match="energy_price"):
        energy_amounts(downloads)


def test_one_download_may_be_all_the_facts(downloads):
    prices, statement = (
        downloads / f"{name}-2024.csv" for name in ("MarketClearingPrices", "ReferenceTradingPrice")
    )
    assert outcomes(reconciled(ENERGY, "7.11A.1(b)", prices, statement)) == (2, {})
    with pytest.raises(wemrules.WemrulesError, match="cannot hold all the facts"):
        values(ENERGY, "7.11A.1(b)", statement)


def test_a_price_that_was_not_published_is_not_compared(downloads):
    statement = downloads / "ReferenceTradingPrice-2024.csv"
    statement.write_text(statement.read_text().replace("94.86", ""))
    found = reconciled(ENERGY, "7.11A.1(b)", downloads, statement)
    assert found.agreed == 1 and not found.counts["differs"] and "blank-figures" in codes(found)


def test_synthetic_reference_trading_prices(tmp_path):
    chance, times = random.Random(1), five_minutes("2024-02-01 08:00", 576)
    prices = [Decimal(chance.randint(-9000, 30000)) / 100 for _ in times]
    means = [(sum(prices[n : n + 6]) / 6).quantize(CENT, ROUND_HALF_EVEN) for n in range(0, 576, 6)]

    def file(heading, moments, figures):
        rows = [
            f'"{when:%d/%m/%Y %H:%M:%S}",{figure},\n' for when, figure in zip(moments, figures, strict=True)
        ]
        return f"{heading},Failure Reason\n" + "".join(reversed(rows))

    files = {
        "five.csv": file("Dispatch Interval,Energy Clearing Price", times, prices),
        "thirty.csv": file("Trading Interval,Reference Trading Price", times[::6], means),
    }
    write_files(tmp_path, files)
    assert outcomes(reconciled(ENERGY, "7.11A.1(b)", tmp_path, tmp_path / "thirty.csv")) == (96, {})


def test_synthetic_capacity_prices(tmp_path):
    wemrules.write_example(tmp_path, rules=wemrules.Rules(CAPACITY))
    append(tmp_path / "inputs.csv", "2023-24,100000,0,4000\n2024-25,100000,0,4000\n2025-26,100000,0,4000")
    append(tmp_path / "inputs.csv", "2026-27,100000,0,4000\n2027-28,100000,0,4000")
    append(tmp_path / "published.csv", "2023-24,130000\n2024-25,130000\n2025-26,130000.01\n2026-27,130000")
    append(tmp_path / "published.csv", "2027-28,100000")
    found = reconciled(CAPACITY, "4.29.1", tmp_path, tmp_path / "published.csv")
    assert outcomes(found) == (7, {"differs": 1, "lacks an input": 1})
    assert "2027-10" not in {year for (year,) in values(CAPACITY, "4.29.1", tmp_path)}
    shown = wemrules_command("preview", "RCP_2020", "--rulebook", CAPACITY, "--facts", str(tmp_path))
    assert "2021-10 116,428.57 111,000.00 -5,428.57" in " ".join(shown.stdout.split())


def test_synthetic_spot_prices_across_five_minute_settlement(tmp_path):
    chance, ends, dispatch, trading = random.Random(2), five_minutes("2021-09-30 12:05", 288), [], []
    for region in ("NORTH1", "SOUTH1"):
        prices = [Decimal(chance.randint(-90000, 300000)) / 1000 for _ in ends]
        for n, end in enumerate(ends):
            keys = f'"{end:%Y/%m/%d %H:%M:%S}",1,{region}'
            dispatch += [f"D,DISPATCH,PRICE,4,{keys},0,{prices[n]}", f"D,DISPATCH,PRICE,4,{keys},1,999"]
            if n >= 144 or n % 6 == 5:
                price = prices[n] if n >= 144 else sum(prices[n - 5 : n + 1]) / 6
                trading.append(f"D,TRADING,PRICE,2,{keys},{n},{price.quantize(CENT, ROUND_HALF_UP)}")
    for name, version, heading, rows in (
        ("DISPATCH", 4, "INTERVENTION", dispatch[2:]),
        ("TRADING", 2, "PERIODID", trading),
    ):
        headings = f"I,{name},PRICE,{version},SETTLEMENTDATE,RUNNO,REGIONID,{heading},RRP"
        with zipfile.ZipFile(tmp_path / f"{name}.zip", "w") as archive:
            lines = ["C,SYNTHETIC", headings, *rows, f'C,"END OF REPORT",{len(rows) + 3}']
            archive.writestr(f"{name}.CSV", "\r\n".join(lines) + "\r\n")
    for facts in (tmp_path / "DISPATCH.zip", tmp_path):
        found = reconciled(SPOT, "spot_price", facts, tmp_path / "TRADING.zip")
        assert outcomes(found) == (2 * (24 + 144) - 1, {"lacks an input": 1})


@needs_shared
@pytest.mark.parametrize(
    ("folder", "year", "count"), [("wem-2026", "2025", 2), ("wem-2023", "2023-12-31", 46)]
)
def test_published_reference_trading_prices(folder, year, count):
    facts = PUBLISHED / folder
    found = reconciled(ENERGY, "7.11A.1(b)", facts, facts / f"ReferenceTradingPrice-{year}.csv")
    assert outcomes(found) == (count, {}) and not found.warnings


@needs_shared
def test_energy_amounts_from_published_scada():
    found = energy_amounts(PUBLISHED / "wem-2023", only={"interval": "2024-01-01 07:30"})
    expected = {"ALBGRAS": "-45.8989", "ALCOA": "-12.49378", "ALINTA": "-2113.20524"}
    assert found.to_dict() == {(name,): Fraction(value) for name, value in expected.items()}
    assert found.account.estimate and not found.warnings
    assert [len(each.names) for each in found.account.rowless] == [11 - 5]


@needs_shared
def test_published_capacity_prices(tmp_path):
    folder = PUBLISHED / "wem-capacity-price"
    statement = folder / "published.csv"
    assert outcomes(reconciled(CAPACITY, "4.29.1", folder, statement)) == (
        9,
        {"differs": 1, "lacks an input": 1},
    )
    stated = {row[0]: row[1] for row in csv.reader(statement.read_text().splitlines())}["2020-21"]
    assert Fraction(stated) - values(CAPACITY, "4.29.1", folder)["2020-10",] == Fraction("1636.65")
    write_files(tmp_path, {"inputs.csv": (folder / "inputs.csv").read_text().replace("404.551", "384.551")})
    assert outcomes(reconciled(CAPACITY, "4.29.1", tmp_path, statement)) == (10, {"lacks an input": 1})
    assert (
        "78,573.33"
        in wemrules_command("preview", "RCP_2020", "--rulebook", CAPACITY, "--facts", str(folder)).stdout
    )


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize(
    ("month", "amount", "expected"),
    [
        ("201804", "half_hour_price", (478, {"lacks an input": 2})),
        ("202105", "half_hour_price", (478, {"lacks an input": 2})),
        ("202105", "spot_price", (478, {"lacks an input": 2})),
        ("202112", "spot_price", (2880, {})),
    ],
)
def test_published_spot_prices(month, amount, expected):
    facts, statement = (
        PUBLISHED / "nem-spot-price" / f"PUBLIC_DVD_{table}PRICE_{month}010000.zip"
        for table in ("DISPATCH", "TRADING")
    )
    found = reconciled(SPOT, amount, facts, statement)
    assert outcomes(found) == expected and codes(found).count("closing-count") == 2
