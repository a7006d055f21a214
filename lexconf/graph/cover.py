"""The lightest set of entries that touches every finding: a weighted vertex cover."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np

_Edges: TypeAlias = Sequence[tuple[str, ...]]

_MOST_ENUMERATED = 16  # vertices, whose subsets take less time to try than the solver to import
_MOST_NODES = 2000  # of branch and bound; a limit on work, unlike one on time, gives one answer


def lightest_cover(edges: Iterable[Collection[str]], weights: Mapping[str, float]) -> list[str]:
    """The vertices of least total weight that leave no edge untouched, in alphabetical order.

    A graph with a large connected part is solved as an integer program, which is exact unless a
    dense one uses up the search; the best cover found by then is returned. The order of the edges
    does not matter.

    Args:
        edges: each of one or more vertices, since a chain of commands involves three or more.
        weights: positive.
    """
    distinct = sorted({tuple(sorted(set(edge))) for edge in edges})
    forced = {edge[0] for edge in distinct if len(edge) == 1}
    rest = [edge for edge in distinct if forced.isdisjoint(edge)]
    parts = _connected(rest)
    if any(len(part) > _MOST_ENUMERATED for part in parts):
        return sorted(forced.union(_solved(rest, weights)))
    for part in parts:
        forced.update(_enumerated(sorted(part), [e for e in rest if e[0] in part], weights))
    return sorted(forced)


def _connected(edges: _Edges) -> list[set[str]]:
    """The vertices of each connected part."""
    parts: list[set[str]] = []
    for edge in edges:
        joined = set(edge).union(*(part for part in parts if not part.isdisjoint(edge)))
        parts = [*(part for part in parts if part.isdisjoint(edge)), joined]
    return parts


def _enumerated(vertices: Sequence[str], edges: _Edges, weights: Mapping[str, float]) -> list[str]:
    """Tries every subset, each of which is a number with a bit for each vertex."""
    bits = {vertex: 1 << at for at, vertex in enumerate(vertices)}
    covers = np.arange(1 << len(vertices))
    for edge in edges:
        covers = covers[covers & sum(bits[vertex] for vertex in edge) > 0]
    costs = np.sum([weights[vertex] * (covers & bit > 0) for vertex, bit in bits.items()], axis=0)
    best = covers[np.argmin(costs)]
    return [vertex for vertex in vertices if best & bits[vertex]]


def _solved(edges: _Edges, weights: Mapping[str, float]) -> list[str]:
    from scipy.optimize import Bounds, LinearConstraint, milp

    vertices = sorted({vertex for edge in edges for vertex in edge})
    touches = np.array([[vertex in edge for vertex in vertices] for edge in edges], float)
    costs = np.array([weights[vertex] for vertex in vertices])
    # The solver's tolerances are absolute, and users' weights may be counts or probabilities.
    costs = np.maximum(costs / costs.max() * 1e6, 1e-2)
    solution = milp(
        costs,
        constraints=LinearConstraint(touches, lb=1),
        integrality=np.ones(len(vertices)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "node_limit": _MOST_NODES},
    )
    return [vertex for vertex, taken in zip(vertices, solution.x, strict=True) if taken > 0.5]
