"""Limits on input that several modules heed. docs/limits.md lists these and the rest."""

MEBIBYTE = 1 << 20

MAX_TEXT_BYTES = 1024 * MEBIBYTE  # a lexicon of ten million entries is about 300 MiB
MAX_STRUCTURED_BYTES = 64 * MEBIBYTE  # grammars, JSON, YAML and XML are parsed into trees
MAX_MODEL_BYTES = 2048 * MEBIBYTE  # one model file, or all that an archive unpacks to
MAX_LINE_CHARACTERS = 100_000  # in formats that hold one entry a line
MAX_PHRASE_WORDS = 200
MAX_WORD_CHARACTERS = 200
MAX_WORD_PHONES = 200
MAX_NESTING = 100  # brackets, elements or references inside one another
MAX_RANGE_VALUES = 100_000  # numbers in one range of a grammar
MAX_GRAMMAR_ARCS = 2_000_000  # words in a grammar once its references are written out
MAX_MATRIX_ENTRIES = 10_000  # entries in a full table of distances
MAX_SCORED_PAIRS = 25_000_000  # spoken words times entries; scoring holds several such tables
MAX_HOMOPHONES = 2_000  # entries with one pronunciation, all of whose pairs are held at once
