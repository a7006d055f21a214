"""Training on made-up speech."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from training_help import made_up_model, made_up_speech, trainer_for

from lexconf.acoustic.model import Stream
from lexconf.acoustic.sphinx.folder import VARIANCE_FLOOR
from lexconf.training.settings import Criterion
from lexconf.training.statistics import Moments, Statistics
from lexconf.training.update import extended_baum_welch, likeliest


def near(model):
    """The model, a little out of place."""
    random = np.random.default_rng(1)
    for stream in model.streams:
        stream.means[:] += random.normal(0, 0.5, stream.means.shape)
    return model


@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize("criterion", Criterion)
def test_the_objective_rises_and_errors_fall(criterion, tied):
    speech = made_up_speech(made_up_model(tied=tied, spread=1), 60)
    model = near(made_up_model(tied=tied, spread=1))
    trainer = trainer_for(model, acoustic_scale=0.5, damping=3)
    before, objectives = trainer.count_errors(model, speech).total, []
    for _ in range(4):
        totals = trainer.gather(model, speech, criterion)
        objectives.append(totals.objective)
        model = trainer.update(model, totals, criterion)
    # MD1 does not steer the divergences, so it rises only with them held; test_criteria shows that.
    assert criterion is Criterion.MD1 or (np.diff(objectives) > 0).all()
    assert trainer.count_errors(model, speech).total < before


def test_any_number_of_threads_gives_the_same_model():
    model = made_up_model()
    speech = made_up_speech(model, 20)
    trained = [
        trainer.update(model, trainer.gather(model, speech, Criterion.MD2), Criterion.MD2)
        for trainer in (trainer_for(model, jobs=1), trainer_for(model, jobs=3))
    ]
    assert trained[0].fingerprint == trained[1].fingerprint != model.fingerprint


def moments(frames, weight=1.0):
    """Of one Gaussian, from (n, n_dimensions) frames."""
    sums = weight * np.r_[len(frames), frames.sum(axis=0), (frames**2).sum(axis=0)]
    return Moments(sums[None, None], sums[None, :1])


UNIT = Stream(np.zeros((1, 1, 2)), np.ones((1, 1, 2)), np.ones((1, 1)))


def test_maximum_likelihood_is_the_sample_mean_and_variance():
    frames = np.random.default_rng(0).normal(3, 2, (50, 2))
    found = likeliest(UNIT, moments(frames), prior_frames=1e-9)
    assert found.means[0, 0] == pytest.approx(frames.mean(axis=0))
    assert found.variances[0, 0] == pytest.approx(frames.var(axis=0))


def test_an_ebw_step_by_hand():
    gain, loss = moments(np.array([[1.0, 0], [1, 2]])), moments(np.array([[-1.0, 1]]))
    found = extended_baum_welch(UNIT, Statistics(gain, gain, loss), UNIT, damping=9, i_smoothing=4)
    # τ = 4 · 1/2 and D = 9, so the count is 2 - 1 + 2 + 9.
    assert found.means[0, 0] == pytest.approx([3 / 12, 1 / 12])
    assert found.variances[0, 0] == pytest.approx([12 / 12 - 9 / 144, 14 / 12 - 1 / 144])


@given(st.integers(0, 9999), st.floats(0.01, 1000), st.floats(0.1, 30))
def test_variances_stay_positive_without_the_floor(seed, weight, width):
    random = np.random.default_rng(seed)
    gain = moments(random.normal(0, 1, (20, 2)))
    loss = moments(random.normal(1, width, (5, 2)), weight)
    found = extended_baum_welch(
        UNIT, Statistics(gain, gain, loss), UNIT, damping=0.1, i_smoothing=0
    )
    assert (found.variances > 100 * VARIANCE_FLOOR).all()


@pytest.mark.parametrize("criterion", [Criterion.ML, Criterion.MD1])
def test_what_no_recording_uses_stays_as_it_was(criterion):
    model = made_up_model()
    trainer = trainer_for(model)
    trained = trainer.update(
        model, trainer.gather(model, made_up_speech(model, 5), criterion), criterion
    )
    unused = 2  # silence has no second form
    for old, new in zip(model.streams, trained.streams, strict=True):
        for name in ("means", "variances", "weights"):
            assert getattr(new, name)[unused] == pytest.approx(getattr(old, name)[unused])
