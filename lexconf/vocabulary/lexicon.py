"""A vocabulary's entries, grouped by word and pronounced in the model's phones."""

from dataclasses import dataclass, field
from itertools import islice, product

from lexconf.phones import Pronunciation, join_words
from lexconf.vocabulary.entries import Problem, Vocabulary
from lexconf.vocabulary.pronouncing.pronouncer import Pronouncer
from lexconf.vocabulary.spelling import fold

MAX_PHRASE_VARIANTS = 16


@dataclass(slots=True)
class Term:
    """A distinct word or phrase with at least one pronunciation.

    Attributes:
        text: as the user first wrote it.
        key: ``fold(text)``.
        pronunciations: distinct, and none empty.
        lines: the line that gave each pronunciation.
        guessed: its words whose pronunciation is a guess.
        is_spelled_out: whether the file gave the phones itself.
    """

    text: str
    key: str
    path: str
    pronunciations: list[Pronunciation]
    lines: list[int]
    action: str | None = None
    weight: float = 1.0
    guessed: tuple[str, ...] = ()
    is_spelled_out: bool = False

    @property
    def line(self) -> int:
        """Where the term first appears."""
        return self.lines[0]


@dataclass
class Lexicon:
    """The terms in the order of the file, and what was wrong with the entries.

    Attributes:
        n_entries: distinct words or phrases, those that could not be pronounced included.
    """

    terms: list[Term]
    n_entries: int
    problems: list[Problem] = field(default_factory=list)


def build_lexicon(vocabulary: Vocabulary, pronouncer: Pronouncer) -> Lexicon:
    """Pronounce ``vocabulary.entries``. An entry that is left out always has a ``Problem``."""
    terms: dict[str, Term] = {}
    problems = []
    for entry in vocabulary.entries:
        if entry.phones is None:
            words = entry.text.split()
            said = [pronouncer.say(word, alone=len(words) == 1) for word in words]
            combinations = product(*(word.pronunciations for word in said))
            variants = [join_words(c) for c in islice(combinations, MAX_PHRASE_VARIANTS)]
        else:
            variants = [entry.phones] if entry.phones else []
        if not variants:
            message = f'"{entry.text}" has no pronunciation; add one with --dict'
            problems.append(Problem("unknown-word", message, entry.path, entry.line, (entry.text,)))
            continue
        key = fold(entry.text)
        term = terms.setdefault(key, Term(entry.text, key, entry.path, [], [], entry.action))
        term.is_spelled_out = entry.phones is not None
        for variant in variants:
            if variant not in term.pronunciations:
                term.pronunciations.append(variant)
                term.lines.append(entry.line)
    return Lexicon(list(terms.values()), len(terms) + len(problems), problems)
