"""Times whole processes, for the benchmarks. It needs Linux or macOS."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"

# A child's peak memory starts at its parent's, so a small process stands in between.
_TIMER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
seconds = time.perf_counter() - start
print("", seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=sys.stderr)
sys.exit(status != 0)
"""


class Run(NamedTuple):
    """A finished process."""

    output: str
    seconds: float
    cpu_seconds: float
    peak_bytes: int

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.peak_bytes / 1e6:,.0f} MB"


def run_python(*arguments: object) -> Run:
    """Run the interpreter. Any exit status but 0 ends the benchmark."""
    command = [sys.executable, "-c", _TIMER, sys.executable, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"{arguments} failed:\n{done.stderr}")
    seconds, cpu_seconds, peak = map(float, done.stderr.split()[-3:])
    return Run(
        done.stdout, seconds, cpu_seconds, int(peak) * (1 if sys.platform == "darwin" else 1024)
    )


def run_check(*arguments: object) -> Run:
    """Run ``lexconf check`` with JSON output."""
    flags = ("--isolated", "--exit-zero", "--output-format", "json")
    return run_python("-m", "lexconf", "check", *arguments, *flags)


@contextmanager
def cold_cache() -> Iterator[None]:
    """Start processes with no state tables and no compiled kernels, as after installing."""
    before = dict(os.environ)
    with tempfile.TemporaryDirectory() as cache:
        os.environ.update(LEXCONF_CACHE_DIR=cache, NUMBA_CACHE_DIR=cache)
        try:
            yield
        finally:
            os.environ.clear()
            os.environ.update(before)


def verdict(name: str, figures: object, target: str, holds: bool) -> bool:
    """Print one row of results."""
    print(f"| {name} | {figures} | {target} | {'met' if holds else 'MISSED'} |", flush=True)
    return holds
