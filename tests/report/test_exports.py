import sys
import xml.etree.ElementTree as ET

import networkx as nx
import numpy as np
import pytest
from check_results import AWKWARD
from scipy.cluster.hierarchy import fcluster

import lexconf
from lexconf.api.clusters import Clustering, dendrogram
from lexconf.api.matrix import DistanceMatrix
from lexconf.report import clusters, matrix


def awkward_clustering():
    graph = nx.Graph()
    graph.add_nodes_from(AWKWARD, path="a\x01", line=1, weight=1.0)
    graph.add_edge(AWKWARD[3], AWKWARD[4], distance=0.25, spoken=AWKWARD[3])
    return Clustering([AWKWARD[3:5]], "single", 0.5, graph)


def labels_of(svg):
    return [text.text for text in ET.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_graphml_is_the_graph(cli, lexicons):
    found = lexconf.clusters(lexicons / "letters.txt")
    out = cli("clusters", lexicons / "letters.txt", "--output-format", "graphml").out
    graph = nx.parse_graphml(out)
    assert nx.utils.edges_equal(graph.edges(data=True), found.graph.edges(data=True))
    assert [node for node, number in graph.nodes(data="cluster") if number == 1] == found.clusters[
        0
    ]


def test_text_stays_text_in_graphml_and_dot():
    graph = nx.parse_graphml(clusters.as_graphml(awkward_clustering()))
    assert len(graph) == len(AWKWARD)
    assert AWKWARD[0] in graph
    dot = clusters.as_dot(awkward_clustering())
    assert r' -- "a\"b\\" [distance="0.25", label="0.25"];' in dot
    assert "&amp;amp;" in dot


@pytest.mark.parametrize("linkage", ["single", "complete"])
def test_the_dendrogram_cut_at_its_threshold_gives_the_clusters(lexicons, linkage):
    tree = dendrogram(lexicons / "letters.txt", linkage=linkage)
    numbers = fcluster(tree.tree, tree.threshold, "distance")
    groups = {frozenset(np.array(tree.phrases)[numbers == number]) for number in numbers}
    expected = lexconf.clusters(lexicons / "letters.txt", linkage=linkage).clusters
    assert {group for group in groups if len(group) > 1} == set(map(frozenset, expected))


@pytest.mark.parametrize("command", ["clusters", "matrix"])
def test_pictures(cli, write, tmp_path, command):
    pytest.importorskip("matplotlib")
    path = write("list.txt", "fifteen\nmusic\nfifty\ncalendar\n")
    labels = labels_of(cli(command, path, "--output-format", "svg").out)
    assert abs(labels.index("fifteen") - labels.index("fifty")) == 1
    cli(command, path, "--output-format", "png", "--output-file", tmp_path / "out.png")
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("phrases", [AWKWARD, AWKWARD[-1:]])
def test_labels_stay_text(phrases):
    pytest.importorskip("matplotlib")
    result = DistanceMatrix(phrases, np.zeros((len(phrases), len(phrases))))
    assert AWKWARD[-1] in labels_of(matrix.FORMATS["svg"](result))


def test_without_matplotlib(cli, lexicons, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    run = cli("matrix", lexicons / "digits.txt", "--output-format", "svg")
    assert run.code == 2
    assert "`plot` extra" in run.err
