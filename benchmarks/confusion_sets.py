"""The six sets of real recognition errors, which lie in ../shared/confusions from the root."""

import sys

from processes import SHARED

from lexconf.api.counted import counted_terms

FOLDER = SHARED / "confusions"
POCKETSPHINX_SETS = ("letters", "letters-noisy", "commands", "words")
SETS = (*POCKETSPHINX_SETS, "words-neural", "words-listeners")


def load_set(name, context):
    """A set's terms and counts."""
    if not FOLDER.is_dir():
        sys.exit("this benchmark needs the counts in ../shared/confusions")
    return counted_terms(FOLDER / name / "vocab.dict", FOLDER / name / "counts.tsv", context)


def print_table(header, rows):
    """As Markdown, for the docs."""
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |")
    print()
