"""When two spellings are the same word."""

import unicodedata

_APOSTROPHES = str.maketrans("’‘ʼ`´", "'''''")


def fold(text: str) -> str:
    """The form that ignores letter case, spacing, curly apostrophes and Unicode's variants."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_APOSTROPHES))
    return " ".join(text.lower().split())
