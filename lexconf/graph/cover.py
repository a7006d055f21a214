"""The lightest set of entries that touches every finding: a weighted vertex cover."""

from collections.abc import Collection, Iterable, Mapping

import numpy as np

_MOST_NODES = 2000  # of branch and bound; a limit on work, unlike one on time, gives one answer


def lightest_cover(edges: Iterable[Collection[str]], weights: Mapping[str, float]) -> list[str]:
    """The vertices of least total weight that leave no edge untouched, in alphabetical order.

    It is solved as an integer program, which is exact unless a large, dense graph uses up the
    search; the best cover found by then is returned. The order of the edges does not matter.

    Args:
        edges: each of one or more vertices, since a chain of commands involves three or more.
        weights: positive.
    """
    distinct = sorted({tuple(sorted(set(edge))) for edge in edges})
    forced = {edge[0] for edge in distinct if len(edge) == 1}
    rest = [edge for edge in distinct if forced.isdisjoint(edge)]
    if not rest:
        return sorted(forced)

    from scipy.optimize import Bounds, LinearConstraint, milp

    vertices = sorted({vertex for edge in rest for vertex in edge})
    touches = np.array([[vertex in edge for vertex in vertices] for edge in rest], float)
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
    chosen = (vertex for vertex, taken in zip(vertices, solution.x, strict=True) if taken > 0.5)
    return sorted(forced.union(chosen))
