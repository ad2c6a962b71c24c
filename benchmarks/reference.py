"""The totals of each workload, row by row in exact arithmetic. It shares no code with wemrules."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal, Inexact, localcontext
from fractions import Fraction
from pathlib import Path

Row = dict[str, str]
_RC_2010_11, _RC_2010_29 = "2011-07-01 08:00", "2011-10-01 08:00"


def monthly_totals(folder: Path) -> dict[tuple[str, str], Decimal]:
    """Clause 6.17.6, for each participant and Trading Month from June 2009 on."""

    def rows(table: str) -> Iterator[Row]:
        with (folder / f"{table}.csv").open(newline="") as file:
            yield from csv.DictReader(file)

    facilities = {row["facility"]: row for row in rows("facilities")}
    mcap = {row["trading_interval"]: row["mcap"] for row in rows("intervals")}
    month = {start: f"{datetime.fromisoformat(start) - timedelta(hours=8):%Y-%m}" for start in mcap}
    meter = {(row["facility"], row["trading_interval"]): row["metered_mwh"] for row in rows("meter")}
    totals: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    with localcontext(prec=200, traps=[Inexact]):
        for row in rows("dispatch"):
            name, start = row["facility"], row["trading_interval"]
            row |= facilities[name] | {"mcap": mcap[start], "metered_mwh": meter.get((name, start), "")}
            totals[row["participant"], month[start]] += _energy_payment(row) + _ncs_payment(row)
    return totals


def _energy_payment(row: Row) -> Decimal:
    def number(column: str) -> Decimal:
        return Decimal(row[column])

    start = row["trading_interval"]
    if row["class"] == "scheduled_generator":
        planned = number("resource_plan_mwh") + number("bsc_mwh") + number("ncs_mwh")
        quantity = number("qualifying_mwh") - planned * number("loss_factor")
        if row["purpose"] == "energy":
            return quantity * (number("applicable_price") - number("mcap"))
        return (
            Decimal(0) if row["purpose"] == "other_ancillary_service" else quantity * number("contract_price")
        )
    price = number("decrease_price_peak" if "08:00" <= start[11:] <= "21:30" else "decrease_price_offpeak")
    quantity = number("instructed_mwh")
    if row["class"] == "non_scheduled_generator":
        return -quantity * number("loss_factor") * (price - number("mcap"))
    if start >= _RC_2010_11:
        quantity -= number("ncs_mwh")
    if start >= _RC_2010_29:
        measured = max(Decimal(0), number("relevant_demand_mw") / 2 + number("metered_mwh"))
        quantity = min(number("capacity_credits_mw") / 2, quantity, measured)
    return quantity * price


def _ncs_payment(row: Row) -> Decimal:
    increase = row["ncs_direction"] == "increase_output"
    quantity = Decimal(row["ncs_mwh"]) * Decimal(row["loss_factor"] if increase else 1)
    if row["trading_interval"] < _RC_2010_11:
        return quantity * Decimal(row["ncs_price"])
    return quantity * Decimal(row["mcap"] if increase else 0)


def energy_totals(folder: Path) -> dict[tuple[str, str], Decimal]:
    """Clause 9.9.4 of today's market, for each participant and Trading Month, from SCADA and prices alone."""

    def rows(pattern: str) -> Iterator[Row]:
        for path in sorted(folder.glob(pattern)):
            with path.open(newline="") as file:
                yield from csv.DictReader(file)

    holder = {row["Facility Code"]: row["Participant Code"] for row in rows("facilities.csv")}
    half_hours: dict[datetime, dict[str, Fraction]] = defaultdict(dict)
    for row in rows("MarketClearingPrices-*.csv"):
        start = datetime.strptime(row["Dispatch Interval"], "%d/%m/%Y %H:%M:%S")
        prices = half_hours[start.replace(minute=start.minute // 30 * 30)]
        prices[row["Dispatch Interval"]] = Fraction(row["Energy Clearing Price"])
    month_and_price: dict[str, tuple[str, Decimal]] = {}
    for start, prices in half_hours.items():
        cents = round(sum(prices.values()) * 100 / 6)  # a half goes to the even cent
        month_and_price |= dict.fromkeys(
            prices, (f"{start - timedelta(hours=8):%Y-%m}", Decimal(cents) / 100)
        )
    totals: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    with localcontext(prec=200, traps=[Inexact]):
        for row in rows("FacilityScada-*.csv"):
            month, price = month_and_price[row["Dispatch Interval"]]
            totals[holder[row["Facility Code"]], month] += price * Decimal(row["Average MWh"])
    return totals
