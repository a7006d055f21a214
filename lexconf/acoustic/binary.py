"""A cursor over a model file's bytes that refuses to run past their end."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexconf.errors import ModelError


class ByteReader:
    """Reads numbers in the byte order ``order`` ("<" or ">") without copying them."""

    def __init__(self, data: bytes, path: str | Path, order: str = "<") -> None:
        self.data = data
        self.path = path
        self.order = order
        self.offset = 0

    @classmethod
    def open(cls, path: Path) -> "ByteReader":
        """A reader over the whole of a file."""
        try:
            return cls(path.read_bytes(), path)
        except OSError as error:
            raise ModelError(
                f"cannot read this part of the model ({error.strerror})",
                fix="copy the whole model again",
                path=path,
            ) from None

    def damaged(self, cause: str) -> ModelError:
        """The error to raise for a fault in this file."""
        return ModelError(cause, fix="copy or download the model again", path=self.path)

    def take(self, size: int) -> bytes:
        """The next ``size`` bytes."""
        start = self._advance(size)
        return self.data[start : self.offset]

    def until(self, end: bytes) -> bytes:
        """The bytes before the next ``end``, which is passed too."""
        return self.take(self.data.find(end, self.offset) - self.offset + len(end))[: -len(end)]

    def array(self, kind: str, count: int) -> NDArray[Any]:
        """The next ``count`` numbers of a numpy type such as "f4"."""
        dtype = np.dtype(self.order + kind)
        return np.frombuffer(self.data, dtype, count, self._advance(count * dtype.itemsize))

    def int32(self) -> int:
        """The next signed 32-bit integer."""
        return int(self.array("i4", 1)[0])

    def _advance(self, size: int) -> int:
        start = self.offset
        if not 0 <= size <= len(self.data) - start:
            raise self.damaged(f"the file is cut short or damaged at byte {start:,}")
        self.offset += size
        return start
