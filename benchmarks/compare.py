"""Measures wemrules beside OpenFisca, as docs/performance.md describes."""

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
from pathlib import Path

import carrying
from attrs import frozen
from forms import FORMS
from processes import WEMRULES, Command, Timing, keep_compiled_code_in, print_table, take_turns
from reference import monthly_totals
from workbench_pages import seconds_when_seen_before
from workload import CAPACITY_MIX, Workload, misstate, revise

HERE = Path(__file__).parent
WORKLOADS = {
    "plain": Workload(),
    "sparse": Workload(instructed=0.01),
    "capacity": Workload(start=datetime(2011, 10, 1, 8), days=366, mix=CAPACITY_MIX, meter_everything=True),
    "overflow": Workload(facilities=20, magnify=10**10),
    "facilities": Workload(facilities=1000),
    "years": Workload(days=3653),
}
FILES = {"plain": "Plain CSV", "quoted": "Every cell quoted", "published": "Published layouts"}
FILES |= {"parquet": "Parquet"}
TOTALS = ("--by", "participant,month", "--format", "csv")
READERS = ["wemrules", "Polars", "PyArrow", "DuckDB"]
HEADER = "Measure | Seconds | Peak MiB | Ratio | Target, at most"
MIB_PER_MB = 10**6 / 2**20


