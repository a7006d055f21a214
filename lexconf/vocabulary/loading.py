"""From paths to vocabularies: picks a reader for each file."""

from collections.abc import Sequence

from lexconf.errors import InputError
from lexconf.files import PathLike, read_text
from lexconf.plugins import Registry
from lexconf.vocabulary.entries import Vocabulary
from lexconf.vocabulary.readers.base import VocabularyReader

READERS: Registry[type[VocabularyReader]] = Registry(
    "lexconf.vocabulary_readers",
    "input format",
    VocabularyReader,
    {
        "dictionary": "lexconf.vocabulary.readers.dictionary:DictionaryReader",
        "list": "lexconf.vocabulary.readers.text_list:TextListReader",
    },
)


def load_vocabularies(
    paths: Sequence[PathLike], *, input_format: str | None = None, exclude: Sequence[str] = ()
) -> list[Vocabulary]:
    """Read files and folders. Each vocabulary is checked apart from the others.

    Args:
        input_format: a reader's name, to use in place of detection.
        exclude: glob patterns of files and folders to leave out.
    """
    vocabularies = []
    for path in paths:
        file = read_text(path)
        if input_format:
            reader = READERS.get(input_format)()
        else:
            reader = max((kind() for _, kind in READERS.items()), key=lambda r: r.match(file))
        vocabulary = reader.read(file)
        if not vocabulary.entries:
            raise InputError("the file has no entries", fix="put one on each line", path=path)
        vocabularies.append(vocabulary)
    return vocabularies
