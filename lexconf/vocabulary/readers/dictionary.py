"""Pronunciation dictionaries: a word and its phones on each line."""

import re

from lexconf.files import TextFile
from lexconf.vocabulary.entries import Entry, Vocabulary
from lexconf.vocabulary.readers.base import Match, VocabularyReader

_VARIANT_MARK = re.compile(r"(?<=.)\(\d+\)$")
_ARPABET_LINE = re.compile(r"\S+(\s+[A-Z]{1,2}[012]?)+\s*")


class DictionaryReader(VocabularyReader):
    """CMU and Sphinx dictionaries."""

    def match(self, file: TextFile) -> Match:
        sample = [line for line in file.lines[:200] if line.strip()]
        fitting = sum(bool(_ARPABET_LINE.fullmatch(line)) for line in sample)
        return Match.LIKELY if 2 * fitting > len(sample) else Match.NO

    def read(self, file: TextFile) -> Vocabulary:
        entries = []
        for number, line in enumerate(file.lines, 1):
            if (fields := line.split()) and not line.startswith((";;", "##")):
                word = _VARIANT_MARK.sub("", fields[0]) if line.find("(") > 0 else fields[0]
                entries.append(Entry(word, file.path, number, tuple(fields[1:])))
        return Vocabulary(file.path, "dictionary", entries, is_lexicon=True)
