"""Times formulas that look back beside a plain sum, as docs/performance.md describes."""

import argparse
import tempfile
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import polars as pl
from processes import WEMRULES, Command, Timing, keep_compiled_code_in, print_table, take_turns

HEADER = "Formula | A year, seconds | Ratio, at most 3 | Ten years, seconds | Ratio, at most 11"
YEAR, WEEK = 17_520, 336
RULEBOOK = """\
format: 1
calendar:
  periods:
    Interval: {length: 30 minutes, key: interval}
    Month: {length: 1 month, key: month}
    Year: {length: 1 year, key: year}
units:
  MWh: {adds_over: everything}
tables:
  flows:
    keys: {interval: Interval}
    columns: {inflow: MWh}
provisions:
  1:
    summary: A plain sum.
    evidence: legible
    formula: "plain(t: Interval): MWh = inflow(t)"
  2:
    summary: A balance between empty and full.
    evidence: legible
    formula: |
      stored(t: Interval): MWh = greatest of (0, least of (100 MWh, stored(previous t) + inflow(t)))
  3:
    summary: The last seven days.
    evidence: legible
    formula: "recent(t: Interval): MWh = sum of inflow(k) for k in Interval of the 7 days up to t"
  4:
    summary: A cap on each year.
    evidence: legible
    formula: |
      capped(t: Interval): MWh =
        least of (abs(inflow(t)), 50000 MWh - (sum of capped(k) for k in Interval before t in the same Year))
"""
LABELS = {
    "plain": "A plain sum",
    "stored": "A carried balance",
    "recent": "A 7-day window",
    "capped": "A running cap",
}


def write(folder: Path, years: int) -> None:
    """Synthetic half hours from the start of 2011, after a week that the first windows need."""
    count, step = years * YEAR + WEEK, timedelta(minutes=30)
    first = datetime(2011, 1, 1) - WEEK * step
    starts = pl.datetime_range(first, first + (count - 1) * step, step, eager=True).dt.strftime("%F %H:%M")
    inflow = np.random.default_rng(2011).integers(-10_000, 10_001, count) / 1000
    folder.mkdir(parents=True)
    pl.DataFrame({"interval": starts, "inflow": inflow}).write_csv(folder / "flows.csv", float_precision=3)
    (folder / "supplied.csv").write_text(f"clause,subject,period,value\nstored,,{first - step:%F %H:%M},50\n")


def commands(folder: Path) -> dict[str, Command]:
    (folder / "rulebook").mkdir(parents=True)
    (folder / "rulebook" / "store.yaml").write_text(RULEBOOK)
    options = ("--rulebook", folder, "--from", "2011-01-01", "--by", "month", "--format", "csv")
    listed: dict[str, Command] = {}
    for years in (1, 10):
        write(facts := folder / f"facts-{years}", years)
        listed |= {f"{name}-{years}": [WEMRULES, "run", name, "--facts", facts, *options] for name in LABELS}
    return listed


def rows(timed: Mapping[str, Timing], *, cpu: bool = False) -> Iterator[tuple[str, ...]]:
    seconds = {name: timing.cpu_seconds if cpu else timing.seconds for name, timing in timed.items()}

    def ratio(name: str, against: str, most: int, words: str) -> str:
        found = seconds[name] / seconds[against]
        return f"{found:.2f} × {words}: {'**missed**' if found > most else 'met'}"

    for name, label in LABELS.items():
        one, ten = f"{name}-1", f"{name}-10"
        beside = "" if name == "plain" else ratio(one, "plain-1", 3, "the sum")
        yield label, f"{seconds[one]:.2f}", beside, f"{seconds[ten]:.2f}", ratio(ten, one, 11, "a year")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=9, help="timed runs of each")
    parser.add_argument("--cpu", action="store_true", help="use CPU time, which a busy machine disturbs less")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        keep_compiled_code_in(Path(name))
        timed = take_turns(commands(Path(name) / "store"), options.rounds, Path(name))
        print_table(HEADER, rows(timed, cpu=options.cpu))


if __name__ == "__main__":
    main()
