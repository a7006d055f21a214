import pytest

from lexconf.acoustic.expansion import expand


def test_the_default_model_has_its_published_shape(model):
    assert (len(model.phones), model.n_states, model.n_gaussians) == (42, 5126, 42 * 3 * 128)
    assert model.streams[0].means[0, 0, 0] == pytest.approx(-5.78669, rel=1e-4)
    assert model.topologies[0].self_loops[0] == pytest.approx(0.84105, rel=1e-4)


def test_senones_are_those_that_pocketsphinx_aligns(model):
    batch = expand(model, [("T", "UW"), ("G", "OW", " ", "F", "AO")])
    assert batch.states[batch.span(0)].tolist() == [4321, 4409, 4482, 4646, 4679, 4704]
    assert batch.states[batch.span(1)][:6].tolist() == [2030, 2064, 2078, 3568, 3601, 3631]
