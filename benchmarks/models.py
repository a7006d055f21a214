"""For each sample model: the time to load it, and to check its dictionary from a cold cache.

Run from the project's root, on Linux or macOS:  python benchmarks/models.py [NAME...]
Each figure comes from a process of its own. The exit status is 1 if a target is missed.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

SAMPLES = Path(__file__).resolve().parents[2] / "shared" / "samples" / "models"
MAX_LOAD_SECONDS, MAX_CHECK_SECONDS, MAX_BYTES = 2, 60, 2e9

LOAD = """
import sys, time
from lexconf.acoustic.loading import load_model
start = time.perf_counter()
load_model(sys.argv[1])
print(time.perf_counter() - start)
"""
LEXCONF = "from lexconf.cli.main import main; main()"


class Run(NamedTuple):
    """A finished process."""

    output: str
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def run(code: str, *arguments: str | Path) -> Run:
    """Run Python code with an empty cache, so that compiling the kernels is counted too."""
    with tempfile.TemporaryDirectory() as cache, tempfile.TemporaryFile() as errors:
        environment = os.environ | {"LEXCONF_CACHE_DIR": cache, "NUMBA_CACHE_DIR": cache}
        start = time.perf_counter()
        command = [sys.executable, "-c", code, *arguments]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=errors, env=environment, encoding="utf-8"
        ) as process:
            assert process.stdout is not None
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            errors.seek(0)
            sys.exit(f"{arguments} failed:\n{errors.read().decode()}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(output, seconds, usage.ru_utime + usage.ru_stime, peak)


def measure(folder: Path) -> bool:
    """Print a sample's row, and say whether it meets the targets."""
    load_seconds = float(run(LOAD, folder).output)
    options = ("--model", folder, "--output-format", "json", "--exit-zero")
    check = run(LEXCONF, "check", folder / "dict.txt", *options)
    report = json.loads(check.output)
    print(
        f"| {folder.parent.name}/{folder.name} | {load_seconds:.2f} | {report['entries']:,} "
        f"| {len(report['findings']):,} | {check.seconds:.1f} | {check.cpu_seconds:.1f} "
        f"| {check.peak_bytes / 1e6:.0f} |",
        flush=True,
    )
    return (
        all(math.isfinite(found.get("distance") or 0) for found in report["findings"])
        and load_seconds < MAX_LOAD_SECONDS
        and check.seconds < MAX_CHECK_SECONDS
        and check.peak_bytes < MAX_BYTES
    )


def main() -> None:
    """Measure the samples that are named, or all."""
    names = sys.argv[1:]
    folders = sorted(path.parent for path in SAMPLES.glob("*/*/dict.txt"))
    folders = [folder for folder in folders if not names or folder.name in names]
    if not folders:
        sys.exit("found no such samples in ../shared/samples/models")
    print("| sample | load, s | words | findings | check, s | check, CPU s | peak, MB |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    missed = [folder.name for folder in folders if not measure(folder)]
    sys.exit(f"targets missed: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
