import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist

from lexconf.graph.clusters import find_clusters


@pytest.mark.parametrize("linkage", ["single", "complete"])
@given(seed=st.integers(0, 10**6), n=st.integers(2, 40), threshold=st.floats(0.01, 0.8))
def test_clusters_are_those_of_scipy_on_the_full_matrix(linkage, seed, n, threshold):
    distances = pdist(np.random.default_rng(seed).random((n, 2)))
    graph = nx.empty_graph(n)
    for a, b, distance in zip(*np.triu_indices(n, 1), distances, strict=True):
        if distance <= threshold:
            graph.add_edge(a, b, distance=distance)
    labels = hierarchy.fcluster(hierarchy.linkage(distances, linkage), threshold, "distance")
    groups = [np.flatnonzero(labels == label).tolist() for label in set(labels)]
    assert sorted(find_clusters(graph, linkage)) == sorted(g for g in groups if len(g) > 1)
