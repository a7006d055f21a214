"""Whatever is done to a model's file, it is refused or gives a model that can be used."""

import itertools
import re

import numpy as np
import pytest
from acoustic import tiny_models as tiny
from hypothesis import given, settings
from hypothesis import strategies as st

from lexconf.acoustic.expansion import expand
from lexconf.errors import ModelError

pytestmark = pytest.mark.filterwarnings("error")

MFA = tiny.without(tiny.kaldi(silences=("sil", "spn"), positional=True), "phones.txt")
MODELS = {
    "sphinx-text": tiny.sphinx(),
    "sphinx-8-bit": tiny.sphinx(3, binary=True, bits=8),
    "sphinx-4-bit": tiny.sphinx(1, binary=True, bits=4, order=">"),
    "htk-text": tiny.htk(["a+b", "a-b"], tiedlist="a\nb+a a+b\n"),
    "htk-binary": tiny.htk(binary=True),
    "htk-tied": tiny.htk_tied_mixtures(),
    "htk-tied-binary": tiny.htk_tied_mixtures(binary=True),
    "kaldi-text": tiny.kaldi("text"),
    "kaldi-binary": tiny.kaldi(),
    "mfa-yaml": MFA | {"meta.yaml": b"phones: [a, b]\nfeatures:\n  frame_shift: 10\n"},
    "mfa-zip": {"m.zip": tiny.zipped(MFA | {"meta.json": '{"phones": ["a", "b"]}'})},
}
ODD_BYTES = [
    b"",
    b"\0",
    b"\xff" * 4,
    b"\xff\xff\xff\x7f",
    b"\0\0\x80\x7f",
    b"\x7f\x80\0\1",
    b"\0" * 4,
]
ODD_WORDS = [b"0", b"1", b"2", b"5", b"-1", b"nan", b"inf", b"1e300", b"1e-300", b"9" * 12, b""]


@st.composite
def damage(draw, files):
    random = draw(st.randoms(use_true_random=True))
    name = random.choice(sorted(files))
    data = files[name]
    at = random.randrange(len(data))
    numbers = [match.span() for match in re.finditer(rb"\d[\d.]*", data)] or [(at, at)]
    odd = random.choice(ODD_BYTES)
    start, end, new = random.choice(
        [
            (at, len(data), b""),
            (at, at + 1, random.randbytes(1)),
            (at, at + 1, bytes([random.randrange(8)])),
            (at, at + len(odd), odd),
            (at, at + random.randrange(20), b""),
            (at, at, data[random.randrange(len(data)) :][:30]),
            (*random.choice(numbers), random.choice(ODD_WORDS)),
        ]
    )
    return files | {name: data[:start] + new + data[end:]}


def assert_usable(model):
    batch = expand(model, [(a, b, " ", a) for a, b in itertools.product(model.phones, repeat=2)])
    assert np.isfinite(batch.visits).all()
    assert batch.visits.shape == batch.states.shape
    assert batch.visits.min() >= 0
    for stream in model.streams:
        codebooks = model.codebooks[batch.used_states]
        assert np.isfinite(stream.means[codebooks] ** 2 / stream.variances[codebooks]).all()
        assert np.isfinite(np.log(stream.variances)).all()
        assert stream.weights[batch.used_states].sum(axis=1) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("name", MODELS)
def test_a_damaged_model_is_refused_or_usable(tmp_path, name):
    assert_usable(tiny.load(tmp_path, MODELS[name]))

    @settings(max_examples=150)
    @given(damage(MODELS[name]))
    def check(files):
        try:
            model = tiny.load(tmp_path, files)
        except ModelError:
            return
        assert_usable(model)

    check()
