"""Times whole processes, taking turns so that a busy spell of the machine falls on all alike."""

import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from attrs import frozen

Command = Sequence[str | Path]
# A child's peak memory starts from its parent's, so each command is started by a small process of its own.
_STARTER = """
import os, subprocess, sys, time
with open(sys.argv[1], "wb") as output:
    began = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(sys.argv[2:], stdout=output).pid, 0)
print(time.perf_counter() - began, usage.ru_maxrss, status)
"""
_RSS_PER_MIB = 1 << 20 if sys.platform == "darwin" else 1 << 10


@frozen
class Timing:
    """The median wall time, the greatest peak memory, and the file that holds the last run's output."""

    seconds: float
    mebibytes: float
    output: Path


def take_turns(commands: Mapping[str, Command], rounds: int, folder: Path) -> dict[str, Timing]:
    """One more round comes first and is not counted: it brings the files into the system's memory."""
    outputs = {name: folder / f"{name}.out" for name in commands}
    samples: dict[str, list[tuple[float, float]]] = {name: [] for name in commands}
    # A process is slowed by what the one before it left behind, so the order changes.
    shuffler = random.Random(2011)
    for number in range(rounds + 1):
        print(f"{time.strftime('%X')} round {number} of {rounds}: {', '.join(commands)}", file=sys.stderr)
        for name, command in shuffler.sample(list(commands.items()), len(commands)):
            samples[name].append(_once(command, outputs[name]))
    return {
        name: Timing(statistics.median(s for s, _ in taken[1:]), max(m for _, m in taken[1:]), outputs[name])
        for name, taken in samples.items()
    }


def _once(command: Command, output: Path) -> tuple[float, float]:
    arguments = [sys.executable, "-S", "-c", _STARTER, output, *command]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    seconds, memory, status = done.stdout.split()
    if int(status):
        raise SystemExit(f"{' '.join(map(os.fspath, command))} failed:\n{done.stderr}")
    return float(seconds), int(memory) / _RSS_PER_MIB
