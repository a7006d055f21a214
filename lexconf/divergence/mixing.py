"""The mixtures of chosen tied states in one stream, arranged for matrix products."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from lexconf.acoustic.model import Stream
from lexconf.arrays import Floats, Ints


class TiedStates(Protocol):
    """The part of an ``AcousticModel`` that divergences read."""

    @property
    def streams(self) -> tuple[Stream, ...]: ...

    @property
    def codebooks(self) -> Ints: ...


class StateMixtures:
    """k states that mix m codebooks of g Gaussians in d dimensions.

    Attributes:
        means: (m, g, d), of the codebooks that the states use.
        variances: (m, g, d).
        weights: (k, g).
        codebooks: (k,) index of each state's codebook among the m.
    """

    def __init__(self, model: TiedStates, stream: Stream, states: Ints) -> None:
        used, self.codebooks = np.unique(model.codebooks[states], return_inverse=True)
        self.means = stream.means[used].astype(np.float64)
        self.variances = stream.variances[used].astype(np.float64)
        self.weights = stream.weights[states].astype(np.float64)
        ends = np.cumsum(np.bincount(self.codebooks))
        self._members = np.split(np.argsort(self.codebooks, kind="stable"), ends[:-1])

    def gaussians(self) -> tuple[Floats, Floats]:
        """Means and variances as (m · g, d), codebook after codebook."""
        n_dimensions = self.means.shape[-1]
        return self.means.reshape(-1, n_dimensions), self.variances.reshape(-1, n_dimensions)

    def by_codebook(self) -> Iterator[tuple[int, Ints]]:
        """Each codebook with the indexes, among the k, of the states that mix it."""
        return enumerate(self._members)

    def mix(self, weights: Floats, values: Floats) -> Floats:
        """(k, n) sums of (m · g, n) values, one row a Gaussian, under (k, g) weights."""
        blocks = values.reshape(*self.means.shape[:2], -1)
        mixed: Floats = np.empty((len(weights), blocks.shape[-1]))
        if len(blocks) == len(weights):  # a codebook each: too many for a loop in Python
            mixed[:] = np.einsum("kg,kgn->kn", weights, blocks[self.codebooks])
        else:
            for codebook, members in self.by_codebook():
                mixed[members] = weights[members] @ blocks[codebook]
        return mixed
