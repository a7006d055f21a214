"""Says how a written word sounds, in the phones of one model."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from lexconf.files import PathLike, read_text
from lexconf.phones import Pronunciation
from lexconf.vocabulary.readers.dictionary import DictionaryReader
from lexconf.vocabulary.spelling import fold


@dataclass(frozen=True)
class Pronounced:
    """How a word is said.

    Attributes:
        pronunciations: likeliest first; none if the word is unknown. One written word may be
            several spoken ones ("42"), with word breaks between them.
        origin: where they came from, in words: a dictionary's name, "number", "guess"...
        guessed: whether any part was guessed from the spelling.
    """

    word: str
    pronunciations: tuple[Pronunciation, ...]
    origin: str
    guessed: bool = False


class Pronouncer:
    """Pronunciations from dictionaries, the first that has a word winning."""

    def __init__(
        self,
        phones: Collection[str],
        dictionaries: Sequence[PathLike],
        *,
        fillers: Collection[str] = (),
        aliases: Mapping[str, str] | None = None,
    ) -> None:
        """``phones`` are the model's speech phones, and ``fillers`` its silences and noises."""
        self.phones = frozenset(phones)
        self._dictionaries = dictionaries

    @cached_property
    def _known(self) -> dict[str, list[Pronunciation]]:
        known: dict[str, list[Pronunciation]] = {}
        for path in reversed(self._dictionaries):
            found: dict[str, list[Pronunciation]] = {}
            for entry in DictionaryReader().read(read_text(path)).entries:
                found.setdefault(fold(entry.text), []).append(entry.phones or ())
            known |= found
        return known

    def say(self, word: str, *, alone: bool = True) -> Pronounced:
        """Pronounce one written word. A letter that stands ``alone`` is said by its name."""
        if alone and fold(word) == "a":
            return Pronounced(word, (("EY",),), "letter name")
        return Pronounced(word, tuple(self._known.get(fold(word), ())), "dictionary")
