"""Clause 6.17.6 for 2011 in OpenFisca, fed by Polars, with no validation: python openfisca_model.py FACTS.

OpenFisca has no period shorter than a day, so each instruction is a member of the population, and each
participant's month is a group. There is one simulation for each version of the rules.
"""

import sys
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from openfisca_core.entities import build_entity
from openfisca_core.periods import DateUnit
from openfisca_core.simulations import Simulation
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.variables import Variable

Instruction = build_entity("instruction", "instructions", "A facility in an interval", is_person=True)
Statement = build_entity(
    "statement", "statements", "A participant in a month", roles=[{"key": "line", "plural": "lines"}]
)
VERSIONS = [range(1, 7), range(7, 10), range(10, 13)]  # the months that each governs
PURPOSES = pl.Enum(
    ["energy", "system_restart", "dispatch_support", "load_rejection", "other_ancillary_service"]
)
CLASSES = pl.Enum(["scheduled_generator", "non_scheduled_generator", "curtailable_load"])
DIRECTIONS = pl.Enum(["increase_output", "reduce_consumption"])
DISPATCH = ["instructed_mwh", "qualifying_mwh", "resource_plan_mwh", "applicable_price", "contract_price"]
DISPATCH += ["bsc_mwh", "ncs_mwh"]
STANDING = ["loss_factor", "capacity_credits_mw", "relevant_demand_mw", "ncs_price"]
STANDING += ["decrease_price_peak", "decrease_price_offpeak"]
INPUTS = {
    **dict.fromkeys([*DISPATCH, *STANDING, "mcap", "metered_mwh"], float),
    **dict.fromkeys(["purpose", "class", "ncs_direction"], int),
    "is_peak": bool,
}
system = TaxBenefitSystem([Instruction, Statement])


def declare(name: str, kind: type = float, entity: Any = Instruction, **formulas: Any) -> None:
    settings = {"value_type": kind, "entity": entity, "definition_period": DateUnit.MONTH}
    system.add_variable(type(name, (Variable,), settings | formulas))


def scheduled_payment(row: Any, period: Any) -> Any:
    planned = row("resource_plan_mwh", period) + row("bsc_mwh", period) + row("ncs_mwh", period)
    quantity = row("qualifying_mwh", period) - planned * row("loss_factor", period)
    purpose, margin = row("purpose", period), row("applicable_price", period) - row("mcap", period)
    price = np.where(purpose == 0, margin, (purpose != 4) * row("contract_price", period))
    return (row("class", period) == 0) * quantity * price


def non_scheduled_payment(row: Any, period: Any) -> Any:
    quantity = -row("instructed_mwh", period) * row("loss_factor", period)
    return (row("class", period) == 1) * quantity * (row("decrease_price", period) - row("mcap", period))


def decrease_price(row: Any, period: Any) -> Any:
    peak, offpeak = row("decrease_price_peak", period), row("decrease_price_offpeak", period)
    return np.where(row("is_peak", period), peak, offpeak)


def instructed_without_ncs(row: Any, period: Any) -> Any:
    return row("instructed_mwh", period) - row("ncs_mwh", period)


def measured_curtailment(row: Any, period: Any) -> Any:
    measured = np.maximum(0, row("relevant_demand_mw", period) / 2 + row("metered_mwh", period))
    limit = np.minimum(row("capacity_credits_mw", period) / 2, instructed_without_ncs(row, period))
    return np.minimum(limit, measured)


def payment(row: Any, period: Any) -> Any:
    curtailed = (row("class", period) == 2) * row("curtailment", period) * row("decrease_price", period)
    factor = np.where(row("ncs_direction", period) == 0, row("loss_factor", period), np.float32(1))
    ncs = row("ncs_mwh", period) * factor * row("ncs_energy_price", period)
    return row("scheduled_payment", period) + row("non_scheduled_payment", period) + curtailed + ncs


for name, kind in INPUTS.items():
    declare(name, kind)
for formula in (scheduled_payment, non_scheduled_payment, decrease_price, payment):
    declare(formula.__name__, formula=formula)
declare(
    "curtailment",
    formula=lambda row, period: row("instructed_mwh", period),
    formula_2011_07=instructed_without_ncs,
    formula_2011_10=measured_curtailment,
)
declare(
    "ncs_energy_price",
    formula=lambda row, period: row("ncs_price", period),
    formula_2011_07=lambda row, period: (row("ncs_direction", period) == 0) * row("mcap", period),
)
declare("DIP", entity=Statement, formula=lambda group, period: group.sum(group.members("payment", period)))


