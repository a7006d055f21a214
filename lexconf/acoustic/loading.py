"""Finds out what kind of model a path holds, and reads it."""

import dataclasses
from functools import cache
from pathlib import Path

from lexconf import bundled
from lexconf.acoustic.model import AcousticModel
from lexconf.acoustic.sphinx import folder
from lexconf.files import PathLike

DEFAULT_MODEL = "en-us"


def load_model(path: PathLike | None = None) -> AcousticModel:
    """Read the model at ``path``; None or "en-us" is the default US English model."""
    if path is None or (str(path) == DEFAULT_MODEL and not Path(path).exists()):
        return _default_model()
    return folder.read(Path(path))


@cache
def _default_model() -> AcousticModel:
    return dataclasses.replace(
        folder.read(bundled.model_folder()),
        is_default=True,
        dictionaries=(bundled.dictionary_file(),),
    )
