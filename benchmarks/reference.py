"""Clause 6.17.6 for the dispatch workloads, row by row in exact decimals. It shares no code with wemrules."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal, Inexact, localcontext
from pathlib import Path

Row = dict[str, str]
_RC_2010_11, _RC_2010_29 = "2011-07-01 08:00", "2011-10-01 08:00"


def monthly_totals(folder: Path) -> dict[tuple[str, str], Decimal]:
    """For each participant and Trading Month from June 2009 on."""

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
