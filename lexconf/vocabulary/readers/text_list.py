"""Plain lists: a word or phrase on each line."""

from lexconf.files import TextFile
from lexconf.vocabulary.entries import Entry, Vocabulary
from lexconf.vocabulary.readers.base import Match, VocabularyReader


class TextListReader(VocabularyReader):
    """One entry a line; ``#`` starts a comment."""

    def match(self, file: TextFile) -> Match:
        return Match.POSSIBLE

    def read(self, file: TextFile) -> Vocabulary:
        entries = [
            Entry(text, file.path, number)
            for number, line in enumerate(file.lines, 1)
            if (text := line.partition("#")[0].strip())
        ]
        return Vocabulary(file.path, "list", entries)
