import struct

import numpy as np
import pytest
from acoustic import tiny_models as tiny
from acoustic.tiny_models import changed, load, states_of

from lexconf.acoustic.sphinx import parameters
from lexconf.errors import ModelError


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("bits", [None, 8, 4])
def test_every_way_of_storing_gives_the_numbers_that_were_written(tmp_path, order, binary, bits):
    model = load(tmp_path, tiny.sphinx(3, order=order, binary=binary, bits=bits))
    assert (model.phones, model.silence, model.fillers) == (("A", "B", "SIL"), 2, {2})
    assert model.frame_rate == 50
    for index, means in enumerate(tiny.sphinx_means(3)):
        stream, weights = model.streams[index], np.exp(-0.102395 * tiny.SENDUMP_CODES[:, index])
        assert stream.means == pytest.approx(means)
        assert stream.variances == pytest.approx(means + 1)
        assert stream.weights == pytest.approx(weights / weights.sum(1)[:, None], rel=1e-4)
    assert states_of(model, "A B") == [[6, 1], [7, 8]]
    assert model.topologies[0].visits == pytest.approx([4, 2])
    assert model.topologies[1].visits == pytest.approx([4 / 3, 20 / 3])  # a third skip state 1


@pytest.mark.parametrize(
    ("n_codebooks", "kind", "codebooks"),
    [
        (1, "semi-continuous", [0] * 9),
        (3, "phonetically tied", [0, 0, 1, 1, 2, 2, 0, 1, 1]),
        (9, "continuous", list(range(9))),
    ],
)
def test_the_number_of_codebooks_tells_the_tying(tmp_path, n_codebooks, kind, codebooks):
    model = load(tmp_path, tiny.sphinx(n_codebooks))
    assert (model.kind, model.codebooks.tolist()) == (f"Sphinx, {kind}", codebooks)


@pytest.mark.parametrize(
    ("phrase", "index", "senones"),
    [
        ("B A B", 1, [6, 6]),  # the triphone itself
        ("B | A B", 1, [6, 6]),  # the same neighbours at another position
        ("A | A B", 1, [6, 1]),  # silence in place of the word before
        ("A A A", 1, [0, 1]),  # the base phone
    ],
)
def test_a_missing_triphone_backs_off_as_the_decoder_does(tmp_path, phrase, index, senones):
    assert states_of(load(tmp_path, tiny.sphinx()), phrase)[index] == senones


def test_a_heavy_gaussian_of_no_variance_keeps_its_place_but_loses_its_weight(tmp_path):
    variances = [np.ones_like(means) for means in tiny.sphinx_means(9)]
    variances[0][4, 1] = variances[0][5, 1] = 0
    counts = np.ones((9, 2, 3))
    counts[5, 0] = [99, 2, 99]
    files = {
        "variances": tiny.s3_gaussians(variances),
        "mixture_weights": tiny.s3((9, 2, 3), counts),
    }
    stream = load(tmp_path, tiny.sphinx() | files).streams[0]
    assert stream.variances[4, 1] == pytest.approx(1e-4)
    assert stream.weights[4] == pytest.approx([0.5, 0, 0.5], abs=1e-6)
    assert stream.weights[5] == pytest.approx([0.495, 0.01, 0.495])


def test_a_state_that_was_never_trained_gets_even_transitions(tmp_path, caplog):
    counts = tiny.SPHINX_COUNTS * [[[0]], [[1]]]
    model = load(tmp_path, tiny.sphinx() | {"transition_matrices": tiny.s3((2, 2, 3), counts)})
    assert model.topologies[0].visits == pytest.approx([2, 2])
    assert "never trained" in caplog.text


def test_feat_params_are_optional_and_may_have_comments(tmp_path):
    assert parameters.read_feat_params(tmp_path) == {}
    tiny.save(tmp_path, {"feat.params": "\ufeff# -nfilt 3\r\n-cmninit -1,2 -feat\ts2_4x\r\n"})
    assert parameters.read_feat_params(tmp_path) == {"cmninit": "-1,2", "feat": "s2_4x"}


@pytest.mark.parametrize(
    "name", ["mdef", "means", "variances", "transition_matrices", "mixture_weights"]
)
def test_a_missing_file_is_named(tmp_path, name):
    with pytest.raises(ModelError, match=f"file {name}.* is missing"):
        load(tmp_path, tiny.without(tiny.sphinx(), name))


FILES = tiny.sphinx()
HUGE = struct.pack("<3i", 2**31 - 1, 2, 2**31 - 1)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (changed(FILES, "means", struct.pack("<3i", 9, 2, 3), HUGE), "means: the sizes call for"),
        (FILES | {"means": FILES["means"][:-1]}, "means: the file is cut short"),
        (FILES | {"means": FILES["means"][:-4] + b"\0\0\xc0\x7f"}, "means: .* no number"),
        (FILES | {"variances": tiny.sphinx(3)["variances"]}, "variances: its sizes differ"),
        (tiny.sphinx(2), "2 codebooks, which fits neither"),
        (changed(FILES, "mdef", b"7  8  N", b"7  9  N"), "senone beyond the 9"),
        (changed(FILES, "mdef", b"A  B  B", b"A  C  B"), "mdef:16: this row"),
        (changed(FILES, "mdef", b"3 n_tri", b"2000000000 n_tri"), "promises 2,000,000,003 HMMs"),
        (changed(FILES, "mdef", b"9 n_tied", b"2000000000 n_tied"), "fits neither"),
        (changed(tiny.sphinx(1, bits=8), "mdef", b"9 n_tied", b"2000000000 n_tied"), "needs 3"),
        (changed(FILES, "mdef", b"n/a  0", b"n/a  2"), "matrices do not fit"),
        (changed(FILES, "feat.params", b"50", b"fast"), '-frate is "fast"'),
        (FILES | {"transition_matrices": tiny.s3((2, 2, 3), [np.eye(2, 3)] * 2)}, "no way out"),
    ],
)
def test_damage_is_refused_with_its_cause(tmp_path, files, message):
    with pytest.raises(ModelError, match=message):
        load(tmp_path, files)
