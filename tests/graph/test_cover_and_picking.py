from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexconf.graph.cover import lightest_cover
from lexconf.graph.picking import max_min

VERTICES = "abcdefghi"


@given(
    st.lists(st.sets(st.sampled_from(VERTICES), min_size=1, max_size=3), max_size=14),
    st.lists(st.integers(1, 50), min_size=9, max_size=9),
    st.sampled_from([1e-9, 1, 1e9]),
)
def test_cover_is_as_light_as_brute_force_finds(edges, sizes, scale):
    size_of = dict(zip(VERTICES, sizes, strict=True))
    weights = {vertex: size * scale for vertex, size in size_of.items()}
    cover = lightest_cover(edges, weights)
    subsets = (set(some) for n in range(10) for some in combinations(VERTICES, n))
    best = min(sum(map(size_of.get, s)) for s in subsets if all(edge & s for edge in edges))
    assert all(edge & set(cover) for edge in edges)
    assert sum(map(size_of.get, cover)) == best
    assert lightest_cover(edges[::-1], weights) == cover


def least_distance(distances, clearance, chosen):
    return min([*(distances[a, b] for a, b in combinations(chosen, 2)), *clearance[list(chosen)]])


def random_case(seed, n):
    random = np.random.default_rng(seed)
    upper = np.triu(random.random((n, n)).round(2), 1)
    return upper + upper.T, random.random(n) + 0.2 if seed % 2 else np.full(n, np.inf)


@pytest.mark.parametrize("seed", range(24))
def test_picking_a_number_reaches_the_exact_optimum(seed):
    distances, clearance = random_case(seed, 16)
    size = 1 + seed % 6
    chosen = max_min(distances, clearance, [range(16)] * size)
    best = max(least_distance(distances, clearance, c) for c in combinations(range(16), size))
    assert len(set(chosen)) == size
    assert least_distance(distances, clearance, chosen) == best


@pytest.mark.parametrize("seed", range(16))
def test_picking_one_for_each_group_reaches_the_exact_optimum(seed):
    distances, clearance = random_case(seed, 20)
    slots = [range(0, 1), range(1, 5), range(5, 10), range(10, 13), range(13, 20)]
    chosen = max_min(distances, clearance, slots)
    assert all(number in slot for number, slot in zip(chosen.tolist(), slots, strict=True))
    best = max(least_distance(distances, clearance, c) for c in product(*slots))
    assert least_distance(distances, clearance, chosen) == best


def test_homophones_are_all_taken_when_all_are_asked_for():
    assert sorted(max_min(np.zeros((3, 3)), np.full(3, np.inf), [range(3)] * 3)) == [0, 1, 2]


@pytest.mark.parametrize("n", [5, 15, 17, 41])
def test_a_path_is_covered_by_every_other_vertex_whatever_its_size(n):
    names = [f"{at:02}" for at in range(n)]
    edges = [names[at : at + 2] for at in range(n - 1)]
    assert lightest_cover(edges, dict.fromkeys(names, 1)) == names[1::2]
    heavy = {name: 1 + 2 * (at % 2) for at, name in enumerate(names)}
    assert lightest_cover(edges, heavy) == names[::2]
