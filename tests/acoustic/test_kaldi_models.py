import json

import numpy as np
import pytest
from acoustic import tiny_models as tiny
from acoustic.tiny_models import changed, kaldi_loop, load, states_of, topology_of

from lexconf.acoustic.kaldi import contexts
from lexconf.acoustic.loading import load_model
from lexconf.errors import ModelError

TEXT, BINARY = tiny.kaldi("text"), tiny.kaldi()


@pytest.mark.parametrize("form", ["text", "F", "D"])
def test_every_form_gives_the_numbers_that_were_written(tmp_path, form):
    model = load(tmp_path, tiny.kaldi(form))
    assert (model.phones, model.silence, model.fillers) == (("sil", "a", "b"), 0, {0})
    assert (model.n_states, model.n_gaussians) == (6, 9)
    (stream,) = model.streams
    assert stream.means[3].tolist() == [[3, 4], [5, 6]]
    assert stream.variances[3].tolist() == [[0.25, 2]] * 2
    assert stream.weights[2:4].tolist() == [[1, 0], [0.5, 0.5]]
    assert states_of(model, "a b | a") == [[1, 3], [2, 4], [2, 3]]


def loops_of_a(model):
    batch = tiny.expand(model, [("a", "a")])
    return batch.self_loops.tolist()


def test_transitions_are_those_trained_with_each_pdf(tmp_path):
    model = load(tmp_path, BINARY)
    assert loops_of_a(model) == pytest.approx([kaldi_loop(1), 0, kaldi_loop(2), 0])
    assert topology_of(model, "a").visits == pytest.approx([1 / (1 - kaldi_loop(1)), 1])


def test_a_model_with_too_many_combinations_shares_transitions(tmp_path, monkeypatch):
    monkeypatch.setattr(contexts, "MAX_TOPOLOGIES", 4)
    model = load(tmp_path, BINARY)
    assert len(model.topologies) == 3
    assert loops_of_a(model) == pytest.approx([np.mean([kaldi_loop(1), kaldi_loop(2)]), 0] * 2)


def test_positions_are_applied_but_are_no_part_of_the_names(tmp_path):
    model = load(tmp_path, tiny.kaldi(silences=("SIL", "hiss"), positional=True))
    assert (model.phones, model.speech_phones) == (("SIL", "hiss", "a", "b"), ("a", "b"))
    assert states_of(model, "b b | b") == [[1, 4], [2, 5], [2, 4]]


@pytest.mark.parametrize("silences", [("sil", "sp", "spn"), ("sil", "spn")])
@pytest.mark.parametrize(
    "meta",
    [
        {"meta.yaml": "phones: [on, no]\nfeatures: {frame_shift: 5}"},
        {"meta.json": json.dumps({"phones": ["on", "no"], "features": {"frame_shift": 5}})},
    ],
)
def test_an_mfa_zip_without_phones_txt_is_numbered_from_its_metadata(write, silences, meta):
    files = tiny.without(tiny.kaldi(silences=silences, positional=True), "phones.txt") | meta
    path = write("any.zip", tiny.zipped(files))
    model = load_model(path)
    assert (model.phones, model.frame_rate) == ((*silences, "no", "on"), 200)
    assert states_of(model, "no on") == [[1, 3], [2, 5]]
    assert list(path.parent.iterdir()) == [path]


def test_a_training_folder_may_have_only_numbered_passes_and_a_graph(tmp_path):
    tiny.save(tmp_path / "graph", {"phones.txt": BINARY["phones.txt"]})
    files = {"9.mdl": BINARY["final.mdl"][:99], "35.mdl": BINARY["final.mdl"]}
    assert load(tmp_path, files | {"tree": BINARY["tree"]}).n_states == 6


def test_a_tree_deeper_than_the_stack_is_read(tmp_path):
    deep = b"SE 2 [ 9 ] { CE 0 " * 5000 + b"CE 0 " + b"} " * 5000
    assert states_of(load(tmp_path, changed(TEXT, "tree", b"CE 0 ", deep)), "sil") == [[0]]


WITHOUT_NAMES = tiny.without(BINARY, "phones.txt")


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (tiny.without(BINARY, "tree"), "file tree is missing"),
        (tiny.without(BINARY, "final.mdl"), "file final.mdl is missing"),
        (WITHOUT_NAMES, "file phones.txt is missing"),
        (WITHOUT_NAMES | {"meta.yaml": "phones: [a, b, c]"}, "metadata do not fit"),
        (BINARY | {"meta.json": "[" * 100_000}, "meta.json: .* damaged"),
        (changed(BINARY, "phones.txt", b"b 3\n", b""), "its 2 phones are not the 3"),
        (changed(BINARY, "phones.txt", b"b 3", b"b"), "phones.txt:4: expected a phone"),
        (changed(TEXT, "tree", b"CE 3", b"CE 4"), "tree does not belong"),
        (changed(TEXT, "tree", b"3 1 ToPdf", b"5 2 ToPdf"), "5 phones in a row"),
        (changed(TEXT, "tree", b"TE 1 4", b"TE 1 2000000000"), r"tree:\d+: expected CE"),
        (changed(TEXT, "final.mdl", b"<NUMPDFS> 6", b"<NUMPDFS> 2000000000"), "cut short"),
        (changed(TEXT, "final.mdl", b"<NUMPDFS> 6", b"<NUMPDFS> 3"), "pdf beyond the 3"),
        (changed(TEXT, "final.mdl", b"<DIMENSION> 2", b"<DIMENSION> 2000000000"), "do not fit"),
        (changed(TEXT, "final.mdl", b"<INV_VARS> [ 4.0", b"<INV_VARS> [ 0"), "a mean is no number"),
        (changed(BINARY, "final.mdl", b"FV \x04\x0d\0\0\0", b"FV \x04\0\0\0\x7f"), "cut short"),
        (changed(BINARY, "final.mdl", b"<DIMENSION>", b"<Nnet3>"), "neural model"),
        (changed(TEXT, "final.mdl", b"<DIMENSION>", b"\n<Nnet>"), "neural model"),
        (changed(TEXT, "final.mdl", b"<PdfClass>", b"<ForwardPdfClass>"), "neural model"),
    ],
)
def test_damage_and_networks_are_refused_with_their_cause(tmp_path, files, message):
    with pytest.raises(ModelError, match=message):
        load(tmp_path, files)
