"""Reads the same files with Polars and does nothing else: python bare_read.py FACTS."""

import sys
from pathlib import Path

import polars as pl

for name in ("facilities", "intervals", "meter", "dispatch"):
    pl.read_csv(Path(sys.argv[1], f"{name}.csv"))
