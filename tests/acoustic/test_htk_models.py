import numpy as np
import pytest
from acoustic import tiny_models as tiny
from acoustic.tiny_models import changed, load, states_of, topology_of

from lexconf.acoustic.loading import load_model
from lexconf.errors import ModelError

FILES = tiny.htk()
TRIPHONES = ("a+b", "a-b", "b-a+b", "c-b+c", "c+a")  # states 3 to 7


@pytest.mark.parametrize("binary", [False, True])
def test_macros_mixtures_and_tee_models(tmp_path, binary):
    model = load(tmp_path, tiny.htk(binary=binary))
    assert (model.kind, model.speech_phones) == ("HTK, monophones", ("a", "b"))
    assert model.phones[model.silence] == "sil"
    assert states_of(model, "sil sp a b") == [[0, 1], [0], [2], [3]]
    (stream,), codebook = model.streams, model.codebooks[2]
    assert stream.weights[2] == pytest.approx([0.25, 0.75])
    assert stream.means[codebook].tolist() == [[2, 3], [0, 0]]
    assert stream.variances[codebook] == pytest.approx(np.array([[3e-6, 2], [4, 9]]))
    assert stream.variances[model.codebooks[1], 0, 1] > 0.001  # it was 0
    assert topology_of(model, "sil").visits == pytest.approx([4, 4])  # with a backward arc
    assert topology_of(model, "sp").visits == pytest.approx([0.5])


@pytest.mark.parametrize("binary", [False, True])
def test_tied_mixtures_in_two_streams_share_one_codebook(tmp_path, binary):
    model = load(tmp_path, tiny.htk_tied_mixtures(binary))
    first, second = model.streams
    assert model.codebooks.tolist() == [0, 0]
    assert first.means.tolist() == [[[1, 0], [2, 0], [3, 0]]]
    assert second.means.tolist() == [[[1.5], [2.5], [3.5]]]
    assert first.weights.tolist() == [[0.25, 0.25, 0.5], [0, 0.5, 0.5]]
    assert second.weights.tolist() == [[0.125, 0.125, 0.75]] * 2


def test_stream_weights_are_not_dropped_in_silence(tmp_path, caplog):
    load(tmp_path, changed(tiny.htk_tied_mixtures(), "hmmdefs", b"S> 2 1.0 1.0", b"S> 2 1.0 0.5"))
    assert "stream weights are ignored" in caplog.text


def test_keywords_ignore_case_and_names_take_escapes(tmp_path):
    files = changed(tiny.htk(["\\303\\251", "r\\\\"]), "hmmdefs", b"<BEGINHMM> <", b"<BeginHmm><")
    assert load(tmp_path, files).speech_phones == ("a", "é", "r\\")


def test_word_internal_triphones_take_no_context_from_pauses_or_other_words(tmp_path, caplog):
    model = load(tmp_path, tiny.htk(TRIPHONES, tiedlist="a+b\nb+a c-b+c\na-b\n"))
    assert model.kind == "HTK, word-internal triphones"
    assert states_of(model, "a b | a b sp") == [[3], [4], [3], [4], [0]]
    assert states_of(model, "b a b | a") == [[6], [5], [4], [2]]
    assert not caplog.records


def test_cross_word_triphones_take_silence_and_other_words_as_context(tmp_path, caplog):
    model = load(tmp_path, tiny.htk(["sil-a+b", "a-b+sil"]))
    assert model.kind == "HTK, cross-word triphones"
    assert states_of(model, "a | b") == [[3], [4]]
    assert not caplog.records


def test_back_off_goes_to_biphone_monophone_then_any_and_warns_once(tmp_path, caplog):
    model = load(tmp_path, tiny.htk(TRIPHONES))
    assert states_of(model, "c a b")[1] == [3]
    assert states_of(model, "c a c")[1] == [2]
    assert states_of(model, "c b")[1] == [6]  # b has no monophone, but a triphone after c
    assert states_of(model, "c") == [[7]]
    assert len(caplog.records) == 1


def test_the_tiedlist_may_lie_above_the_folder_of_a_pass(tmp_path):
    tiny.save(tmp_path, {"tiedlist": "b+a c-b+c\n"})
    assert states_of(load(tmp_path / "hmm15", tiny.htk(TRIPHONES)), "b a")[0] == [6]


def test_files_of_any_name_are_read_and_a_named_one_wins(tmp_path):
    model = load(tmp_path, {"all.mmf": FILES["hmmdefs"], "shared.mmf": FILES["macros"]})
    assert model.speech_phones == ("a", "b")
    tiny.save(tmp_path, FILES | {"next": tiny.htk(["z"])["hmmdefs"]})
    assert load_model(tmp_path / "next").speech_phones == ("a", "z")
    assert load_model(tmp_path / "macros").speech_phones == ("a", "b")


def test_the_frame_rate_and_other_names_of_phones_come_from_files_beside(tmp_path):
    config = "#TARGETRATE = 1\nHPARM: TARGETRATE = 50000.0\n"
    model = load(tmp_path, FILES | {"config": config, "monophones.repl": "a {\nb b\nsil #\n"})
    assert (model.frame_rate, model.phone_aliases) == (200, {"{": "a", "#": "sil"})


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (tiny.without(FILES, "macros"), 'hmmdefs:2: the macro ~s "quiet" is not defined.*"macros"'),
        (tiny.without(FILES, "hmmdefs"), "hmmdefs is missing"),
        (changed(FILES, "macros", b"<DIAGC>", b"<FULLC>"), "macros:1: .* full covariances"),
        (changed(FILES, "hmmdefs", b"<MIXTURE> 1", b"<DPROB> 1"), "discrete"),
        (changed(FILES, "macros", b'~v "wide"', b'~j "wide"'), "transforms"),
        (changed(FILES, "macros", b"<TRANSP> 3", b"<TRANSP> 30000"), "900,000,000 numbers"),
        (changed(FILES, "macros", b"<MEAN> 2", b"<MEAN> 99999999999"), "impossible size"),
        (changed(FILES, "macros", b"4.0", b"nan"), "no number"),
        (changed(FILES, "macros", b"4.0", b"-4.0"), "a variance is negative"),
        (changed(FILES, "macros", b"0.75 0.25", b"1.0 0.0"), "no way out"),
        (changed(FILES, "hmmdefs", b"0.25 0.75", b"0.0 1.0"), "no way in"),
        (changed(FILES, "hmmdefs", b"<NUMSTATES> 4", b"<NUMSTATES> 5"), "do not fit its size"),
        (FILES | {"hmmdefs": FILES["hmmdefs"][:-10]}, "found the end of the file"),
        (tiny.htk(tiedlist="\n"), "tiedlist: the list of HMMs is empty"),
        (tiny.htk(["a"]), '"a" is defined twice'),
        (tiny.htk(tiedlist="a\nb-a x\n"), 'tiedlist:2: "x" is no HMM'),
    ],
)
def test_damage_and_unusable_features_are_refused_by_name(tmp_path, files, message):
    with pytest.raises(ModelError, match=message):
        load(tmp_path, files)
