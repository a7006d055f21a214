"""Writers of small models in each format, made from the formats' descriptions.

Each returns {file name: bytes}. They share no code with the readers.
"""

import io
import struct
import zipfile

import numpy as np

from lexconf.acoustic.expansion import expand
from lexconf.acoustic.loading import load_model


def save(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def load(folder, files):
    return load_model(save(folder, files))


def zipped(files, top="model/", method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(top + name), content, method)
    return buffer.getvalue()


def states_of(model, phrase):
    """The tied states of a phrase such as "a b | a", as a list for each phone."""
    phones = tuple(" " if phone == "|" else phone for phone in phrase.split())
    return [list(hmm.states) for hmm in hmms_of(model, phones)]


def topology_of(model, phrase):
    """That of the first phone."""
    return model.topologies[hmms_of(model, tuple(phrase.split()))[0].topology]


# Sphinx: three phones of two states, three triphones, streams of lengths 2 and 1.

SPHINX_PHONES = ["A", "B", "SIL"]
SPHINX_HMMS = [  # base, left, right, position, matrix, senones
    ("A", "-", "-", "-", 0, [0, 1]),
    ("B", "-", "-", "-", 1, [2, 3]),
    ("SIL", "-", "-", "-", 1, [4, 5]),
    ("A", "SIL", "B", "b", 0, [6, 1]),
    ("B", "A", "SIL", "e", 1, [7, 8]),
    ("A", "B", "B", "i", 0, [6, 6]),
]
N_SENONES = 9
SPHINX_COUNTS = np.array([[[30, 10, 0], [0, 1, 1]], [[1, 2, 1], [0, 9, 1]]])
SENDUMP_CODES = np.arange(N_SENONES * 2 * 3).reshape(N_SENONES, 2, 3) * 7 % 16 * 3


def sphinx_means(n_codebooks):
    """(codebook, Gaussian, dimension) for each stream."""
    return [np.arange(n_codebooks * 3 * n).reshape(n_codebooks, 3, n) / n for n in (2, 1)]


def s3(sizes, values, order="<"):
    values = np.ravel(values)
    numbers = struct.pack(f"{order}I{len(sizes) + 1}i", 0x11223344, *sizes, len(values))
    return b"s3\nversion 1.0\n  endhdr\n" + numbers + values.astype(order + "f4").tobytes()


def s3_gaussians(streams, order="<"):
    flat = np.hstack([stream.reshape(len(stream), -1) for stream in streams])
    sizes = [len(flat), len(streams), streams[0].shape[1], *(s.shape[2] for s in streams)]
    return s3(sizes, flat, order)


def text_mdef():
    rows = ["# a comment", "0.3", "3 n_base", "3 n_tri", "18 n_state_map", "9 n_tied_state"]
    rows += ["6 n_tied_ci_state", "2 n_tied_tmat", "#", ""]
    for *context, matrix, senones in SPHINX_HMMS:
        attribute = "filler" if context[0] == "SIL" else "n/a"
        rows.append("  ".join(map(str, [*context, attribute, matrix, *senones, "N"])))
    return "\n".join([*rows, ""]).encode()


def binary_mdef(order):
    data = b"BMDF" if order == "<" else b"FDMB"
    data += struct.pack(f"{order}2i4s10i", 1, 4, b"desc", 3, 6, 2, 6, N_SENONES, 2, 6, 3, 1, 2)
    data += b"A\0B\0SIL\0" + bytes(8)
    for row, (*phones, position, matrix, _) in enumerate(SPHINX_HMMS):
        keys = [phones[0] == "SIL", 0, 0, 0]
        if position != "-":
            keys = ["ibes".index(position), *map(SPHINX_PHONES.index, phones)]
        data += struct.pack(f"{order}2i4B", row, matrix, *keys)
    return data + struct.pack(f"{order}i12H", 12, *(s for hmm in SPHINX_HMMS for s in hmm[-1]))


def sendump(bits, order):
    codes = np.pad(SENDUMP_CODES.transpose(1, 2, 0), [(0, 0), (0, 0), (0, 1)]).astype(np.uint8)
    strings = ["cluster_count centroids", "feature_count 2"]
    if bits == 8:
        body = struct.pack(f"{order}2i", 3, N_SENONES + 1) + codes.tobytes()
    else:
        strings += ["mixture_count 3", "model_count 9", "cluster_count 15", "cluster_bits 4"]
        nibbles = codes // 3
        body = bytes(range(0, 48, 3)) + (nibbles[..., ::2] | nibbles[..., 1::2] << 4).tobytes()
    header = [text.encode() + b"\0" for text in strings] + [b"!!!", b""]
    return b"".join(struct.pack(f"{order}i", len(text)) + text for text in header) + body


def sphinx(n_codebooks=N_SENONES, *, order="<", binary=False, bits=None):
    means = sphinx_means(n_codebooks)
    files = {
        "mdef": binary_mdef(order) if binary else text_mdef(),
        "means": s3_gaussians(means, order),
        "variances": s3_gaussians([mean + 1 for mean in means], order),
        "transition_matrices": s3(SPHINX_COUNTS.shape, SPHINX_COUNTS, order),
        "feat.params": b"-lowerf 130\n-frate 50\n",
    }
    if bits:  # in the other byte order, as real ones often are
        return files | {"sendump": sendump(bits, ">" if order == "<" else "<")}
    counts = 500 * 1.0001 ** (-1024.0 * SENDUMP_CODES)
    return files | {"mixture_weights": s3(counts.shape, counts, order)}


# HTK: models are written as text, and turned into binary token by token.

HTK_MACROS = """~o <STREAMINFO> 1 2 <VECSIZE> 2<NULLD><MFCC_D_A_0><DIAGC>
~v "varFloor1" <VARIANCE> 2 0.5 0.5
~v "wide" <VARIANCE> 2 4.0 9.0
~u "origin" <MEAN> 2 0.0 0.0
~m "hum" ~u "origin" ~v "wide" <GCONST> 7.25
~s "quiet" ~m "hum"
~t "T" <TRANSP> 3 0.0 1.0 0.0  0.0 0.75 0.25  0.0 0.0 0.0
"""
HTK_HMMS = """~h "sil" <BEGINHMM> <NUMSTATES> 4
<STATE> 2 ~s "quiet" <STATE> 3 <MEAN> 2 1.0 1.0 <VARIANCE> 2 1.0 0.0
<TRANSP> 4 0.0 1.0 0.0 0.0  0.0 0.5 0.5 0.0  0.0 0.25 0.5 0.25  0.0 0.0 0.0 0.0 <ENDHMM>
~h "sp" <BEGINHMM> <NUMSTATES> 3 <STATE> 2 ~s "quiet"
<TRANSP> 3 0.0 0.25 0.75  0.0 0.5 0.5  0.0 0.0 0.0 <ENDHMM>
~h "a" <BEGINHMM> <NUMSTATES> 3 <STATE> 2 <NUMMIXES> 3
<MIXTURE> 1 0.125 <MEAN> 2 2.0 3.0 <VARIANCE> 2 0.000003 2.0
<MIXTURE> 3 0.375 ~m "hum"
~t "T" <ENDHMM>
"""
_HTK_CODES = {
    "BEGINHMM": 0, "ENDHMM": 2, "NUMMIXES": 3, "NUMSTATES": 4, "STREAMINFO": 5, "VECSIZE": 6,
    "NULLD": 7, "STATE": 15, "TMIX": 16, "MIXTURE": 17, "STREAM": 18, "SWEIGHTS": 19, "MEAN": 20,
    "VARIANCE": 21, "GCONST": 24, "TRANSP": 27,
}  # fmt: skip


def htk_hmm(name, mean):
    state = f"<STATE> 2 <MEAN> 2 {mean:.1f} 0.0 <VARIANCE> 2 1.0 1.0"
    return f'~h "{name}" <BEGINHMM> <NUMSTATES> 3 {state} ~t "T" <ENDHMM>\n'


def htk_binary(text):
    data = b""
    for word in text.replace("<", " <").split():
        if word[1:-1] in _HTK_CODES:
            data += b":" + bytes([_HTK_CODES[word[1:-1]]])
        elif word.isdigit():
            data += struct.pack(">h", int(word))
        elif "*" in word:
            weight, repeats = word.split("*")
            data += struct.pack(">fB", float(weight) - 2, int(repeats))
        elif word[0].isdigit():
            data += struct.pack(">f", float(word))
        else:
            data += word.encode() + b" " * word.startswith("~")
    return data


def htk(names=("b",), *, binary=False, tiedlist=None):
    """Has the states quiet (0), sil's second (1), a (2), then one for each name."""
    hmms = HTK_HMMS + "".join(htk_hmm(name, 10 + index) for index, name in enumerate(names))
    encode = htk_binary if binary else str.encode
    files = {"macros": encode(HTK_MACROS), "hmmdefs": encode(hmms)}
    return files | ({"tiedlist": tiedlist.encode()} if tiedlist else {})


def htk_tied_mixtures(binary=False):
    """Two streams, of widths 2 and 1, with three shared Gaussians each."""
    text = "~o <STREAMINFO> 2 2 1 <VECSIZE> 3 <NULLD><USER><DIAGC>\n"
    for n in (1, 2, 3):
        text += f'~m "x{n}" <MEAN> 2 {n}.0 0.0 <VARIANCE> 2 1.0 1.0\n'
        text += f'~m "y{n}" <MEAN> 1 {n}.5 <VARIANCE> 1 2.0\n'
    for name, weights in (("sil", "0.25*2 0.5"), ("a", "0.0 0.5*2")):
        text += (
            f'~h "{name}" <BEGINHMM> <NUMSTATES> 3 <STATE> 2 <NUMMIXES> 3 3 <SWEIGHTS> 2 1.0 1.0'
        )
        text += f' <STREAM> 1 <TMIX> "x" {weights} <STREAM> 2 <TMIX> "y" 0.125 0.125 0.75'
        text += " <TRANSP> 3 0.0 1.0 0.0 0.0 0.5 0.5 0.0 0.0 0.0 <ENDHMM>\n"
    return {"hmmdefs": htk_binary(text) if binary else text.encode()}


# Kaldi: objects are lists of tokens, numbers, lists of integers and arrays.


class Unsigned(int):
    pass


def kaldi_object(items, form):
    """``form`` is "text", or "F" or "D" for binary of single or double precision."""
    real = "<f8" if form == "D" else "<f4"
    data = b"" if form == "text" else b"\0B"
    for item in items:
        if form == "text":
            is_list = isinstance(item, list | np.ndarray)
            text = "\n".join(" ".join(map(str, row)) for row in np.atleast_2d(item))
            data += (f"[ {text} ]\n" if is_list else f"{text} ").encode()
        elif isinstance(item, str):
            data += item.encode() + b" "
        elif isinstance(item, int):
            data += struct.pack("<bi", -4 if isinstance(item, Unsigned) else 4, item)
        elif isinstance(item, float):
            data += bytes([np.dtype(real).itemsize]) + np.array(item, real).tobytes()
        elif isinstance(item, list):
            data += struct.pack(f"<bi{len(item)}i", 4, len(item), *item)
        else:
            data += f"{form}{'VM'[item.ndim - 1]} ".encode()
            data += b"".join(struct.pack("<bi", 4, size) for size in item.shape)
            data += item.astype(real).tobytes()
    return data


def _kaldi_topology(entries, form):
    """``entries`` pairs phone ids with, for each state, the destinations of its arcs."""
    if form == "text":
        items = []
        for ids, states in entries:
            items += ["<TopologyEntry>", "<ForPhones>", *ids, "</ForPhones>"]
            for state, ends in enumerate(states):
                arcs = [item for end in ends for item in ("<Transition>", end, 0.5)]
                items += ["<State>", state, "<PdfClass>", state, *arcs, "</State>"]
            items += ["<State>", len(states), "</State>", "</TopologyEntry>"]
        return items
    entry_of = {id_: number for number, (ids, _) in enumerate(entries) for id_ in ids}
    items = [sorted(entry_of), [-1, *(entry_of[id_] for id_ in sorted(entry_of))], len(entries)]
    for _, states in entries:
        items.append(len(states) + 1)
        for state, ends in enumerate(states):
            items += [state, len(ends), *(item for end in ends for item in (end, 0.5))]
        items += [-1, 0]
    return items


def kaldi_loop(pdf):
    """The trained self-loop probability of a state with this pdf."""
    return (pdf + 4) / 10


def kaldi(form="F", *, silences=("sil",), positional=False):
    """Silences have one state (pdf 0). Phones a and b have two, and only the first loops.

    The first has pdf 1 after a silence and 2 otherwise. The second has 3 for a and 4 for b, or
    5 for a word's last b if phones depend on position.
    """
    suffixes = ["_B", "_E", "_I", "_S"] if positional else []
    quiet = [name + suffix for name in silences for suffix in ["", *suffixes]]
    speech = [name + suffix for name in "ab" for suffix in suffixes or [""]]
    ids = {name: id_ for id_, name in enumerate(quiet + speech, 1)}
    quiet_ids = [ids[name] for name in quiet]
    second = {ids[name]: 3 if name[0] == "a" else 5 if name == "b_E" else 4 for name in speech}

    tree = ["ContextDependency", 3, 1, "ToPdf", "TE", 1, Unsigned(len(ids) + 1), "(", "NULL"]
    tree += ["CE", 0] * len(quiet)
    triples, chances = [(id_, 0, 0) for id_ in quiet_ids], [1] + [0.4, 0.6] * len(quiet)
    for id_, pdf in second.items():
        tree += ["SE", -1, [0], "{", "SE", 0, quiet_ids[:1], "{", "CE", 1, "CE", 2, "}"]
        tree += ["CE", pdf, "}"]
        triples += [(id_, 0, 1), (id_, 0, 2), (id_, 1, pdf)]
        chances += [1 - kaldi_loop(1), kaldi_loop(1), 1 - kaldi_loop(2), kaldi_loop(2), 1]
    tree += [")", "EndContextDependency"]

    topology = _kaldi_topology([(list(second), [[1, 0], [2]]), (quiet_ids, [[0, 1]])], form)
    model = ["<TransitionModel>", "<Topology>", *topology, "</Topology>", "<Triples>", len(triples)]
    model += [*(number for triple in triples for number in triple), "</Triples>", "<LogProbs>"]
    model += [
        np.log(chances),
        "</LogProbs>",
        "</TransitionModel>",
        "<DIMENSION>",
        2,
        "<NUMPDFS>",
        6,
    ]
    for pdf in range(6):  # odd ones have two Gaussians; the variances are 0.25 and 2
        n = 1 + pdf % 2
        means, precisions = pdf + np.arange(2.0 * n).reshape(n, 2), np.tile([4, 0.5], (n, 1))
        model += ["<DiagGMM>", *(["<GCONSTS>", np.zeros(n)] if pdf else [])]
        model += ["<WEIGHTS>", np.full(n, 1 / n), "<MEANS_INVVARS>", means * precisions]
        model += ["<INV_VARS>", precisions, "</DiagGMM>"]
    table = {"<eps>": 0, **ids, "#0": len(ids) + 1}
    return {
        "final.mdl": kaldi_object(model, form),
        "tree": kaldi_object(tree, form),
        "phones.txt": "".join(f"{name} {id_}\n" for name, id_ in table.items()).encode(),
    }


def without(files, *names):
    return {name: content for name, content in files.items() if name not in names}


def changed(files, name, old, new):
    assert old in files[name]
    return files | {name: files[name].replace(old, new, 1)}


def hmms_of(model, phones):
    batch = expand(model, [phones])
    return [batch.hmms[number] for number in batch.hmm_ids]
