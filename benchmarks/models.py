"""For each sample model: the time to load it, and to check its dictionary from a cold cache.

Run from the project's root, on Linux or macOS:  python benchmarks/models.py [NAME...]
Each figure comes from a process of its own. The exit status is 1 if a target is missed.
"""

import json
import math
import sys
from pathlib import Path

from processes import SHARED, cold_cache, run_check, run_python

SAMPLES = SHARED / "samples" / "models"
MAX_LOAD_SECONDS, MAX_CHECK_SECONDS, MAX_BYTES = 2, 60, 2e9

LOAD = """
import sys, time
from lexconf.acoustic.loading import load_model
start = time.perf_counter()
load_model(sys.argv[1])
print(time.perf_counter() - start)
"""


def measure(folder: Path) -> bool:
    """Print a sample's row, and say whether it meets the targets."""
    load_seconds = float(run_python("-c", LOAD, folder).output)
    with cold_cache():
        check = run_check(folder / "dict.txt", "--model", folder)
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
