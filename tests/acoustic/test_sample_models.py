"""Real models against the values that their description lists, which are read from its tables."""

import re
import shutil

import numpy as np
import pytest
from acoustic.tiny_models import save, states_of, topology_of

from lexconf.acoustic.htk.macros import MacroSet
from lexconf.acoustic.loading import load_model
from lexconf.acoustic.source import ModelFile
from lexconf.acoustic.sphinx import parameters
from lexconf.errors import ModelError

SPHINX = """an4_ci_cont tidigits_cont rm1_cont ml_lda_cont tidigits_semi_4bit tidigits_semi_8bit
    hub4wsj_sc_8k zh_tdt_sc_8k zh_ptm en_us_ptm es_ptm"""
HTK = (
    "prosodylab_eng pizza_mono pizza_tri voxforge_tri binary_tri p2fa_mandarin sppas_eng sppas_jpn"
)
KALDI = """yesno_mono digits_mono digits_tri digits_tri_text mfa_mono mfa_lda_ipa mfa_lda_ipa_posdep
    mfa_lda_ipa_groups"""
FIRST_CODES = {
    "hub4wsj_sc_8k": [38, 114, 38],
    "zh_tdt_sc_8k": [122, 122, 62],
    "zh_ptm": [59, 116, 37],
    "en_us_ptm": [42, 43, 79],
    "es_ptm": [37, 61, 88],
}


@pytest.fixture(scope="module")
def samples(shared):
    return shared / "samples" / "models"


@pytest.fixture(scope="module")
def listed(shared):
    """{sample: {column: text}}"""
    rows, header = {}, []
    for line in (shared / "samples" / "MODEL-FORMATS.md").read_text("utf-8").splitlines():
        cells = [cell.strip() for cell in line.split("|")[1:-1]]
        if cells[:1] == ["name"]:
            header = cells
        elif cells and len(cells) == len(header):
            rows |= {name: dict(zip(header, cells, strict=True)) for name in cells[0].split(", ")}
    return rows


def about(text):
    return pytest.approx(float(text), rel=1e-4)


def pronunciations(model, word):
    """Those in the dictionary that was found with the model."""
    lines = (line.split() for line in model.dictionaries[0].read_text("utf-8").splitlines())
    found = [words[1:] for words in lines if words[:1] == [word]]
    return [" ".join(phone for phone in each if not re.match(r"\d\.", phone)) for each in found]


def word_and_states(cell):
    word, states = cell.split(": ")
    return word, [list(map(int, phone.split())) for phone in states.split("/")]


@pytest.mark.parametrize("name", SPHINX.split())
def test_sphinx(samples, listed, name):
    model, row = (
        load_model(None if name == "en_us_ptm" else samples / "sphinx" / name),
        listed[name],
    )
    kinds = {"cont": "continuous", "semi": "semi-continuous", "PTM": "phonetically tied"}
    assert model.kind == f"Sphinx, {kinds[row['kind']]}"
    assert (len(model.phones), model.n_states) == (int(row["phones"]), int(row["senones"]))
    assert len(model.contexts.triphones) == int(row["triphones"])
    n_codebooks, n_gaussians, _ = model.streams[0].means.shape
    assert f"{n_codebooks}x{len(model.streams)}x{n_gaussians}" == row["C x S x G"]
    assert ",".join(str(s.means.shape[2]) for s in model.streams) == row["stream sizes"]
    variances = parameters.read_gaussians(model.path / "variances")
    assert sum((part == 0).sum() for part in variances) == int(row["zeros"])
    assert model.streams[0].means[0, 0, 0] == about(row["mean"])
    assert model.topologies[0].self_loops[0] == about(row["loop"])
    cell = row["senones of a word"]
    above = listed["tidigits_semi_4bit"]["senones of a word"].split(": ")[1]
    word, states = word_and_states(cell.replace("as in the row above", above))
    assert states_of(model, pronunciations(model, word)[0]) == states
    if name in FIRST_CODES:
        weights = parameters.read_sendump(model.path / "sendump", model.n_states, 3, n_gaussians)
        assert np.log(weights[:3, 0, 0]) / -0.102395 == pytest.approx(FIRST_CODES[name], abs=0.01)


def test_sphinx_weights_and_transform(samples):
    for name, weight in (("tidigits_cont", 0.12354), ("rm1_cont", 0.062845)):
        assert load_model(samples / "sphinx" / name).streams[0].weights[0, 0] == about(weight)
    transform = parameters.read_cube(samples / "sphinx/ml_lda_cont/feature_transform")
    assert transform[0, 0, 0] == about(-1.38528)


