"""Assembles ``final.mdl``, ``tree`` and the phones' names into an ``AcousticModel``."""

import re
from typing import Any

import numpy as np

from lexconf.acoustic.kaldi import mdl, symbols, tree
from lexconf.acoustic.kaldi.contexts import TreeContexts
from lexconf.acoustic.kaldi.tokens import BINARY_MARK
from lexconf.acoustic.model import AcousticModel
from lexconf.acoustic.reader import ModelReader
from lexconf.acoustic.source import ModelFile, ModelSource

_MAIN_NAME = "final.mdl"
_CONTEXT_KINDS = {1: "monophones", 2: "biphones", 3: "triphones"}


class KaldiReader(ModelReader):
    """Kaldi GMM models, and those that the Montreal Forced Aligner trains."""

    def match(self, source: ModelSource) -> bool:
        """The model or its tree is enough, so that the other can be named as missing."""
        return any(
            file.path.name == _MAIN_NAME or _is_mdl(file) or _starts(file, b"ContextDependency")
            for file in source.candidates
        )

    def read(self, source: ModelSource) -> AcousticModel:
        """Read the model. A tied state has the number of its pdf."""
        content = mdl.read(_main_file(source))  # first, since a neural model may have no tree
        tree_file = source.require("tree")
        decisions = tree.read(tree_file)
        meta = symbols.read_meta(source)
        phones = symbols.read_phones(source, content.shapes, meta)
        contexts = TreeContexts(content, decisions, phones.ids, tree_file.path)
        toolkit = "Kaldi (Montreal Forced Aligner)" if meta else "Kaldi"
        return AcousticModel(
            name=source.name,
            kind=f"{toolkit}, {_CONTEXT_KINDS[decisions.width]}",
            phones=phones.names,
            silence=phones.silence,
            fillers=phones.fillers,
            streams=(content.stream,),
            codebooks=np.arange(len(content.stream.means), dtype=np.int32),
            topologies=contexts.topologies,
            contexts=contexts,
            frame_rate=_frame_rate(meta),
            path=source.path,
        )


def _starts(file: ModelFile, token: bytes) -> bool:
    return file.head.removeprefix(BINARY_MARK).lstrip().startswith(token)


def _is_mdl(file: ModelFile) -> bool:
    return _starts(file, b"<TransitionModel>")


def _main_file(source: ModelSource) -> ModelFile:
    """The file that was named, or final.mdl, or else the last pass of training, such as 35.mdl."""
    if source.named and _is_mdl(source.named):
        return source.named
    if _MAIN_NAME in source.files:
        return source.files[_MAIN_NAME]
    passes = [name for name, file in source.files.items() if _is_mdl(file)]
    passes.sort(key=lambda name: (name.endswith(".mdl"), len(name), name))
    return source.require(*passes[-1:] or [_MAIN_NAME])


def _frame_rate(meta: dict[str, Any]) -> float:
    features = meta.get("features")
    shift = features.get("frame_shift") if isinstance(features, dict) else None
    if isinstance(shift, str | int | float) and re.fullmatch(r"[1-9]\d*(\.\d*)?", str(shift)):
        return 1000 / float(shift)  # milliseconds
    return AcousticModel.frame_rate
