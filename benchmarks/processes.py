"""Times whole processes, taking turns so that a busy spell of the machine falls on all alike."""

import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from attrs import frozen

Command = Sequence[str | Path]
WEMRULES = Path(sys.executable).with_name("wemrules")
# A child's peak memory starts from its parent's, so each command is started by a small process of its own.
_STARTER = """
import os, subprocess, sys, time
with open(sys.argv[1], "wb") as output:
    began = time.perf_counter()
    child = subprocess.Popen(sys.argv[2:], stdout=subprocess.PIPE)
    output.write(child.stdout.read(1))
    first = time.perf_counter() - began
    output.write(child.stdout.read())
    _, status, usage = os.wait4(child.pid, 0)
print(status, time.perf_counter() - began, first, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""
_RSS_PER_MIB = 1 << 20 if sys.platform == "darwin" else 1 << 10


@frozen
class Timing:
    """The median wall and CPU times, the greatest peak memory, and the file with the last run's output."""

    seconds: float
    seconds_to_first_output: float
    cpu_seconds: float
    mebibytes: float
    output: Path


def keep_compiled_code_in(folder: Path) -> None:
    """Every engine then starts as it does once installed, even from a checkout that may not be written to."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ.update(PYTHONPYCACHEPREFIX=str(folder / "bytecode"), XDG_CACHE_HOME=str(folder / "cache"))


def take_turns(
    commands: Mapping[str, Command], rounds: int, folder: Path, *, warm_up: bool = True
) -> dict[str, Timing]:
    """To warm up, one more round comes first and is not counted: it brings the files into memory."""
    os.sync()  # or the first rounds would compete with the writing of the facts
    samples: dict[str, list[Timing]] = {name: [] for name in commands}
    # A process is slowed by what the one before it left behind, so the order changes.
    shuffler = random.Random(2011)
    for number in range(0 if warm_up else 1, rounds + 1):
        print(f"{time.strftime('%X')} round {number} of {rounds}: {', '.join(commands)}", file=sys.stderr)
        for name, command in shuffler.sample(list(commands.items()), len(commands)):
            timing = _once(command, folder / f"{name}.out")
            if number:
                samples[name].append(timing)
    return {
        name: Timing(
            seconds=statistics.median(each.seconds for each in taken),
            seconds_to_first_output=statistics.median(each.seconds_to_first_output for each in taken),
            cpu_seconds=statistics.median(each.cpu_seconds for each in taken),
            mebibytes=max(each.mebibytes for each in taken),
            output=taken[-1].output,
        )
        for name, taken in samples.items()
    }


def print_table(header: str, rows: Iterable[tuple[str, ...]]) -> None:
    print(f"\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |")


def _once(command: Command, output: Path) -> Timing:
    arguments = [sys.executable, "-S", "-c", _STARTER, output, *command]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    status, seconds, first, cpu_seconds, memory = map(float, done.stdout.split())
    # These exit 1 when they have found differences or breaches.
    found_some = command[1] in ("reconcile", "comply") and status == 1 << 8 and "Traceback" not in done.stderr
    if status and not found_some:
        raise SystemExit(f"{' '.join(map(os.fspath, command))} failed:\n{done.stderr}")
    return Timing(
        seconds=seconds,
        seconds_to_first_output=first,
        cpu_seconds=cpu_seconds,
        mebibytes=memory / _RSS_PER_MIB,
        output=output,
    )
