"""Chooses how a set of pronunciations is scored."""

from collections.abc import Sequence

from lexconf.acoustic.expansion import expand
from lexconf.measures.base import Measure, Scorer
from lexconf.phones import Pronunciation


def scorer_for(measure: Measure, pronunciations: Sequence[Pronunciation]) -> Scorer:
    """A scorer over indexes into ``pronunciations``."""
    return measure.prepare(expand(measure.model, pronunciations))
