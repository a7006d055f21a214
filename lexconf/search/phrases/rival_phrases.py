"""G ∘ X ∘ G: the phrases of a grammar that compete and sound alike, one pair for each cause."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from heapq import nsmallest
from itertools import product
from typing import NamedTuple

import numpy as np

from lexconf.fst.acceptor import Acceptor, Arc, Labels, Reading
from lexconf.measures.base import Scorer
from lexconf.phones import Pronunciation, join_words
from lexconf.search.phrases.causes import Cause, Difference, cause_of, parts_of, shared_ends
from lexconf.search.phrases.confusions import Confusions
from lexconf.search.phrases.product import (
    Completion,
    Rivalry,
    Route,
    States,
    Stretch,
    completions,
    follow,
)
from lexconf.search.phrases.scorer import CONTEXT_FLOOR

MOST_STRETCHES = 3
_MOST_ROUTES = 5_000  # that go on to a further stretch
_MOST_STEPS = 50_000  # that add such a stretch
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


class Examples(NamedTuple):
    """By cause, the shortest example in each place that its context might bring within a limit.

    Attributes:
        is_cut: whether only the closest of the pairs that differ in several places were followed.
    """

    by_cause: dict[Cause, list[Example]]
    is_cut: bool


def find_examples(acceptor: Acceptor, confusions: Confusions, limit: float) -> Examples:
    """Add one stretch at a time, and go on only with the routes that are not yet reported."""
    search = _Search(acceptor, confusions, limit)
    routes = [route for route in follow(acceptor, [Route()]) if route.states[0] <= route.states[1]]
    # Single words go first, since they explain most of the longer stretches away.
    search.finish(search.steps(routes))
    for n_stretches in range(1, MOST_STRETCHES + 1):
        confusions.learn({route.states for route in routes})
        unreported = search.finish(search.steps(routes))
        if n_stretches < MOST_STRETCHES:
            routes = follow(acceptor, search.worth_extending(unreported))
    return Examples(search.examples, search.is_cut)


class _Step(NamedTuple):
    """A route and one more stretch. Most lead nowhere, and never become a ``Route``."""

    cost: float
    route: Route
    stretch: Stretch
    one: Arc
    other: Arc

    def taken(self) -> Route:
        stretch = self.stretch
        return self.route.advanced(stretch.left, stretch.right, self.one, self.other, stretch)


class _Search:
    def __init__(self, acceptor: Acceptor, confusions: Confusions, limit: float) -> None:
        self._acceptor, self._confusions, self._limit = acceptor, confusions, limit
        self._reported: dict[Difference, float] = {}  # stretches that are a cause on their own
        self.examples: dict[Cause, list[Example]] = defaultdict(list)
        self.is_cut = False

    def steps(self, routes: Iterable[Route]) -> dict[States, list[_Step]]:
        """Each route with each stretch that is not already reported, by where they lead."""
        arrivals: dict[States, list[tuple[float, Route]]] = defaultdict(list)
        for route in routes:
            arrivals[route.states].append((route.cost, route))
        is_explained, reach = cache(self._is_explained), self._limit / CONTEXT_FLOOR
        steps: dict[States, list[_Step]] = defaultdict(list)
        room = _MOST_STEPS
        for states, arrived in arrivals.items():
            if room < 0 and arrived[0][1].stretches:
                self.is_cut = True
                break
            is_mirrored, spare = states[0] == states[1], reach - min(cost for cost, _ in arrived)
            for stretch, one, other in self._confusions.between(states):
                if stretch.cost > spare or (is_mirrored and stretch.left > stretch.right):
                    continue
                for cost, route in () if is_explained(stretch) else arrived:
                    if (total := cost + stretch.cost) <= reach:
                        steps[one.target, other.target].append(
                            _Step(total, route, stretch, one, other)
                        )
                        room -= 1
        return steps

    def finish(self, steps: dict[States, list[_Step]]) -> list[_Step]:
        """Keep an example for each step that shared words complete. Returns those left open."""
        ways = completions(self._acceptor, steps)
        unreported = []
        for states, arrived in steps.items():
            for step in arrived:
                example = self._example(step, ways[states]) if states in ways else None
                if example and step.cost <= self._limit:
                    if not step.route.stretches:
                        self._reported[step.stretch.pair] = step.cost
                elif states[0] != states[1]:
                    unreported.append(step)
        return unreported

    def worth_extending(self, steps: list[_Step]) -> list[Route]:
        """The cheapest routes that can go on, and have no stretch that is reported."""
        arcs = self._acceptor.arcs
        steps = [
            step
            for step in steps
            if arcs[step.one.target] and arcs[step.other.target]
            if step.stretch.pair not in self._reported
        ]
        steps.sort(key=lambda step: (step.cost, len(step.route.left)))
        # A route past half of the limit can only go on with a stretch that is cheaper than itself.
        self.is_cut |= len(steps) > _MOST_ROUTES and 2 * steps[_MOST_ROUTES].cost < self._limit
        return [step.taken() for step in steps[:_MOST_ROUTES]]

    def _example(self, step: _Step, ways: list[Completion]) -> Example | None:
        balance = step.route.balance + step.one.checksum - step.other.checksum
        for way in ways:
            if way.rivalry is Rivalry.BY_VALUES and balance + way.balance == 0:
                continue
            left, right = way.readings(route := step.taken())
            cause = cause_of(left.words, right.words)
            is_optional = all(() in difference for difference in cause)
            if cause and not (is_optional and way.rivalry is Rivalry.BY_WORDS):
                self.examples[cause].append(Example(left, right, route))
                return self.examples[cause][-1]
        return None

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
        if (
            bisect_left(bands, distance) < above
            and is_wanted(example.left, example.right, distance)
            and not acceptor.are_aliases(example.left.words, example.right.words)
        ):
            said, got = _sounds(acceptor, example, 0)
            places = {
                _place(each)
                for each in examples[cause]
                if each.route.cost <= bands[-1]
                and len(each.route.stretches) <= len(example.route.stretches)
            }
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
    for side, reading in enumerate((example.left, example.right)):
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
