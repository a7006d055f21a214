"""The names of a Kaldi model's phones: from ``phones.txt``, or from an MFA model's metadata."""

import itertools
import json
import re
from dataclasses import dataclass
from typing import Any

from lexconf import limits
from lexconf.acoustic.building import find_fillers, find_silence
from lexconf.acoustic.kaldi.mdl import Shape
from lexconf.acoustic.model import Position
from lexconf.acoustic.source import ModelFile, ModelSource, damaged
from lexconf.errors import ModelError

_SUFFIXES = {"_B": Position.FIRST, "_E": Position.LAST, "_I": Position.INSIDE, "_S": Position.ALONE}
_NO_PHONE = re.compile(r"<eps>|#\d+|#nonterm.*")
_MFA_SILENCES = (("sil", "sp", "spn"), ("sil", "spn"))  # earlier versions, then later ones


@dataclass(frozen=True)
class PhoneSet:
    """The names that a dictionary uses, and Kaldi's id for each at each ``Position``."""

    names: tuple[str, ...]
    ids: tuple[tuple[int, ...], ...]
    silence: int
    fillers: frozenset[int]


def read_meta(source: ModelSource) -> dict[str, Any]:
    """What the Montreal Forced Aligner says of its model; nothing for plain Kaldi."""
    file = source.files.get("meta.json") or source.files.get("meta.yaml")
    if file is None:
        return {}
    import yaml

    text = file.text().text if file.size <= limits.MEBIBYTE else ""
    try:
        # BaseLoader keeps all values as strings, where others turn the phone "no" into False.
        meta = json.loads(text) if file.path.suffix == ".json" else yaml.load(text, yaml.BaseLoader)
    except (ValueError, RecursionError, yaml.YAMLError):
        meta = None
    if not isinstance(meta, dict):
        raise damaged("this description of the model is cut short or damaged", file.path)
    return meta


def read_phones(source: ModelSource, shapes: dict[int, Shape], meta: dict[str, Any]) -> PhoneSet:
    """Name the phones that have an HMM."""
    symbols = _symbols(source, shapes, meta)
    is_positional = sum(symbol[-2:] in _SUFFIXES for symbol in symbols.values()) > len(symbols) / 2
    forms: dict[str, dict[Position | None, int]] = {}
    for id_, symbol in sorted(symbols.items()):
        position = _SUFFIXES.get(symbol[-2:]) if is_positional else None
        forms.setdefault(symbol if position is None else symbol[:-2], {})[position] = id_
    names = tuple(forms)
    stated = meta.get("optional_silence_phone")
    silence = names.index(stated) if stated in names else find_silence(names, source.path)
    if None in (quiet := forms[names[silence]]):
        quiet[Position.ALONE] = quiet[None]  # silence between words has no suffix
    ids = tuple(
        tuple(form.get(position, min(form.values())) for position in Position)
        for form in forms.values()
    )
    fillers = {silence, *find_fillers(names)}
    # Kaldi's recipes give silences and noises a topology of their own, whatever they are called.
    shaped = {i for i, each in enumerate(ids) if shapes[each[0]] == shapes[ids[silence][0]]}
    if len(shaped) <= len(names) / 2:
        fillers |= shaped
    return PhoneSet(names, ids, silence, frozenset(fillers))


def _symbols(source: ModelSource, shapes: dict[int, Shape], meta: dict[str, Any]) -> dict[int, str]:
    if "phones.txt" not in source.files:
        if "phones" in meta:
            return _number_as_mfa(meta["phones"], shapes, source)
        for path in sorted(source.path.glob("*/phones.txt")):  # in graph/ or lang/
            return _read_table(ModelFile.on_disk(path), shapes)
    return _read_table(source.require("phones.txt"), shapes)


def _read_table(file: ModelFile, shapes: dict[int, Shape]) -> dict[int, str]:
    symbols = {}
    for line, words in file.rows():
        if len(words) != 2 or not words[1].isdecimal() or len(words[1]) > 9:
            raise damaged("expected a phone and its number", file.path, line)
        symbols[int(words[1])] = words[0]
    named = {id_ for id_, symbol in symbols.items() if not _NO_PHONE.fullmatch(symbol)}
    if named != shapes.keys() or len({symbols[id_] for id_ in named}) < len(named):
        raise ModelError(
            f"its {len(named):,} phones are not the {len(shapes):,} of the model",
            fix="use the phones.txt that the model was trained with",
            path=file.path,
        )
    return {id_: symbols[id_] for id_ in shapes}


def _number_as_mfa(phones: object, shapes: dict[int, Shape], source: ModelSource) -> dict[int, str]:
    """Number the phones as MFA does, in the one way that the topology bears out."""
    if isinstance(phones, list) and all(isinstance(phone, str) for phone in phones):
        silent = [id_ for id_, shape in sorted(shapes.items()) if shape == shapes[min(shapes)]]
        for silences, suffixes in itertools.product(_MFA_SILENCES, (list(_SUFFIXES), [])):
            first = [name + suffix for name in silences for suffix in ["", *suffixes]]
            rest = [name + suffix for name in sorted(phones) for suffix in suffixes or [""]]
            symbols = dict(enumerate(first + rest, 1))
            if symbols.keys() == shapes.keys() and silent == list(symbols)[: len(first)]:
                return symbols
    raise ModelError(
        "phones.txt is missing, and the phones in the metadata do not fit the model",
        fix="add the phones.txt that the model was trained with",
        path=source.path,
    )
