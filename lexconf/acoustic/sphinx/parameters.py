"""The numeric files of a Sphinx model, as they are stored: nothing is floored or normalised."""

import math
from pathlib import Path

import numpy as np

from lexconf.acoustic.binary import ByteReader
from lexconf.arrays import Floats

_LITTLE_ENDIAN_MAGIC = b"\x44\x33\x22\x11"


def _open_s3(path: Path) -> ByteReader:
    reader = ByteReader.open(path)
    reader.until(b"endhdr")
    reader.until(b"\n")
    reader.order = "<" if reader.take(4) == _LITTLE_ENDIAN_MAGIC else ">"
    return reader


def read_gaussians(path: Path) -> list[Floats]:
    """``means`` or ``variances``: (n_codebooks, n_gaussians, n_dimensions) for each stream."""
    reader = _open_s3(path)
    n_codebooks, n_streams, n_gaussians = reader.array("i4", 3).tolist()
    lengths = reader.array("i4", n_streams)
    values = reader.array("f4", reader.int32()).astype(np.float32).reshape(n_codebooks, -1)
    parts = np.split(values, np.cumsum(lengths * n_gaussians)[:-1], axis=1)
    return [part.reshape(n_codebooks, n_gaussians, -1) for part in parts]


def read_cube(path: Path) -> Floats:
    """``mixture_weights`` (senone, stream, Gaussian) or ``transition_matrices`` (id, from, to)."""
    reader = _open_s3(path)
    shape = reader.array("i4", 3).tolist()
    return reader.array("f4", reader.int32()).astype(np.float32).reshape(shape)


def read_sendump(path: Path, n_senones: int, n_streams: int) -> Floats:
    """Quantised mixture weights, as (senone, stream, Gaussian)."""
    reader = ByteReader.open(path)
    while size := reader.int32():
        reader.take(size)
    rows, columns = reader.array("i4", 2).tolist()
    codes = reader.array("u1", n_streams * rows * columns).reshape(n_streams, rows, columns)
    weights: Floats = np.exp(-math.log(1.0001) * (1 << 10) * np.arange(256)).astype(np.float32)
    return weights[codes[:, :, :n_senones].transpose(2, 0, 1)]
