"""The arguments that ``evaluate`` and ``calibrate`` share: a vocabulary and its counts."""

import os
from pathlib import Path

from lexconf.api.inputs import Source, terms_of
from lexconf.errors import InputError
from lexconf.evaluation.counts import Counts, read_counts
from lexconf.files import PathLike
from lexconf.lint.context import Context
from lexconf.vocabulary.lexicon import Term

MAX_SCORED_PAIRS = 25_000_000  # spoken words times entries; scoring holds several such tables


def counted_terms(
    vocabulary: Source, path: PathLike, context: Context
) -> tuple[list[Term], Counts]:
    """The vocabulary's terms, and the counts at ``path`` over them."""
    terms = terms_of(vocabulary, context)
    counts = read_counts(path, [term.text for term in terms])
    if len(counts.spoken) * len(terms) > MAX_SCORED_PAIRS:
        raise InputError(
            f"{len(counts.spoken):,} spoken words against {len(terms):,} entries are past the "
            f"limit of {MAX_SCORED_PAIRS:,} pairs",
            fix="keep the rows of fewer spoken words",
            path=path,
        )
    return terms, counts


def refuse_overwriting(target: PathLike, *inputs: Source) -> None:
    """Fail if a file that is to be written is one of those that are read."""
    paths = [Path(each) for each in inputs if isinstance(each, str | os.PathLike)]
    if Path(target).exists() and any(each.exists() and each.samefile(target) for each in paths):
        raise InputError("the output would overwrite an input", fix="rename it", path=target)
