"""The output formats of ``clusters``."""

from lexconf.api.clusters import Clustering
from lexconf.report.data import json_text
from lexconf.report.terminal import text_of, wrapped
from lexconf.wording import counted, safe


def as_text(result: Clustering) -> str:
    """A cluster on each line."""
    lines = [
        line
        for cluster in result.clusters
        for line in wrapped(", ".join(map(safe, cluster)), rest="    ")
    ]
    summary = (
        f"{counted(len(result.clusters), 'cluster')} among "
        f"{counted(len(result.graph), 'entry', 'entries')} "
        f"({result.linkage} linkage, distance up to {result.threshold:.2f})."
    )
    return text_of([*lines, *([""] if lines else []), summary])


def as_json(result: Clustering) -> str:
    """The clusters, and how they were made."""
    return json_text(
        {"clusters": result.clusters, "linkage": result.linkage, "threshold": result.threshold}
    )


FORMATS = {"text": as_text, "json": as_json}
