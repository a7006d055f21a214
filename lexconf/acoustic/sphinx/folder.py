"""Assembles the files of a Sphinx model folder into an ``AcousticModel``."""

from pathlib import Path

import numpy as np

from lexconf.acoustic.binary import ByteReader
from lexconf.acoustic.model import AcousticModel, Stream, Topology
from lexconf.acoustic.sphinx import mdef, parameters
from lexconf.arrays import Floats

# The decoder's own floors.
VARIANCE_FLOOR = 1e-4
WEIGHT_FLOOR = 1e-7
TRANSITION_FLOOR = 1e-4


def read(folder: Path) -> AcousticModel:
    """Read the model in ``folder``."""
    definition = mdef.parse_binary(ByteReader.open(folder / "mdef"))
    means = parameters.read_gaussians(folder / "means")
    variances = parameters.read_gaussians(folder / "variances")
    n_senones = int(definition.senones.max()) + 1
    weights = parameters.read_sendump(folder / "sendump", n_senones, len(means))
    codebooks = np.zeros(n_senones, np.int32)
    codebooks[definition.senones] = definition.base_phones[:, None]
    return AcousticModel(
        name=folder.name,
        kind="Sphinx, phonetically tied",
        phones=definition.phones,
        silence=definition.silence,
        fillers=definition.fillers,
        streams=tuple(
            Stream(
                mean,
                np.maximum(variance, VARIANCE_FLOOR),
                _normalised(np.maximum(_normalised(weights[:, index]), WEIGHT_FLOOR)),
            )
            for index, (mean, variance) in enumerate(zip(means, variances, strict=True))
        ),
        codebooks=codebooks,
        topologies=tuple(map(_topology, parameters.read_cube(folder / "transition_matrices"))),
        contexts=definition,
        path=folder,
    )


def _normalised(counts: Floats) -> Floats:
    shares: Floats = counts / counts.sum(axis=-1, keepdims=True)
    return shares


def _topology(counts: Floats) -> Topology:
    shares = _normalised(counts.astype(np.float64))
    floored = np.where(shares > 0, np.maximum(shares, TRANSITION_FLOOR), 0)
    return Topology(entry=np.eye(len(counts))[0], transitions=_normalised(floored))
