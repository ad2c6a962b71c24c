"""Times whole processes, taking turns so that a busy spell of the machine falls on all alike."""

import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from attrs import frozen

Command = Sequence[str | Path]
# A child's peak memory starts from its parent's, so each command is started by a small process of its own.
_STARTER = """
import os, subprocess, sys, time
with open(sys.argv[1], "wb") as output:
    began = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(sys.argv[2:], stdout=output).pid, 0)
print(time.perf_counter() - began, usage.ru_maxrss, usage.ru_utime + usage.ru_stime, status)
"""
_RSS_PER_MIB = 1 << 20 if sys.platform == "darwin" else 1 << 10


@frozen
class Timing:
    """The median wall and CPU times, the greatest peak memory, and the file with the last run's output."""

    seconds: float
    cpu_seconds: float
    mebibytes: float
    output: Path


def take_turns(commands: Mapping[str, Command], rounds: int, folder: Path) -> dict[str, Timing]:
    """One more round comes first and is not counted: it brings the files into the system's memory."""
    outputs = {name: folder / f"{name}.out" for name in commands}
    samples: dict[str, list[tuple[float, float, float]]] = {name: [] for name in commands}
    # A process is slowed by what the one before it left behind, so the order changes.
    shuffler = random.Random(2011)
    for number in range(rounds + 1):
        print(f"{time.strftime('%X')} round {number} of {rounds}: {', '.join(commands)}", file=sys.stderr)
        for name, command in shuffler.sample(list(commands.items()), len(commands)):
            samples[name].append(_once(command, outputs[name]))
    return {
        name: Timing(
            seconds=statistics.median(s for s, _, _ in taken[1:]),
            cpu_seconds=statistics.median(c for _, c, _ in taken[1:]),
            mebibytes=max(m for _, _, m in taken[1:]),
            output=outputs[name],
        )
        for name, taken in samples.items()
    }


def print_table(header: str, rows: Iterator[tuple[str, ...]]) -> None:
    print(f"\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |")


def _once(command: Command, output: Path) -> tuple[float, float, float]:
    arguments = [sys.executable, "-S", "-c", _STARTER, output, *command]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    seconds, memory, cpu_seconds, status = done.stdout.split()
    if int(status):
        raise SystemExit(f"{' '.join(map(os.fspath, command))} failed:\n{done.stderr}")
    return float(seconds), float(cpu_seconds), int(memory) / _RSS_PER_MIB