def test_4_bit_weights_follow_the_8_bit_ones(samples):
    paths = (samples / f"sphinx/tidigits_semi_{bits}bit/sendump" for bits in (4, 8))
    logs = [np.log(parameters.read_sendump(path, 670, 4, 256)).ravel() for path in paths]
    assert np.corrcoef(logs)[0, 1] == pytest.approx(0.996, abs=0.001)


def test_a_text_and_a_binary_mdef_hold_the_same(samples):
    text, binary = (load_model(samples / "sphinx/zh_ptm" / n) for n in ("mdef", "mdef_binary"))
    assert (text.fingerprint, text.fillers) == (binary.fingerprint, binary.fillers)
    for table in ("triphones", "senones", "matrices"):
        assert np.array_equal(getattr(text.contexts, table), getattr(binary.contexts, table))


def read_macros(folder):
    macros = MacroSet()
    for path in filter(lambda path: path.exists(), [folder / "macros", folder / "hmmdefs"]):
        macros.read(ModelFile.on_disk(path))
    return macros


@pytest.mark.parametrize("name", HTK.split())
def test_htk(samples, listed, name):
    model, row = load_model(samples / "htk" / name), listed[name]
    macros = read_macros(model.path)
    sizes = (len(model.phones), len(macros.hmms), model.n_states, model.n_gaussians)
    assert sizes == tuple(int(row[key]) for key in ("phones", "`~h`", "states", "Gaussians"))
    assert model.dictionaries == (model.path / "dict.txt",)
    (stream,), first = model.streams, states_of(model, row["HMM"])[0][0]
    assert stream.means.shape[2] == int(row["dim"])
    assert stream.means[model.codebooks[first], 0, 0] == about(row["mean"])
    assert topology_of(model, row["HMM"]).self_loops[0] == about(row["loop"])
    tee = row["`sp` tee probability"]
    assert 1 - topology_of(model, "sp").entry.sum() == about(0 if "none" in tee else tee)


@pytest.mark.parametrize("name", ["voxforge_tri", "binary_tri"])
def test_htk_triphones_go_through_the_tiedlist(samples, name):
    model = load_model(samples / "htk" / name)
    macros = read_macros(model.path)
    physical = [macros.hmms[hmm].states for hmm in ("t+aa", "f-uw+b")]
    assert states_of(model, "t uw") == [list(map(macros.states.index, each)) for each in physical]


def test_an_htk_model_in_a_zip(samples):
    folder = samples / "htk/prosodylab_eng"
    assert load_model(folder / "eng.zip").fingerprint == load_model(folder).fingerprint


@pytest.mark.parametrize("name", KALDI.split())
def test_kaldi(samples, listed, name):
    model, row = load_model(samples / "kaldi" / name), listed[name]
    sizes = (len(model.phones), model.n_states, model.n_gaussians, model.streams[0].means.shape[2])
    assert sizes == tuple(int(row[key]) for key in ("phones", "pdfs", "Gaussians", "dim"))
    assert model.kind.endswith({"1": "monophones", "3": "triphones"}[row["N"]])
    assert model.streams[0].means[0, 0, 0] == about(row["mean"])
    word, states = word_and_states(row["pdfs of a word"])
    phones = next(each for each in pronunciations(model, word) if states_of(model, each) == states)
    loop, state = row["loop (state)"].split()
    assert topology_of(model, phones).self_loops[int(state[1])] == about(loop)


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("kaldi/vosk_nnet3_refuse", "neural model"),
        ("kaldi/vosk_nnet3_refuse/am/final.mdl", "neural model"),
        ("htk/julius_binhmm_refuse", "Julius"),
        ("htk/julius_binhmm_refuse/hmmdefs_first4k.binhmm", "Julius"),
    ],
)
def test_unusable_models_are_recognised(samples, path, message):
    with pytest.raises(ModelError, match=message):
        load_model(samples / path)


def test_a_vosk_folder_is_recognised_by_its_subfolder(samples, tmp_path):
    shutil.copytree(samples / "kaldi/vosk_nnet3_refuse/am", tmp_path / "am")
    save(tmp_path / "graph", {"phones.txt": "<eps> 0\n"})
    with pytest.raises(ModelError, match="neural model"):
        load_model(tmp_path)
