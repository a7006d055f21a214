"""A cursor over a model file's bytes that refuses to run past their end."""

import math
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from lexconf.acoustic.source import ModelFile, damaged
from lexconf.errors import ModelError


class ByteReader:
    """Reads numbers in the byte order ``order`` ("<" or ">") without copying them.

    A size that a file claims is compared with the bytes that are left, so a false one costs no
    memory.
    """

    def __init__(self, data: bytes, path: Path, order: str = "<") -> None:
        self.data = data
        self.path = path
        self.order = order
        self.offset = 0

    @classmethod
    def open(cls, file: Path | ModelFile) -> Self:
        """A reader over the whole of a file."""
        file = file if isinstance(file, ModelFile) else ModelFile.on_disk(file)
        return cls(file.read(), file.path)

    def damaged(self, cause: str) -> ModelError:
        """The error to raise for a fault in this file."""
        return damaged(cause, self.path)

    def take(self, size: int) -> bytes:
        """The next ``size`` bytes."""
        start = self._advance(size)
        return self.data[start : self.offset]

    def until(self, end: bytes) -> bytes:
        """The bytes before the next ``end``, which is passed too."""
        found = self.data.find(end, self.offset)
        size = (found if found >= 0 else len(self.data)) - self.offset
        return self.take(size + len(end))[:size]

    def array(self, kind: str, *shape: int) -> NDArray[Any]:
        """The next numbers, of a numpy type such as "f4"."""
        dtype = np.dtype(self.order + kind)
        count = math.prod(shape) if min(shape) >= 0 else -1
        start = self._advance(count * dtype.itemsize)
        return np.frombuffer(self.data, dtype, count, start).reshape(shape)

    def int32(self) -> int:
        """The next signed 32-bit integer."""
        return int.from_bytes(self.take(4), "little" if self.order == "<" else "big", signed=True)

    def sizes(self, count: int) -> list[int]:
        """The next ``count`` 32-bit integers, each of which must be positive."""
        sizes: list[int] = self.array("i4", count).tolist()
        if min(sizes) < 1:
            raise self.damaged(f"the file claims an impossible size of {min(sizes):,}")
        return sizes

    def _advance(self, size: int) -> int:
        start = self.offset
        if not 0 <= size <= len(self.data) - start:
            raise self.damaged(f"the file is cut short or damaged at byte {start:,}")
        self.offset += size
        return start
