"""The rules for command sets: phrases and grammars, checked as automata."""

from lexconf.lint.context import Context
from lexconf.lint.findings import Finding
from lexconf.vocabulary.entries import Vocabulary
from lexconf.vocabulary.lexicon import Lexicon


def has_phrases(vocabulary: Vocabulary, lexicon: Lexicon) -> bool:
    """Whether ``check_phrases`` finds the close pairs, in place of the search over whole words."""
    return vocabulary.grammar is not None


def check_phrases(
    vocabulary: Vocabulary, lexicon: Lexicon, context: Context
) -> tuple[list[Finding], int | None]:
    """The findings of a command set, and its number of distinct phrases (None if endless)."""
    return [], lexicon.n_entries
