"""Recognises the models that lexconf cannot use, so as to say what to do instead."""

import re
from pathlib import Path

from lexconf.acoustic.source import ModelFile, ModelSource
from lexconf.errors import ModelError

# Kaldi networks, GGML and GGUF, HDF5, TensorFlow Lite, safetensors, and ONNX by its producer.
_NEURAL_START = re.compile(
    rb'(?:\0B)?<Nnet|lmgg|GGUF|\x89HDF|....TFL3|....\0{4}\{"|\x08.\x12.(?:pytorch|onnx|tf2onnx)',
    re.DOTALL,
)
_NEURAL_SUFFIXES = {".onnx", ".pt", ".pth", ".ckpt", ".nemo", ".pb", ".pbmm", ".safetensors"}
_NEURAL_NAMES = {"pytorch_model.bin", "data.pkl"}  # the second is inside what torch.save writes


def neural_model(path: Path) -> ModelError:
    """The refusal of a neural network."""
    return ModelError(
        "this is a neural model, which has no Gaussians to compare",
        fix="for English leave out --model, since the default model's distances also predict a "
        "neural recognizer's errors, and for another language name its Sphinx, HTK or Kaldi GMM "
        "model (the Montreal Forced Aligner has many)",
        path=path,
    )


def is_julius_binary(file: ModelFile) -> bool:
    """Whether mkbinhmm wrote this file."""
    return file.head.startswith(b"JBINHMM")


def refusal(source: ModelSource) -> ModelError | None:
    """The error for a source that no reader takes, if it is a known kind of model."""
    for file in source.candidates:
        if is_julius_binary(file):
            return ModelError(
                "this is Julius's own binary format, which lexconf does not read",
                fix="name the HTK hmmdefs that mkbinhmm made it from",
                path=file.path,
            )
        path = file.path
        if _NEURAL_START.match(file.head) or (
            path.suffix in _NEURAL_SUFFIXES or path.name in _NEURAL_NAMES
        ):
            return neural_model(path)
    return None
