"""Timing whole commands, for the benchmarks."""

import os
import statistics
import subprocess
import sys
import time

SHOSA = (sys.executable, "-m", "shosa")
# An installed package has its bytecode, so each command's first run must be free to write it.
AS_INSTALLED = {"PYTHONDONTWRITEBYTECODE": ""}


def started(command, folder):
    return subprocess.Popen(command, cwd=folder, env=os.environ | AS_INSTALLED, stdout=subprocess.DEVNULL)


def finish(process):
    """A command that stopped early would look quick. Status 1 is a design that fails."""
    if process.wait() not in (0, 1):
        sys.exit(f"{' '.join(map(str, process.args))} ended with status {process.returncode}.")


def seconds(command, folder):
    start = time.perf_counter()
    finish(started(command, folder))
    return time.perf_counter() - start


def median_seconds(commands, folder, rounds):
    """Of each command, after a run to warm up. They take turns, so that a busy machine slows all alike."""
    times = [[seconds(command, folder) for command in commands] for _ in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*times[1:], strict=True)]
