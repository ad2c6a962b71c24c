"""Clause 9.9.4 as an analyst would script it: from the same downloads, in floats, validating nothing."""

import sys
from pathlib import Path

import polars as pl

folder = Path(sys.argv[1])
interval = (
    pl.col("Dispatch Interval").str.to_datetime("%d/%m/%Y %H:%M:%S").dt.truncate("30m").alias("interval")
)
holders = pl.scan_csv(folder / "facilities.csv").select("Facility Code", participant="Participant Code")
prices = (
    pl.scan_csv(folder / "MarketClearingPrices-*.csv")
    .group_by(interval)
    .agg(price=pl.col("Energy Clearing Price").mean().round(2, mode="half_to_even"))
    .with_columns(month=(pl.col("interval") - pl.duration(hours=8)).dt.strftime("%Y-%m"))
)
totals = (
    pl.scan_csv(folder / "FacilityScada-*.csv")
    .join(holders, on="Facility Code")
    .group_by("participant", interval)
    .agg(quantity=pl.col("Average MWh").sum())
    .join(prices, on="interval")
    .group_by("participant", "month")
    .agg(value=(pl.col("price") * pl.col("quantity")).sum())
    .sort("participant", "month")
)
sys.stdout.write(totals.collect().write_csv(float_precision=2))
