"""When two spellings are the same word."""

import re
import unicodedata
from collections.abc import Iterator

_INVISIBLE = "\u00ad\u200b\u200e\u200f\u2060\ufeff"
_TYPOGRAPHY = str.maketrans("’‘ʼ´‐‑−", "''''---", _INVISIBLE)
_ACCENTS = re.compile("[\u0300-\u036f]")
_PLAIN_LETTERS = str.maketrans(
    {"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i"}
)


def fold(text: str) -> str:
    """The form that ignores letter case, spacing, curly apostrophes and Unicode's variants."""
    return " ".join(normalised(text).lower().split())


def without_accents(text: str) -> str:
    """Of folded text: "cafe" for "café", and "strasse" for "straße"."""
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFD", text).translate(_PLAIN_LETTERS)
    return unicodedata.normalize("NFC", _ACCENTS.sub("", letters))


def normalised(text: str) -> str:
    """The text with plain apostrophes and hyphens, and without Unicode's variant forms."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY))


def script_of(word: str) -> str | None:
    """The script of the word's first letter, such as "Latin"; None if it has no letter."""
    letter = next((character for character in word if character.isalpha()), None)
    return letter and unicodedata.name(letter, "unknown").split()[0].title()


def near_spellings(word: str, alphabet: str) -> Iterator[str]:
    """Every spelling that one swapped, dropped, added or changed letter gives."""
    cuts = [(word[:i], word[i:]) for i in range(len(word) + 1)]
    yield from (head + tail[1] + tail[0] + tail[2:] for head, tail in cuts[:-2])
    yield from (head + tail[1:] for head, tail in cuts[:-1])
    for skip in (0, 1):
        yield from (head + letter + tail[skip:] for head, tail in cuts for letter in alphabet)
