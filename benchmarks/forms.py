"""The same synthetic facts, saved in the forms that people have them in."""

from collections.abc import Callable
from pathlib import Path

import polars as pl

_START = pl.col("trading_interval").str.to_datetime("%Y-%m-%d %H:%M")
_IN_TRADING_DAY = _START.dt.offset_by("-8h")
_TRADING_DATE = _IN_TRADING_DAY.dt.strftime("%Y-%m-%d")
_NUMBERED = {
    "Trading Date": _TRADING_DATE,
    "Interval Number": _IN_TRADING_DAY.dt.hour() * 2 + _START.dt.minute() // 30 + 1,
}
_EXTRACTED = {"Extracted At": pl.when(pl.int_range(pl.len()) == 0).then(pl.lit('"2012-01-20 15:00:00"'))}


def write_quoted(plain: Path, folder: Path) -> None:
    """Every cell and heading is in quotation marks."""
    folder.mkdir()
    for file in plain.glob("*.csv"):
        pl.read_csv(file, infer_schema=False).write_csv(folder / file.name, quote_style="always")


def write_parquet(plain: Path, folder: Path) -> None:
    """As a data frame is usually saved: numbers are doubles, and times are timestamps."""
    folder.mkdir()
    for file in plain.glob("*.csv"):
        rows = pl.read_csv(file)
        rows = rows.with_columns(_START) if "trading_interval" in rows.columns else rows
        rows.write_parquet(folder / f"{file.stem}.parquet")


def write_published(plain: Path, folder: Path) -> None:
    """Prices and meter readings are laid out as the operator publishes them, with dates and names quoted.

    Instructions are not published. They are given the same style: a Trading Date and an Interval Number.
    """
    folder.mkdir()
    for file in plain.glob("*.csv"):
        rows = pl.read_csv(file, infer_schema=False)
        if file.stem == "intervals":
            rows = rows.select(
                **{
                    "Trade Date": _quoted(_TRADING_DATE),
                    "Delivery Date": _quoted(_START.dt.strftime("%Y-%m-%d")),
                    "Delivery Hour": _START.dt.hour(),
                    "Delivery Interval": _START.dt.minute() // 30 + 1,
                    "MCAP Price Per MWh": "mcap",
                    "UDAP Price Per MWh": "mcap",
                    "DDAP Price Per MWh": "mcap",
                },
                **_EXTRACTED,
            )
        elif file.stem == "meter":
            owners = pl.read_csv(plain / "facilities.csv", columns=["facility", "participant"])
            rows = rows.join(owners, on="facility", maintain_order="left").select(
                **_NUMBERED | {"Trading Date": _quoted(_TRADING_DATE)},
                **{
                    "Trading Interval": pl.col("trading_interval") + ":00",
                    "Participant Code": _quoted(pl.col("participant")),
                    "Facility Code": _quoted(pl.col("facility")),
                    "Energy Generated (MWh)": "metered_mwh",
                    "EOI Quantity (MW)": "metered_mwh",
                },
                **_EXTRACTED,
            )
        elif file.stem == "dispatch":
            rows = rows.with_columns(_quoted(pl.col("facility", "purpose", "ncs_direction")))
            rows = rows.with_columns(**_NUMBERED | {"Trading Date": _quoted(_TRADING_DATE)})
            rows = rows.select(*_NUMBERED, pl.exclude(*_NUMBERED, "trading_interval"))
        rows.write_csv(folder / file.name, quote_style="never")


def _quoted(text: pl.Expr) -> pl.Expr:
    return text.str.replace("^(.*)$", '"${1}"')


FORMS: dict[str, Callable[[Path, Path], None]] = {
    "quoted": write_quoted,
    "published": write_published,
    "parquet": write_parquet,
}
