"""Generates synthetic markets. Numbers are drawn as scaled integers, so that they can be worked exactly."""

import shutil
from collections.abc import Mapping
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from attrs import frozen

DISPATCH_MIX = {"scheduled_generator": 60, "non_scheduled_generator": 25, "curtailable_load": 15}
CAPACITY_MIX = {
    "scheduled_generator": 40,
    "non_scheduled_generator": 15,
    "demand_side_programme": 15,
    "non_dispatchable_load": 30,
}
_PURPOSES = {
    "energy": 0.9,
    "system_restart": 0.02,
    "dispatch_support": 0.03,
    "load_rejection": 0.02,
    "other_ancillary_service": 0.03,
}
_PARTICIPANTS = 20
_ROWS_AT_A_TIME = 1_000_000


@frozen
class Workload:
    """`instructed` is the share of intervals with an instruction. `magnify` scales the quantities."""

    facilities: int = 100
    start: datetime = datetime(2011, 1, 1, 8)
    days: int = 365
    instructed: float = 1.0
    mix: Mapping[str, int] = DISPATCH_MIX
    meter_everything: bool = False
    magnify: int = 1

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        draw = _Draw()
        facilities = self._facilities(draw)
        facilities.write_csv(folder / "facilities.csv")
        end = self.start + timedelta(days=self.days)
        starts = pl.datetime_range(self.start, end, "30m", closed="left", eager=True)
        times = pl.DataFrame({"trading_interval": starts.dt.strftime("%Y-%m-%d %H:%M")})
        times.with_columns(
            mcap=draw.decimals(times, 15, 330, 2), refund_rate=draw.decimals(times, 0, 40, 2)
        ).write_csv(folder / "intervals.csv")
        _write_capacity_tables(folder, draw, facilities, starts)
        unmetered = ["demand_side_programme"] if self.meter_everything else list(DISPATCH_MIX)[:2]
        metered = facilities.filter(~pl.col("class").is_in(unmetered))
        with (folder / "dispatch.csv").open("wb") as dispatch, (folder / "meter.csv").open("wb") as meter:
            for number, some in enumerate(times.iter_slices(_ROWS_AT_A_TIME // self.facilities)):
                rows = some.join(facilities.select("facility"), how="cross", maintain_order="left_right")
                rows = rows.filter(draw.chance(rows, self.instructed))
                self._dispatch(draw, rows).write_csv(dispatch, include_header=not number)
                rows = some.join(
                    metered.select("facility", "class"), how="cross", maintain_order="left_right"
                )
                energy = draw.decimals(rows, 0, 25 * self.magnify, 3)
                generates = pl.col("class").str.ends_with("generator")
                rows.select(
                    "facility",
                    "trading_interval",
                    metered_mwh=pl.when(generates).then(energy).otherwise(-energy),
                ).write_csv(meter, include_header=not number)

    def _facilities(self, draw: "_Draw") -> pl.DataFrame:
        classes = [name for name, share in self.mix.items() for _ in range(share * self.facilities // 100)]
        rows = pl.DataFrame(
            {
                "facility": [f"SYNTHETIC_UNIT_{n:04}" for n in range(len(classes))],
                "participant": [f"SYNTHETIC_P{n % _PARTICIPANTS:02}" for n in range(len(classes))],
                "class": classes,
            }
        )
        return rows.with_columns(
            loss_factor=draw.decimals(rows, 0.9, 1.1, 4),
            capacity_credits_mw=draw.decimals(rows, 10, 60 * self.magnify, 1),
            relevant_demand_mw=draw.decimals(rows, 30, 80 * self.magnify, 1),
            decrease_price_peak=draw.decimals(rows, 100, 500, 2),
            decrease_price_offpeak=draw.decimals(rows, 20, 300, 2),
            ncs_price=draw.decimals(rows, 50, 400, 2),
            available_hours=draw.decimals(rows, 24, 96, 0),
            annual_capacity_payments=draw.decimals(rows, 1_000_000, 8_000_000, 2),
        )

    def _dispatch(self, draw: "_Draw", rows: pl.DataFrame) -> pl.DataFrame:
        return rows.select(
            "facility",
            "trading_interval",
            purpose=draw.words(rows, _PURPOSES),
            instructed_mwh=draw.decimals(rows, 5, 40 * self.magnify, 3),
            qualifying_mwh=draw.decimals(rows, 0, 150 * self.magnify, 3),
            resource_plan_mwh=draw.decimals(rows, 0, 120 * self.magnify, 3),
            applicable_price=draw.decimals(rows, 20, 500, 2),
            contract_price=draw.decimals(rows, 20, 500, 2),
            bsc_mwh=pl.when(draw.chance(rows, 0.05)).then(draw.decimals(rows, 0, 10, 3)).otherwise(0),
            ncs_mwh=pl.when(draw.chance(rows, 0.05)).then(draw.decimals(rows, 0, 5, 3)).otherwise(0),
            ncs_direction=draw.words(rows, {"increase_output": 0.6, "reduce_consumption": 0.4}),
        )


class _Draw:
    """Seeded random columns, as long as the frame that they are for."""

    def __init__(self) -> None:
        self._random = np.random.default_rng(2011)

    def decimals(self, rows: pl.DataFrame, low: float, high: float, places: int) -> pl.Series:
        whole = self._random.integers(round(low * 10**places), round(high * 10**places), len(rows))
        return pl.Series(whole).cast(pl.Decimal(38, places)) / 10**places

    def chance(self, rows: pl.DataFrame, share: float) -> pl.Series:
        return pl.Series(self._random.random(len(rows)) < share)

    def words(self, rows: pl.DataFrame, shares: Mapping[str, float]) -> pl.Series:
        chosen: Any = self._random.choice(len(shares), len(rows), p=list(shares.values()))
        return pl.Series(list(shares)).gather(chosen)


def revise(old: Path, new: Path) -> None:
    """Copies facts, with 5% of the cells of three columns changed."""
    shutil.copytree(old, new)
    draw = np.random.default_rng(1)
    revised = {"dispatch.csv": ["qualifying_mwh", "applicable_price"], "meter.csv": ["metered_mwh"]}
    for name, columns in revised.items():
        rows = pl.read_csv(old / name, infer_schema=False)
        for column in map(pl.col, columns):
            chosen = pl.Series(draw.random(len(rows)) < 0.05)
            rows = rows.with_columns(
                pl.when(chosen).then(column.shift(100, fill_value="1")).otherwise(column)
            )
        rows.write_csv(new / name)


def misstate(ledger: Path) -> None:
    """Makes a ledger a statement, with $5 added to every thousandth line."""
    lines = pl.read_csv(ledger, infer_schema=False)
    error = (pl.int_range(pl.len()) % 1000 == 0).cast(pl.Int64) * 5
    lines.with_columns(pl.col("value").cast(pl.Decimal(38, 2)) + error).write_csv(ledger)


def _write_capacity_tables(folder: Path, draw: _Draw, facilities: pl.DataFrame, starts: pl.Series) -> None:
    names = (starts - timedelta(hours=8)).dt.strftime("%Y-%m").unique(maintain_order=True)
    months = pl.DataFrame({"trading_month": names})
    months.with_columns(
        monthly_reserve_capacity_price=draw.decimals(months, 10_000, 12_000, 2),
        market_fee_rate=draw.decimals(months, 0.2, 0.4, 3),
        system_operation_fee_rate=draw.decimals(months, 0.1, 0.2, 3),
        regulator_fee_rate=draw.decimals(months, 0.02, 0.05, 3),
    ).write_csv(folder / "months.csv")
    facilities.select("facility", rcoq_mw="capacity_credits_mw").write_csv(folder / "obligations.csv")
    facilities.select("participant").unique(maintain_order=True).write_csv(folder / "participants.csv")
    programmes = facilities.filter(pl.col("class") == "demand_side_programme")["facility"]
    if len(programmes):
        loads = facilities.filter(pl.col("class") == "non_dispatchable_load")
        loads.select(
            load="facility",
            programme=programmes.gather(np.arange(len(loads)) % len(programmes)),
            minimum_load_mw=draw.decimals(loads, 0, 15, 1),
            **{"from": pl.lit(starts.dt.date()[0])},
        ).write_csv(folder / "associations.csv")
    else:
        (folder / "associations.csv").write_text("load,programme,minimum_load_mw,from\n")
