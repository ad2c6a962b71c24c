"""Synthetic five-minute SCADA and prices, laid out as the operator's downloads are."""

from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import polars as pl

_FACILITIES_EACH = 4
_STEP = timedelta(minutes=5)
_AS_PUBLISHED = '"%d/%m/%Y %H:%M:%S"'


def write_downloads(
    folder: Path, facilities: int = 80, start: datetime = datetime(2025, 1, 1, 8), days: int = 365
) -> None:
    """The list of facilities, the prices, and a file of SCADA for each Trading Month, newest row first."""
    folder.mkdir(parents=True, exist_ok=True)
    chance, end = np.random.default_rng(2025), start + timedelta(days)

    def save(name: str, columns: dict[str, object], places: int = 0) -> None:
        # The operator quotes text and dates but no heading, and says once when the file was made.
        made = pl.when(pl.int_range(pl.len()) == 0).then(pl.lit(f"{end:{_AS_PUBLISHED}}"))
        frame = pl.DataFrame(columns).with_columns(made.alias("Extracted At"))
        frame.write_csv(folder / name, quote_style="never", float_precision=places)

    names = pl.Series([f'"SYNTHETIC_F{n:02}"' for n in range(facilities)])
    holders = [f'"SYNTHETIC_P{n // _FACILITIES_EACH:02}"' for n in range(facilities)]
    classes = ['"Scheduled Facility"'] * facilities
    save("facilities.csv", {"Participant Code": holders, "Facility Code": names, "Facility Class": classes})

    starts = pl.datetime_range(start, end - _STEP, _STEP, eager=True).reverse()
    times, months = starts.dt.strftime(_AS_PUBLISHED), (starts - timedelta(hours=8)).dt.strftime("%Y-%m")
    prices = {
        "Dispatch Interval": times,
        "Energy Clearing Price": chance.integers(-5_000, 30_000, len(times)) / 100,
        "Contingency Raise Clearing Price": chance.integers(0, 5_000, len(times)) / 100,
    }
    save(f"MarketClearingPrices-{start.year}.csv", prices, 2)

    for month in months.unique().sort():
        own = times.filter(months == month)
        rows = np.arange(len(own) * facilities)
        scada = {
            "Dispatch Interval": own.gather(rows // facilities),
            "Facility Code": names.gather(rows % facilities),
            "Average MWh": chance.integers(-2_000, 20_000, len(rows)) / 1000,
        }
        save(f"FacilityScada-{month}.csv", scada, 3)
