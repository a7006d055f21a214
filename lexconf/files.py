"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, TypeAlias

from lexconf import limits
from lexconf.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


@dataclass(frozen=True)
class TextFile:
    """A decoded file. ``mark + raw.encode(encoding)`` gives its bytes back."""

    path: str
    raw: str
    encoding: str = "utf-8"
    mark: bytes = b""

    @cached_property
    def text(self) -> str:
        """The content with every line end as a line feed."""
        return self.raw.replace("\r\n", "\n").replace("\r", "\n")

    @cached_property
    def lines(self) -> list[str]:
        """The lines of a format with one entry a line; line n is at index n - 1."""
        lines = self.text.split("\n")
        longest = max(lines, key=len)
        if len(longest) > limits.MAX_LINE_CHARACTERS:
            raise InputError(
                f"the line is longer than the limit of {limits.MAX_LINE_CHARACTERS:,} characters",
                fix="put one entry on each line",
                path=self.path,
                line=lines.index(longest) + 1,
            )
        return lines


def read_text(path: PathLike, *, max_bytes: int = limits.MAX_TEXT_BYTES) -> TextFile:
    """Read a text file in whatever encoding it was saved."""
    file = Path(path)
    try:
        if file.stat().st_size > max_bytes:
            raise InputError(
                f"the file is larger than the limit of {max_bytes // limits.MEBIBYTE} MiB",
                fix="split it",
                path=path,
            )
        data = file.read_bytes()
    except FileNotFoundError:
        raise InputError("no such file", fix="check the path", path=path) from None
    except OSError as error:
        raise InputError(
            f"cannot read it ({error.strerror})", fix="name a readable file", path=path
        ) from None
    return decode(data, str(path))


def decode(data: bytes, path: str) -> TextFile:
    """Decode the bytes of the file called ``path``."""
    mark, encoding = next(((m, e) for m, e in _MARKS if data.startswith(m)), (b"", "utf-8"))
    try:
        raw = data[len(mark) :].decode(encoding)
    except UnicodeDecodeError:
        encoding = "latin-1"
        raw = data[len(mark) :].decode(encoding)
    if _CONTROLS.search(raw, 0, 8192):
        raise InputError("this is a binary file", fix="save it as UTF-8 text", path=path)
    return TextFile(path, raw, encoding, mark)


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Open a file that takes the place of ``path`` only if the block ends without an error.

    Readers, other runs and Ctrl-C therefore never meet half a file. Raises ``OSError``.
    """
    if Path(path).exists() and not Path(path).is_file():  # a device or pipe cannot be replaced
        with Path(path).open("wb") as stream:
            yield stream
        return
    target = Path(path).resolve()  # through a link, so that the link stays one
    draft = target.with_name(f".{target.name}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as stream:
            yield stream
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def write_file(path: PathLike, content: str | bytes) -> None:
    """Write a file for the user atomically; text is saved as UTF-8."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        with replacing(path) as stream:
            stream.write(data)
    except OSError as error:
        raise InputError(
            f"cannot write it ({error.strerror})",
            fix="choose a file in a folder that exists and is writable",
            path=path,
        ) from None
