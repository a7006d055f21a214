"""Groups of confusable entries."""

from dataclasses import dataclass
from typing import Unpack

from lexconf.api.inputs import Source, terms_of
from lexconf.api.options import Options, context_for
from lexconf.errors import InputError
from lexconf.graph.clusters import find_clusters
from lexconf.graph.confusion import Graph, confusion_graph
from lexconf.lint.word_pairs import WordPairs
from lexconf.search.rivals import find_rivals

_SMALL_ENOUGH_TO_CHAIN = 200  # entries; past this, single linkage tends to one huge cluster


@dataclass(frozen=True, eq=False)
class Clustering:
    """Groups of two or more confusable entries, the largest first.

    Attributes:
        threshold: the greatest distance that joins two entries.
        graph: the networkx confusion graph. Nodes are phrases, and edges have ``distance``.
    """

    clusters: list[list[str]]
    linkage: str
    threshold: float
    graph: Graph


def clusters(
    vocabulary: Source,
    *,
    linkage: str | None = None,
    threshold: float | None = None,
    **options: Unpack[Options],
) -> Clustering:
    """Cluster a vocabulary's confusion graph.

    Args:
        linkage: "single" joins entries that a chain of close pairs connects. "complete" joins
            only entries that are all close to one another. The default is single for up to 200
            entries, and complete for more.
        threshold: by default the distance that makes an error.
    """
    if threshold is not None and not threshold >= 0:
        raise InputError(f"the threshold {threshold} is no distance", fix="give 0 or more")
    context = context_for(options)
    terms = terms_of(vocabulary, context)
    limit = context.thresholds.error if threshold is None else threshold
    linkage = linkage or ("single" if len(terms) <= _SMALL_ENOUGH_TO_CHAIN else "complete")
    word_pairs = WordPairs(terms, context)
    rivals = find_rivals(word_pairs.space, limit, competes=word_pairs.competes)
    graph = confusion_graph(terms, word_pairs.space, rivals.pairs)
    return Clustering(find_clusters(graph, linkage), linkage, limit, graph)