def read_csv(folder: Path, types: dict[str, Any]) -> list[pl.DataFrame]:
    """The intervals, meter readings and instructions. The last two hold each interval's position."""
    intervals = pl.read_csv(folder / "intervals.csv", schema_overrides=types)
    types = types | {"trading_interval": pl.Enum(intervals["trading_interval"])}
    return [
        intervals.with_columns(pl.col("trading_interval").str.to_datetime("%Y-%m-%d %H:%M")),
        *(pl.read_csv(folder / name, schema_overrides=types) for name in ("meter.csv", "dispatch.csv")),
    ]


def read_published(folder: Path, types: dict[str, Any]) -> list[pl.DataFrame]:
    prices = pl.read_csv(folder / "intervals.csv")
    minutes = pl.col("Delivery Hour") * 60 + (pl.col("Delivery Interval") - 1) * 30
    intervals = prices.select(
        trading_interval=pl.col("Delivery Date").str.to_datetime("%Y-%m-%d") + pl.duration(minutes=minutes),
        mcap=pl.col("MCAP Price Per MWh").cast(pl.Float32),
    )
    names = {"Facility Code": "facility", "Energy Generated (MWh)": "metered_mwh"}
    times = {"Trading Date": pl.Enum(prices["Trade Date"].unique().sort()), "Interval Number": pl.Int32}
    types = types | times | {heading: types[name] for heading, name in names.items()}
    meter = pl.read_csv(folder / "meter.csv", columns=[*times, *names], schema_overrides=types).rename(names)
    position = pl.col("Trading Date").to_physical().cast(pl.Int32) * 48 + pl.col("Interval Number") - 1
    tables = (meter, pl.read_csv(folder / "dispatch.csv", schema_overrides=types))
    return [intervals, *(rows.with_columns(trading_interval=position).drop(times) for rows in tables)]


def read_parquet(folder: Path, types: dict[str, Any]) -> list[pl.DataFrame]:
    def scan(name: str) -> pl.LazyFrame:
        rows = pl.scan_parquet(folder / f"{name}.parquet")
        return rows.cast({column: types[column] for column in rows.collect_schema() if column in types})

    intervals = scan("intervals").collect()
    position = (pl.col("trading_interval") - intervals["trading_interval"][0]).dt.total_minutes() // 30
    return [intervals, *(scan(name).with_columns(position).collect() for name in ("meter", "dispatch"))]


def read(folder: Path) -> tuple[list[str], pl.DataFrame]:
    """The participants, and one row for each instruction with all its inputs."""
    types: dict[str, Any] = {name: pl.Float32 for name, kind in INPUTS.items() if kind is float}
    if (folder / "facilities.parquet").exists():
        facilities, read_tables = pl.read_parquet(folder / "facilities.parquet"), read_parquet
    else:
        with (folder / "intervals.csv").open() as file:
            read_tables = read_published if "Delivery Date" in file.readline() else read_csv
        facilities = pl.read_csv(folder / "facilities.csv")
    facilities = facilities.cast({**dict.fromkeys(STANDING, pl.Float32), "class": CLASSES})
    participants = facilities["participant"].unique().sort().to_list()
    types |= {"facility": pl.Enum(facilities["facility"]), "purpose": PURPOSES, "ncs_direction": DIRECTIONS}
    intervals, meter, dispatch = (
        rows.with_columns(pl.col(pl.Enum).to_physical()) for rows in read_tables(folder, types)
    )
    readings = np.zeros((len(facilities), len(intervals)), np.float32)
    readings[meter["facility"].to_numpy(), meter["trading_interval"].to_numpy()] = meter["metered_mwh"]
    start = pl.col("trading_interval")
    intervals = intervals.select(
        "mcap", is_peak=start.dt.hour().is_between(8, 21), month=start.dt.offset_by("-8h").dt.month()
    )
    owner = pl.col("participant").cast(pl.Enum(participants)).to_physical()
    facilities = facilities.select(*STANDING, owner, pl.col("class").to_physical())
    facility, interval = dispatch["facility"], dispatch["trading_interval"]
    return participants, dispatch.with_columns(
        *facilities[facility],
        *intervals[interval],
        metered_mwh=readings[facility.to_numpy(), interval.to_numpy()],
    )


def main() -> None:
    participants, rows = read(Path(sys.argv[1]))
    print("participant,month,value")
    for months in VERSIONS:
        some, period = rows.filter(pl.col("month").is_between(months[0], months[-1])), f"2011-{months[0]:02}"
        simulation = Simulation(system, system.instantiate_entities())
        statements = simulation.populations["statement"]
        simulation.persons.count, statements.count = len(some), len(participants) * len(months)
        statement = some["participant"].cast(pl.Int32) * len(months) + some["month"] - months[0]
        statements.members_entity_id = statement.to_numpy()
        for name in INPUTS:
            simulation.set_input(name, period, some[name].to_numpy())
        totals = simulation.calculate("DIP", period)
        for (participant, month), total in zip(product(participants, months), totals, strict=True):
            print(f"{participant},2011-{month:02},{total:.2f}")


if __name__ == "__main__":
    main()
