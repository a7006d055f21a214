"""Times warm checks of command sets: 1,000 phrases, and two grammars of millions.

Run from the project's root: python benchmarks/phrases.py
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from lexconf.vocabulary.frequencies import word_probabilities

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT.parent / "shared" / "samples" / "vocab"
N_PHRASES = 1_000
MOST_MEGABYTES = 1_000


def command_phrases() -> list[str]:
    """Two to five words each, as commands are made: a verb, perhaps a small word, and things."""
    lines = (ROOT / "lexicons" / "commands.txt").read_text("utf-8").splitlines()
    verbs = [line for line in lines if line.isalpha()]
    things = [word for word in list(word_probabilities())[300:1200] if word.isalpha()]
    small = ["the", "a", "to", "all", "this", "my", "next", "on", "off"]
    chance = random.Random(0)
    phrases: set[str] = set()
    while len(phrases) < N_PHRASES:
        middle = chance.sample(small, chance.randint(0, 1))
        end = chance.sample(things, chance.randint(1, 3))
        phrases.add(" ".join([chance.choice(verbs), *middle, *end]))
    return sorted(phrases)


def timed_check(path: Path) -> tuple[float, float, float, dict[str, object]]:
    """Seconds on the clock, seconds of CPU, peak megabytes and the result."""
    command = [sys.executable, "-m", "lexconf", "check", str(path), "--output-format", "json"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, _, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    return seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, json.loads(output)


def main() -> int:
    """Print a table, and return 1 if a target is missed."""
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        listed = Path(folder) / "1000-phrases.txt"
        listed.write_text("\n".join(command_phrases()), "utf-8")
        targets = {
            listed: 3,
            SAMPLES / "jsgf" / "cards.gram": 10,
            SAMPLES / "rhasspy" / "voice2json-timers-sentences.ini": 10,
        }
        print("| input | phrases | findings | seconds | CPU seconds | MB | target |")
        print("|---|---|---|---|---|---|---|")
        for path, target in targets.items():
            if not path.exists():
                print(f"| {path.name} | absent | | | | | |")
                continue
            timed_check(path)  # warms the caches
            seconds, cpu, megabytes, result = timed_check(path)
            is_met = seconds <= target and megabytes <= MOST_MEGABYTES
            missed |= not is_met
            findings = result["findings"]
            assert isinstance(findings, list)
            print(
                f"| {path.name} | {result['entries']:,} | {len(findings):,} | {seconds:.1f} "
                f"| {cpu:.1f} | {megabytes:.0f} | {target} s, {'met' if is_met else 'missed'} |"
            )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
