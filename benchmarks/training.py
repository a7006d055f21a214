"""Trains on AN4's train.tsv with each criterion, and decodes test.tsv with PocketSphinx.

Run from the project's root, on Linux or macOS:

    python benchmarks/training.py FOLDER [--start an4_ci_cont|en-us] [--jobs N]

Every system has the default settings. Models and results are kept in FOLDER, and a stopped run
goes on from there. The exit status is 1 if a target is missed.
"""

import argparse
import json
import os
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

from lexconf.evaluation.bootstrap import Statistic, interval

SHARED = Path(__file__).resolve().parents[2] / "shared"
AN4 = SHARED / "recordings" / "an4"
STARTS = {"an4_ci_cont": SHARED / "samples/models/sphinx/an4_ci_cont", "en-us": "en-us"}
SYSTEMS = ("start", "ml", "md1", "md2", "mpe", "mmi")
# What each start aims for: MD against this system, on these errors, by this share.
AIMS = {"an4_ci_cont": ("ml", "words", 1 / 5), "en-us": ("start", "letters", 1 / 3)}
MAX_SECONDS, MAX_BYTES = 120, 2e9


def lexconf(result: Path, *arguments: object) -> dict:
    """The JSON of a command, with its peak memory; run only if ``result`` does not hold it yet."""
    if not result.exists():
        program = [sys.executable, "-c", "from lexconf.cli.main import main; main()"]
        command = [*program, *map(str, arguments), "--isolated", "--output-format", "json"]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"failed: lexconf {' '.join(map(str, arguments))}")
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        result.write_text(json.dumps({**json.loads(output), "peak_bytes": peak}))
    return json.loads(result.read_text())


def error_rates(heard: dict) -> dict[str, Statistic]:
    """Word and letter error rates, taken apart by speaker.

    A letter error is a spoken letter that was missed or misheard, or an inserted letter.
    """
    sums = defaultdict(lambda: np.zeros(4))
    for recording in heard["recordings"]:
        for spoken, got in recording["alignment"]:
            wrong, said, is_letter = spoken != got, spoken is not None, len(spoken or got) == 1
            sums[recording["speaker"]] += [wrong, said, wrong and is_letter, said and is_letter]
    parts = np.array([sums[speaker] for speaker in sorted(sums)]).T
    return {"words": Statistic(parts[:2]), "letters": Statistic(parts[2:])}


def percent(value: float, resampled: np.ndarray) -> str:
    low, high = interval(resampled)
    return f"{value:.1%} ({100 * low:.1f} to {100 * high:.1f})"


def fewer(rate: Statistic, baseline: Statistic) -> tuple[float, np.ndarray]:
    """The share of the baseline's errors that is saved, and its paired resamples."""
    return 1 - rate.value / baseline.value, 1 - rate.resampled() / baseline.resampled()


def report(start: str, folder: Path, jobs: list[str]) -> bool:
    """Print one starting model's table, and tell whether it meets the targets."""
    rates, runs = {}, {}
    for system in SYSTEMS:
        name, model = f"{start}-{system}", STARTS[start]
        if system != "start":
            runs[system] = lexconf(
                folder / f"{name}.train.json",
                *("train", AN4 / "train.tsv", "--model", model, "--dict", AN4 / "an4.dic"),
                *("--criterion", system, "--out", folder / name, *jobs),
            )
            model = folder / name
        heard = lexconf(
            folder / f"{name}.test.json",
            *("listen", AN4 / "an4.dic", AN4 / "test.tsv", "--model", model, *jobs),
        )
        if heard["skipped"] or runs.get(system, {}).get("skipped"):
            sys.exit(f"{name}: some recordings were skipped")
        rates[system] = error_rates(heard)

    baseline, kind, aim = AIMS[start]
    print(f"\nFrom {start}, with 95% intervals over the test speakers:\n")
    print(
        "| system | word errors | letter errors | fewer word errors than ML "
        "| iteration kept | CPU s an iteration | peak MB |\n|---|---|---|---|---|---|---|"
    )
    met = True
    for system in SYSTEMS:
        cells = [percent(rate.value, rate.resampled()) for rate in rates[system].values()]
        saving = fewer(rates[system]["words"], rates["ml"]["words"])
        cells.append("" if system in ("start", "ml") else percent(*saving))
        if run := runs.get(system):
            seconds = max(iteration["cpu_seconds"] for iteration in run["iterations"])
            kept = f"{run['kept']} of {run['iterations'][-1]['number']}"
            cells += [kept, f"{seconds:.0f}", f"{run['peak_bytes'] / 1e6:.0f}"]
            met &= seconds < MAX_SECONDS and run["peak_bytes"] < MAX_BYTES
        else:
            cells += ["", "", ""]
        print(f"| {system} | {' | '.join(cells)} |")
    print()
    for system in ("md1", "md2"):
        saving = fewer(rates[system][kind], rates[baseline][kind])
        print(f"{system}: {percent(*saving)} fewer errors in {kind} than {baseline}; aim {aim:.0%}")
        met &= saving[0] >= aim
    return met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--start", choices=STARTS)
    parser.add_argument("--jobs")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    jobs = ["--jobs", arguments.jobs] if arguments.jobs else []
    starts = [arguments.start] if arguments.start else STARTS
    results = [report(start, arguments.folder, jobs) for start in starts]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
