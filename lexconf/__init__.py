"""A linter for things people say. docs/python.md lists the public names, which are all here."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lexconf.errors import InputError, LexconfError, MissingDependencyError, ModelError

# Imported on first use, so that `lexconf --help` does not wait for numpy and numba.
_HOMES = {
    "check": "api.check",
    "clusters": "api.clusters",
    "compare": "api.compare",
    "matrix": "api.matrix",
    "model": "api.model",
    "near": "api.near",
}

__all__ = ["InputError", "LexconfError", "MissingDependencyError", "ModelError", *_HOMES]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'lexconf' has no attribute {name!r}")
        return getattr(import_module(f"lexconf.{_HOMES[name]}"), name)
