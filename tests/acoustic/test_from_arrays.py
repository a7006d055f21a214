import numpy as np
import pytest
from acoustic.tiny_models import states_of, topology_of

from lexconf.acoustic.from_arrays import model_from_arrays
from lexconf.errors import ModelError

PHONES = {"sil": [0], "a": [1, 2], "b": [3, 3]}
MEANS = np.arange(8.0).reshape(4, 2)


def test_means_and_one_variance_are_enough():
    model = model_from_arrays(PHONES, MEANS, 2.0, transitions=0.75)
    assert model.speech_phones == ("a", "b")
    assert states_of(model, "b a") == [[3, 3], [1, 2]]
    assert model.streams[0].means[3].tolist() == [[6, 7]]
    assert model.streams[0].variances[3].tolist() == [[2, 2]]
    assert topology_of(model, "a").visits == pytest.approx([4, 4])


def test_mixtures_matrices_and_triphones():
    phones = {"_": [0], "a": [1], "_-a+_": [0, 1]}
    matrices = {"_": [[1, 1]], "a": [[0, 1]], "_-a+_": [[0, 1, 1], [0, 3, 1]]}
    model = model_from_arrays(
        phones, MEANS.reshape(2, 2, 2), [1, 2], [[1, 3], [1, 0]], transitions=matrices, silence="_"
    )
    assert model.streams[0].weights.tolist() == [[0.25, 0.75], [1, 0]]
    assert states_of(model, "a") == [[0, 1]]
    assert topology_of(model, "a").visits == pytest.approx([1, 2])


def test_later_changes_to_the_arrays_leave_the_model_alone():
    means = MEANS.astype(np.float32)
    model = model_from_arrays(PHONES, means, 1)
    means[:] = 0
    assert model.streams[0].means.max() == 7


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"means": [1.0, 2.0]}, r"means has shape \(2,\)"),
        ({"means": [[1], [1, 2]]}, "means is no rectangular array"),
        ({"means": MEANS * np.nan}, "a mean is no number"),
        ({"variances": np.ones((4, 3))}, r"variances has shape \(4, 3\), but means call for"),
        ({"variances": -1}, "a variance is negative"),
        ({"weights": np.zeros((4, 1))}, "weights are negative, all zero"),
        ({"weights": -np.ones((4, 1))}, "weights are negative"),
        ({"phones": ["sil", "a"]}, "phones is no mapping"),
        ({"phones": PHONES | {"c": [4]}}, r'phones\["c"\] is \[4\]; .* from 0 to 3'),
        ({"phones": PHONES | {"c": []}}, "one or more rows"),
        ({"phones": PHONES | {"c d": [1]}}, "holds a space"),
        ({"phones": {"a": [1]}}, "no phone for silence"),
        ({"silence": "sill"}, 'did you mean "sil"'),
        ({"transitions": 1.0}, "no self-loop probability"),
        ({"transitions": {"sil": [[0.5, 0.5]]}}, r'shape \(2, 3\) for "a"'),
        ({"frame_rate": 0}, "0 frames a second"),
    ],
)
def test_a_wrong_argument_is_named(change, message):
    with pytest.raises(ModelError, match=message):
        model_from_arrays(**{"phones": PHONES, "means": MEANS, "variances": 1} | change)
