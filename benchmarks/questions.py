"""Times the commands that people wait for, each beside a plain `run` of the same facts."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from compare import HERE, TOTALS, Bench
from processes import WEMRULES, Command, keep_compiled_code_in, print_table, take_turns

HEADER = "Measure | Seconds | CPU seconds | Peak MiB | Ratio | To"
RUN, BENCHMARK = "`run 6.17.6` on the year", "`run` on the benchmark's year"
OPENFISCA, OPENFISCA_QUOTED = "OpenFisca on the benchmark's year", "OpenFisca on the same, quoted"


def measures(bench: Bench, *, with_openfisca: bool) -> dict[str, tuple[Command, str]]:
    """For each label, the command and the label of its yardstick."""
    year, small, page = bench.folder / "year", bench.folder / "small", bench.folder / "page.html"
    for arguments in (["--year", year], [small]):
        subprocess.run([WEMRULES, "example", *arguments], check=True, stdout=subprocess.DEVNULL)
    facts, run = ("--facts", year / "original"), (WEMRULES, "run", "6.17.6", "--by", "participant")
    listed: dict[str, tuple[Command, str]] = {
        RUN: ([*run, *facts], RUN),
        "`preview RC_2010_29`": ([WEMRULES, "preview", "RC_2010_29", *facts], RUN),
        "`comply`": ([WEMRULES, "comply", *facts], RUN),
        "`report 9.14.1`, as a page": ([WEMRULES, "report", "9.14.1", *facts, "--out", page], RUN),
        "`check`, with the solver": ([WEMRULES, "check"], RUN),
        "`run 9.3.4`, as a table": ([WEMRULES, "run", "9.3.4", *facts], RUN),
        "`run` on the small example": ([*run, "--facts", small], OPENFISCA if with_openfisca else RUN),
        BENCHMARK: (bench.ask("run", *TOTALS), OPENFISCA if with_openfisca else BENCHMARK),
        "`reconcile` of its ledger": (bench.reconcile(), BENCHMARK),
    }
    if with_openfisca:
        model = [bench.rivals, HERE / "openfisca_model.py"]
        listed["`run` on the same, quoted"] = bench.ask("run", *TOTALS, facts="quoted"), OPENFISCA_QUOTED
        listed[OPENFISCA] = [*model, bench.facts("plain")], OPENFISCA
        listed[OPENFISCA_QUOTED] = [*model, bench.facts("quoted")], OPENFISCA_QUOTED
    return listed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5, help="timed runs of each")
    parser.add_argument("--rivals", type=Path, help="a Python with requirements.txt, to time OpenFisca too")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        keep_compiled_code_in(Path(name))
        bench = Bench(Path(name), options.rivals or Path(sys.executable), options.rounds)
        listed = measures(bench, with_openfisca=bool(options.rivals))
        timed = take_turns({label: each[0] for label, each in listed.items()}, bench.rounds, bench.folder)
    rows = []
    for label, (_, yardstick) in listed.items():
        each = timed[label]
        ratio = (
            ("", "") if label == yardstick else (f"{each.seconds / timed[yardstick].seconds:.2f}", yardstick)
        )
        rows.append(
            (label, f"{each.seconds:.2f}", f"{each.cpu_seconds:.2f}", f"{each.mebibytes:,.0f}", *ratio)
        )
    print_table(HEADER, rows)


if __name__ == "__main__":
    main()