@frozen
class Bench:
    """`rivals` is the Python that has OpenFisca and the other readers."""

    folder: Path
    rivals: Path
    rounds: int

    def facts(self, name: str) -> Path:
        """They are written when they are first needed."""
        if not (path := self.folder / name).exists():
            if name in WORKLOADS:
                WORKLOADS[name].write(path)
            else:
                (FORMS | {"revised": revise})[name](self.facts("plain"), path)
        return path

    def ask(
        self, command: str, *options: str | Path, facts: str = "plain", amount: str = "6.17.6"
    ) -> Command:
        return [WEMRULES, command, amount, "--facts", self.facts(facts), *options]

    def reconcile(self) -> Command:
        """Its statement is the year's own ledger, with some lines misstated."""
        statement = self.folder / "statement.csv"
        take_turns({"statement": self.ask("ledger", "--out", statement)}, 1, self.folder, warm_up=False)
        misstate(statement)
        return self.ask("reconcile", "--statement", statement)

    def time(self, commands: Mapping[str, Command], *, is_slow: bool = False) -> dict[str, Timing]:
        """`run` takes its turn among them, so that their ratios to it are of the same minutes."""
        listed = {"run": self.ask("run", *TOTALS), **commands}
        return take_turns(listed, max(1, self.rounds // 3) if is_slow else self.rounds, self.folder)


def verdict(*limits: tuple[float, float, str]) -> str:
    """Each limit is what was measured, the most that it may be (0 for no limit), and their unit."""
    stated = [(found, most, unit) for found, most, unit in limits if most]
    missed = [f"{found / most - 1:.0%}" for found, most, _ in stated if found > most]
    outcome = f"**missed** by {' and '.join(missed)}" if missed else "met"
    return f"{', '.join(f'{most:,g} {unit}' for _, most, unit in stated)}: {outcome}" if stated else ""


def row(
    label: str, timed: Mapping[str, Timing], name: str, most: float = 0, mebibytes: float = 0
) -> tuple[str, ...]:
    timing = timed[name]
    seconds = float(timing.output.read_text()) if name == "draft" else timing.seconds
    ratio = seconds / timed["run"].seconds
    target = verdict((ratio, most, "×"), (timing.mebibytes, round(mebibytes), "MiB"))
    return label, f"{seconds:.2f}", f"{timing.mebibytes:,.0f}", f"{ratio:.2f} × `run`", target


def files(bench: Bench) -> None:
    commands = {f"run-{form}": bench.ask("run", *TOTALS, facts=form) for form in FORMS}
    model = [bench.rivals, HERE / "openfisca_model.py"]
    commands |= {f"OpenFisca-{form}": [*model, bench.facts(form)] for form in FILES}
    timed = bench.time(commands)
    timed["run-plain"] = timed["run"]

    def rows() -> Iterator[tuple[str, ...]]:
        for form, label in FILES.items():
            ours, theirs = timed[f"run-{form}"], timed[f"OpenFisca-{form}"]
            ratio, of_plain = ours.seconds / theirs.seconds, ours.seconds / timed["run"].seconds
            limit = (of_plain, 0.8, "× plain CSV") if form == "parquet" else (ratio, 0.8, "× OpenFisca")
            sides = (f"{each.seconds:.2f} s, {each.mebibytes:,.0f} MiB" for each in (ours, theirs))
            yield label, *sides, f"{ratio:.2f}", f"{of_plain:.2f}", verdict(limit)

    print_table("Files | `run` | OpenFisca | × OpenFisca | × plain CSV | Target, at most", rows())
    overflow = {"overflow": bench.ask("run", *TOTALS, facts="overflow")}
    timed |= take_turns(overflow, 1, bench.folder, warm_up=False)
    print_table("Engine | Totals wrong at the cent | Worst error", errors(bench, timed))


def errors(bench: Bench, timed: Mapping[str, Timing]) -> Iterator[tuple[str, ...]]:
    expected = {facts: monthly_totals(bench.facts(facts)) for facts in ("plain", "overflow")}
    for label, names, facts in (
        ("OpenFisca, on its worst form of file", [f"OpenFisca-{form}" for form in FILES], "plain"),
        ("wemrules, on every form of file", [f"run-{form}" for form in FILES], "plain"),
        ("wemrules, where int64 would overflow", ["overflow"], "overflow"),
    ):
        yield label, *worst_errors([timed[name].output for name in names], expected[facts])


def worst_errors(outputs: list[Path], expected: Mapping[tuple[str, str], Decimal]) -> tuple[str, str]:
    """How many totals are wrong at the cent, and the greatest error, in the worst of these outputs."""
    worst, cents = max(_error(output, expected) for output in outputs)
    size = f"${worst:.2f}" if worst >= 0.01 else f"${worst:.1e}" if worst else "none"
    return f"{cents} of {len(expected)}", size


def _error(output: Path, expected: Mapping[tuple[str, str], Decimal]) -> tuple[Decimal, int]:
    with output.open() as file:
        rows = {(each["participant"], each["month"]): each for each in csv.DictReader(file)}
    pairs = [(rows[key], total) for key, total in expected.items()]
    cents = sum(Decimal(r["value"]) != total.quantize(Decimal("0.01"), ROUND_HALF_UP) for r, total in pairs)
    return max(abs(Decimal(r.get("exact", r["value"])) - total) for r, total in pairs), cents


def questions(bench: Bench) -> None:
    ask, monthly = bench.ask, ("4.26.3A", "9.3.7", "9.13.1")
    commands: dict[str, Command] = {
        "explain": ask("explain", "--participant", "SYNTHETIC_P05", "--interval", "2011-11-15 14:00"),
        "diff": ask("diff", "--before", "2011-01-01", "--after", "2011-10-01", *TOTALS),
        "revised": ask("diff", "--revised", bench.facts("revised"), "--by", "input", "--format", "csv"),
        "draft": [sys.executable, HERE / "new_draft.py", bench.facts("plain")],
        **{amount: ask("run", "--format", "csv", amount=amount, facts="capacity") for amount in monthly},
        "sparse": ask("run", *TOTALS, facts="sparse"),
        "help": [WEMRULES, "--help"],
        "rules": [WEMRULES, "rules", "6.17.6"],
    }
    timed = bench.time(commands)
    rows = [
        row("`run`", timed, "run"),
        row("`explain` of one interval", timed, "explain", 0.7),
        row("`diff` of two versions", timed, "diff", 1.4),
        row("`diff` of revised facts, by input", timed, "revised", 3),
        row("A new draft on loaded facts", timed, "draft", 0.25),
        *(row(f"A Capacity Year of {amount}", timed, amount, 1.5) for amount in monthly),
        row("Instructions in 1% of intervals", timed, "sparse", 0.5),
        *(
            (*row(label, timed, name)[:-1], verdict((timed[name].seconds, most, "s")))
            for label, name, most in (("`--help`", "help", 0.15), ("`rules 6.17.6`", "rules", 0.4))
        ),
    ]
    print_table(HEADER, rows)
    heavy = {name: heavy_imports(commands[name]) for name in ("help", "rules", "sparse", "explain")}
    print("\nHeavy imports:", heavy)


def heavy_imports(command: Command) -> list[str]:
    settings = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    listing = subprocess.run(command, env=settings, capture_output=True, text=True, check=True).stderr
    return [name for name in ("numpy", "polars") if f" {name}\n" in listing]


def pages_and_workbooks(bench: Bench) -> None:
    ask, folder = bench.ask, bench.folder
    commands: dict[str, Command] = {
        "month": ask("report", "--month", "2011-11", "--out", folder / "month.xlsx"),
        "page": ask("report", "--out", folder / "year.html"),
        "ledger": ask("ledger", "--out", folder / "ledger.csv"),
        "reconcile": bench.reconcile(),
        "preview": [WEMRULES, "preview", "RC_2010_29"],
    }
    timed = bench.time(commands, is_slow=True)
    timed |= take_turns({"year": ask("report", "--out", folder / "year.xlsx")}, 1, folder, warm_up=False)
    preview, seen = timed["preview"], seconds_when_seen_before(bench.facts("plain"))
    first = preview.seconds_to_first_output
    rows = [
        row("A month's workbook", timed, "month", 4),
        row("A year's workbook", timed, "year", 25),
        row("A year's HTML report", timed, "page", 3),
        row("`ledger` to a file", timed, "ledger", mebibytes=1024),
        row("`reconcile` of a year's ledger", timed, "reconcile", mebibytes=600 * MIB_PER_MB),
        ("`preview RC_2010_29`, to its first answer", f"{first:.2f}", "", "", verdict((first, 1, "s"))),
        row("`preview RC_2010_29`, with the solver's", timed, "preview", mebibytes=500 * MIB_PER_MB),
        ("A workbench page seen before", f"{seen:.2f}", "", "", verdict((seen, 0.2, "s"))),
    ]
    print_table(HEADER, rows)


def scale(bench: Bench) -> None:
    names = ("facilities", "years")
    timed = bench.time({name: bench.ask("run", *TOTALS, facts=name) for name in names}, is_slow=True)
    print_table(HEADER, (row(f"Ten times the {name}", timed, name, 11, 2048) for name in names))


def looking_back(bench: Bench) -> None:
    timed = take_turns(carrying.commands(bench.folder / "store"), bench.rounds, bench.folder)
    print_table(carrying.HEADER, carrying.rows(timed))


def readers(bench: Bench) -> None:
    file = bench.facts("plain") / "dispatch.csv"
    commands = {
        name: [sys.executable if name == "wemrules" else bench.rivals, HERE / "readers.py", name, file]
        for name in READERS
    }
    timed = take_turns(commands, bench.rounds, bench.folder)
    rows = ((name, f"{each.seconds:.2f}", f"{each.mebibytes:,.0f}") for name, each in timed.items())
    print_table("Reader | Seconds | Peak MiB", rows)


def versions(python: str | Path, *packages: str) -> str:
    script = (
        "import sys, importlib.metadata as m; print(*(f'{p} {m.version(p)}' for p in sys.argv[1:]), sep=', ')"
    )
    return subprocess.check_output([python, "-c", script, *packages], text=True).strip()


def main() -> None:
    sections = {
        each.__name__: each for each in (files, questions, pages_and_workbooks, scale, looking_back, readers)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rivals", type=Path, default=sys.executable, help="a Python with requirements.txt")
    parser.add_argument("--rounds", type=int, default=5, help="timed runs of each; a third of that if slow")
    parser.add_argument("--only", nargs="+", choices=sections, default=sections, help="print these tables")
    options = parser.parse_args()
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    print("wemrules has", versions(sys.executable, "numpy", "polars"))
    print(
        "Its rivals have", versions(options.rivals, "OpenFisca-Core", "numpy", "polars", "pyarrow", "duckdb")
    )
    with tempfile.TemporaryDirectory() as name:
        keep_compiled_code_in(Path(name))
        for section in options.only:
            print(f"\n## {section.replace('_', ' ').capitalize()}", flush=True)
            sections[section](Bench(Path(name), options.rivals, options.rounds))


if __name__ == "__main__":
    main()
