"""Measures wemrules beside OpenFisca, and prints the tables of docs/performance.md."""

import argparse
import csv
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal
from importlib.metadata import version
from pathlib import Path

import carrying
from processes import Command, Timing, print_table, take_turns
from reference import monthly_totals
from workload import CAPACITY_MIX, Workload, revise

HERE, PYTHON = Path(__file__).parent, Path(sys.executable)
WEMRULES = PYTHON.with_name("wemrules")
WORKLOADS = {
    "year": Workload(),
    "sparse": Workload(instructed=0.01),
    "capacity": Workload(start=datetime(2011, 10, 1, 8), days=366, mix=CAPACITY_MIX, meter_everything=True),
    "overflow": Workload(facilities=20, magnify=10**10),
    "facilities": Workload(facilities=1000),
    "years": Workload(days=3653),
}
MONTHLY = ["4.26.3A", "9.3.7", "9.13.1"]
SLOW = ["facilities", "years", "overflow", "ledger"]
READERS = ["wemrules", "Polars", "PyArrow", "DuckDB"]


def commands(folder: Path) -> dict[str, Command]:
    def ask(command: str, *options: str | Path, facts: str = "year", amount: str = "6.17.6") -> Command:
        return [WEMRULES, command, amount, "--facts", folder / facts, "--format", "csv", *options]

    totals, year = ("--by", "participant,month"), folder / "year"
    one = ("--participant", "SYNTHETIC_P05", "--interval", "2011-11-15 14:00", "--format", "table")
    return {
        "OpenFisca": [PYTHON, HERE / "openfisca_model.py", year],
        "run": ask("run", *totals),
        "bare": [PYTHON, HERE / "bare_read.py", year],
        "diff": ask("diff", "--before", "2011-01-01", "--after", "2011-10-01", *totals),
        "revised": ask("diff", "--revised", folder / "revised", "--by", "input"),
        "explain": ask("explain", *one),
        "draft": [PYTHON, HERE / "new_draft.py", year],
        **{name: ask("run", *totals, facts=name) for name in ("sparse", "overflow", "facilities", "years")},
        **{amount: ask("run", amount=amount, facts="capacity") for amount in MONTHLY},
        "ledger": ask("ledger", "--out", folder / "ledger.csv"),
        "help": [WEMRULES, "--help"],
        "rules": [WEMRULES, "rules", "6.17.6"],
        **{reader: [PYTHON, HERE / "readers.py", reader, year / "dispatch.csv"] for reader in READERS},
    }


def targets(timed: Mapping[str, Timing]) -> Iterator[tuple[str, ...]]:
    def row(label: str, name: str, against: str, most: float = 0, mebibytes: float = 0) -> tuple[str, ...]:
        timing = timed[name]
        seconds = float(timing.output.read_text()) if name == "draft" else timing.seconds
        ratio, rival = seconds / timed[against].seconds, "`run`" if against == "run" else against
        limits = [f"{most} ×"] * bool(most) + [f"{mebibytes:,.0f} MiB"] * bool(mebibytes)
        missed = (most and ratio > most) or (mebibytes and timing.mebibytes > mebibytes)
        target = f"{', '.join(limits)}: {'**missed**' if missed else 'met'}" if limits else ""
        return label, f"{seconds:.2f}", f"{timing.mebibytes:,.0f}", f"{ratio:.2f} × {rival}", target

    yield row("Bare Polars read", "bare", "OpenFisca")
    yield row("OpenFisca", "OpenFisca", "OpenFisca")
    yield row("`run`, validated and exact", "run", "OpenFisca", 0.5, timed["OpenFisca"].mebibytes)
    yield row("`diff` of two versions", "diff", "run", 1.4)
    yield row("`diff` of revised facts, by input", "revised", "run", 3)
    yield row("`explain` of one interval", "explain", "run", 1.0)
    yield row("A new draft on loaded facts", "draft", "run", 0.25)
    yield row("Ten times the facilities", "facilities", "run", 11, 2048)
    yield row("Ten times the years", "years", "run", 11, 2048)
    yield from (row(f"A Capacity Year of {amount}", amount, "run", 1.5) for amount in MONTHLY)
    yield row("Instructions in 1% of intervals", "sparse", "run", 0.5)
    yield row("`ledger` to a file", "ledger", "run", mebibytes=1024)
    yield row("`--help`", "help", "run")
    yield row("`rules 6.17.6`", "rules", "run")


def errors(timed: Mapping[str, Timing], folder: Path) -> Iterator[tuple[str, ...]]:
    expected = {facts: monthly_totals(folder / facts) for facts in ("year", "overflow")}
    for label, name, facts in (
        ("OpenFisca", "OpenFisca", "year"),
        ("wemrules", "run", "year"),
        ("wemrules, where int64 would overflow", "overflow", "overflow"),
    ):
        with timed[name].output.open() as file:
            rows = {(row["participant"], row["month"]): row for row in csv.DictReader(file)}
        pairs = [(rows[key], total) for key, total in expected[facts].items()]
        cents = sum(
            Decimal(r["value"]) != total.quantize(Decimal("0.01"), ROUND_HALF_UP) for r, total in pairs
        )
        worst = max(abs(Decimal(r.get("exact", r["value"])) - total) for r, total in pairs)
        yield (
            label,
            f"{cents} of {len(pairs)}",
            f"${worst:.2f}" if worst >= 0.01 else f"${worst:.1e}" if worst else "none",
        )


def heavy_imports(command: Command) -> list[str]:
    settings = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    listing = subprocess.run(command, env=settings, capture_output=True, text=True, check=True).stderr
    return [name for name in ("numpy", "polars") if f" {name}\n" in listing]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=9, help="timed runs of each; a third of that if slow")
    rounds = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for facts, workload in WORKLOADS.items():
            workload.write(folder / facts)
        revise(folder / "year", folder / "revised")
        looking_back = carrying.commands(folder / "store")
        os.sync()  # or the first rounds would compete with the writing
        listed = commands(folder)
        timed = take_turns({name: each for name, each in listed.items() if name not in SLOW}, rounds, folder)
        timed |= take_turns({name: listed[name] for name in SLOW}, max(1, rounds // 3), folder)
        packages = [f"{name} {version(name)}" for name in ("OpenFisca-Core", "polars", "numpy")]
        print(
            f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}",
            *packages,
            sep=", ",
        )
        print_table("Measure | Seconds | Peak MiB | Ratio | Target, at most", targets(timed))
        print_table(carrying.HEADER, carrying.rows(take_turns(looking_back, rounds, folder)))
        print_table("Engine | Totals wrong at the cent | Worst error", errors(timed, folder))
        readers = ((name, f"{timed[name].seconds:.2f}", f"{timed[name].mebibytes:,.0f}") for name in READERS)
        print_table("Reader | Seconds | Peak MiB", readers)
        print("\nHeavy imports:", {name: heavy_imports(listed[name]) for name in ("help", "rules")})


if __name__ == "__main__":
    main()
