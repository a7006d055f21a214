"""G ∘ X ∘ G: the phrases of a grammar that compete and sound alike, one pair for each cause."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import nsmallest
from itertools import product
from typing import NamedTuple

import numpy as np

from lexconf.fst.acceptor import Acceptor, Labels, Reading
from lexconf.measures.base import Scorer
from lexconf.phones import Pronunciation, join_words
from lexconf.search.phrases.causes import Cause, Difference, cause_of, parts_of, shared_ends
from lexconf.search.phrases.confusions import Confusions
from lexconf.search.phrases.product import Rivalry, Route, States, Stretch, completions, follow
from lexconf.search.phrases.scorer import CONTEXT_FLOOR

MOST_STRETCHES = 3
_EXAMPLES_SCORED = 4  # for a cause: this many of the shortest, and of the closest
_NEIGHBOURS = 2  # words on each side; no further one changes a stretch's states
_MUCH_CLOSER = 0.5


class Example(NamedTuple):
    """Two whole phrases, and the route to the end of their last stretch."""

    left: Reading
    right: Reading
    route: Route


class RivalPhrases(NamedTuple):
    """One cause, by its best example in the closer direction.

    Attributes:
        pronunciations: of the part in which the two differ.
        n_places: in how many places of the grammar the cause arises.
    """

    spoken: Reading
    heard: Reading
    pronunciations: tuple[Pronunciation, Pronunciation]
    distance: float
    n_places: int


def find_examples(
    acceptor: Acceptor, confusions: Confusions, limit: float
) -> dict[Cause, list[Example]]:
    """By cause, the shortest example in each place that its context might bring within limit."""
    search = _Search(acceptor, confusions, limit)
    routes = [route for route in follow(acceptor, [Route()]) if route.states[0] <= route.states[1]]
    # Single words go first, since they explain most of the longer stretches away.
    search.finish(search.extend(routes))
    for _ in range(MOST_STRETCHES):
        confusions.learn({route.states for route in routes})
        unreported = search.finish(search.extend(routes))
        routes = follow(acceptor, sorted(unreported, key=lambda r: (r.cost, len(r.left))))
    return search.examples


class _Search:
    def __init__(self, acceptor: Acceptor, confusions: Confusions, limit: float) -> None:
        self._acceptor, self._confusions, self._limit = acceptor, confusions, limit
        self._reported: dict[Difference, float] = {}  # stretches that are a cause on their own
        self.examples: dict[Cause, list[Example]] = defaultdict(list)

    def extend(self, routes: Iterable[Route]) -> Iterator[Route]:
        """Each route with one more stretch, unless that is already reported."""
        by_states: dict[States, list[tuple[float, Route]]] = defaultdict(list)
        for route in routes:
            by_states[route.states].append((self._limit / CONTEXT_FLOOR - route.cost, route))
        explained: dict[tuple[Labels, Labels], bool] = {}
        for states, arrived in by_states.items():
            is_mirrored = states[0] == states[1]
            for stretch, one, other in self._confusions.between(states):
                if is_mirrored and stretch.left > stretch.right:
                    continue
                if stretch[:2] not in explained:
                    explained[stretch[:2]] = self._is_explained(stretch)
                for room, route in () if explained[stretch[:2]] else arrived:
                    if stretch.cost <= room:
                        yield route.advanced(stretch.left, stretch.right, one, other, stretch)

    def finish(self, routes: Iterable[Route]) -> list[Route]:
        """Keep an example for each route that shared words complete. Returns the unreported."""
        listed = list(routes)
        ways = completions(self._acceptor, (route.states for route in listed))
        unreported = []
        for route in listed:
            is_reported = False
            for way in ways.get(route.states, ()):
                if way.rivalry is Rivalry.BY_VALUES and route.balance + way.balance == 0:
                    continue
                left, right = way.readings(route)
                cause = cause_of(left.words, right.words)
                is_optional = all(() in difference for difference in cause)
                if cause and not (is_optional and way.rivalry is Rivalry.BY_WORDS):
                    self.examples[cause].append(Example(left, right, route))
                    is_reported = route.cost <= self._limit
                    break
            if not is_reported:
                unreported.append(route)
            elif len(route.stretches) == 1:
                self._reported[route.stretches[0][2].pair] = route.cost
        return [
            route
            for route in unreported
            if not any(stretch.pair in self._reported for _, _, stretch in route.stretches)
        ]

    def _is_explained(self, stretch: Stretch) -> bool:
        if stretch.pair in self._reported or stretch.is_insertion:
            return stretch.pair in self._reported
        words = (frozenset(((a,), (b,))) for a, b in product(stretch.left, stretch.right))
        return any(self._reported.get(pair, np.inf) <= stretch.cost for pair in words)


def best_examples(
    acceptor: Acceptor,
    examples: dict[Cause, list[Example]],
    prepare: Callable[[Sequence[Pronunciation]], Scorer],
    bands: Sequence[float],
    *,
    is_wanted: Callable[[Reading, Reading, float], bool],
) -> list[RivalPhrases]:
    """Score examples among their neighbours, and keep the causes that no smaller one explains.

    Args:
        bands: the ascending limits of the severities, up to the last that is reported. A cause's
            best example is its shortest in the worst band.
    """

    def brevity(example: Example) -> tuple[int, list[list[str]]]:
        sides = (example.left.words, example.right.words)
        texts = sorted([acceptor.words[word].word for word in side] for side in sides)
        return sum(map(len, sides)), texts

    tried = []
    for cause, found in examples.items():
        shortest = sorted(found, key=brevity) if len(found) > 1 else found
        closest = nsmallest(_EXAMPLES_SCORED, shortest, key=lambda example: example.route.cost)
        tried += [(cause, each) for each in dict.fromkeys(shortest[:_EXAMPLES_SCORED] + closest)]
    if not tried:
        return []
    scorer = prepare([side for _, each in tried for side in _sounds(acceptor, each, _NEIGHBOURS)])
    lefts = 2 * np.arange(len(tried))
    distances = zip(
        scorer(lefts, lefts + 1).tolist(), scorer(lefts + 1, lefts).tolist(), strict=True
    )

    best: dict[Cause, RivalPhrases] = {}
    for (cause, example), (forward, backward) in zip(tried, distances, strict=True):
        distance = min(forward, backward)
        above = bisect_left(bands, best[cause].distance) if cause in best else len(bands)
        if bisect_left(bands, distance) < above and is_wanted(*example[:2], distance):
            said, got = _sounds(acceptor, example, 0)
            places = {_place(each) for each in examples[cause] if each.route.cost <= bands[-1]}
            n_places = len(places | {_place(example)})
            left, right, _ = example
            if (backward, got) < (forward, said):
                left, right, said, got = right, left, got, said
            best[cause] = RivalPhrases(left, right, (said, got), distance, n_places)
    return list(_without_explained(best, bands))


def _place(example: Example) -> Labels:
    """The words before the first difference."""
    return example.left.words[: shared_ends(example.left.words, example.right.words)[0]]


def _sounds(acceptor: Acceptor, example: Example, margin: int) -> tuple[Pronunciation, ...]:
    """Both phrases from their first stretch to their last, and ``margin`` words further."""
    sides = []
    for side, reading in enumerate(example[:2]):
        assert isinstance(reading, Reading)
        spoken = [next(iter(acceptor.words[word].pronunciations), ()) for word in reading.words]
        first, last = len(spoken), 0
        for *places, stretch in example.route.stretches:
            at, words, phones = places[side], (stretch.left, stretch.right)[side], stretch[2 + side]
            spoken[at : at + len(words)] = [phones, *[()] * (len(words) - 1)]
            first, last = min(first, at), at + len(words)
        sides.append(join_words(filter(None, spoken[max(first - margin, 0) : last + margin])))
    return tuple(sides)


def _without_explained(
    best: dict[Cause, RivalPhrases], bands: Sequence[float]
) -> Iterator[RivalPhrases]:
    """Drops a cause that holds a smaller one, unless it is worse or much closer than that."""
    holding: dict[Difference, list[Cause]] = defaultdict(list)
    for cause in best:
        holding[next(iter(cause))].append(cause)
    for cause, pair in best.items():
        parts = set(parts_of(cause))
        smaller = (
            best[other].distance
            for part in parts
            for other in holding.get(part, ())
            if other != cause and other <= parts
        )
        band = bisect_left(bands, pair.distance)
        if not any(
            bisect_left(bands, distance) <= band and _MUCH_CLOSER * distance <= pair.distance
            for distance in smaller
        ):
            yield pair
