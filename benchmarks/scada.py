"""Times 9.9.4 of today's market on a year of five-minute SCADA beside a Polars script, and checks both."""

import argparse
import sys
import tempfile
from pathlib import Path

from compare import HERE, TOTALS, worst_errors
from processes import WEMRULES, Command, keep_compiled_code_in, print_table, take_turns
from reference import energy_totals
from scada_workload import write_downloads

HEADER = "Engine | Seconds | CPU seconds | Peak MiB | × Polars | Totals wrong at the cent | Worst error"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5, help="timed runs of each")
    parser.add_argument("--days", type=int, default=365, help="how many days of SCADA to write")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        keep_compiled_code_in(folder)
        write_downloads(facts := folder / "downloads", days=options.days)
        commands: dict[str, Command] = {
            "wemrules": [WEMRULES, "run", "9.9.4", "--rulebook", "wem-energy", "--facts", facts, *TOTALS],
            "Polars": [sys.executable, HERE / "scada_polars.py", facts],
        }
        timed, expected = take_turns(commands, options.rounds, folder), energy_totals(facts)
        rows = (
            (
                engine,
                f"{each.seconds:.2f}",
                f"{each.cpu_seconds:.2f}",
                f"{each.mebibytes:,.0f}",
                f"{each.seconds / timed['Polars'].seconds:.2f}",
                *worst_errors([each.output], expected),
            )
            for engine, each in timed.items()
        )
        print_table(HEADER, rows)


if __name__ == "__main__":
    main()
