import json
import subprocess
import sys

import pytest

from lexconf.api.pronounce import learn_guesser, pronounce
from lexconf.errors import InputError


def run(*arguments):
    program = [sys.executable, "-c", "from lexconf.cli.main import main; main()", "pronounce"]
    return subprocess.run([*program, *map(str, arguments)], capture_output=True, encoding="utf-8")


def test_json_gives_phones_and_marks_guesses():
    done = run("lamp", "42", "furp", "свет", "--output-format", "json")
    words = json.loads(done.stdout)["words"]
    assert [(word["word"], word["pronunciations"], word["guessed"]) for word in words] == [
        ("lamp", [["L", "AE", "M", "P"]], False),
        ("42", [["F", "AO", "R", "T", "IY", "T", "UW"]], False),
        ("furp", [["F", "ER", "P"]], True),
        ("свет", [], False),
    ]
    assert done.returncode == 0


def test_a_learned_guesser_is_taken_by_dict(write, tmp_path):
    dictionary = write("odd.dict", "<sil> SIL\nba P AA\nab AA P\nbab P AA P\naba AA P AA\n")
    assert "4 entries" in run("--learn", dictionary, "--out", tmp_path / "odd").stdout
    done = run("abab", "lamp", "--dict", tmp_path / "odd")
    assert done.stdout == "abab  AA P AA P  guessed\nlamp  L AE M P   CMUdict\n"


def test_learn_needs_out(write):
    done = run("--learn", write("a.dict", "a EY"))
    assert (done.returncode, "--learn and --out go together" in done.stderr) == (2, True)


def test_guess_ignores_the_dictionaries(write):
    dictionaries = [write("my.dict", "lamp Z UW")]
    (listed,) = pronounce(["lamp"], dictionaries=dictionaries).words
    (guessed,) = pronounce(["lamp"], dictionaries=dictionaries, guess=True).words
    assert (listed.pronunciations, listed.origin) == ([["Z", "UW"]], "my.dict")
    assert (guessed.pronunciations, guessed.guessed) == ([["L", "AE", "M", "P"]], True)


@pytest.mark.parametrize(
    ("words", "cause"), [([], "missing"), ([" "], "empty"), (["on свет"], '"свет" cannot be')]
)
def test_nothing_to_pronounce_is_an_error(words, cause):
    with pytest.raises(InputError, match=cause):
        pronounce(words)


def test_a_dictionary_is_not_overwritten_by_its_guesser(write):
    path = write("a.dict", "a EY")
    with pytest.raises(InputError, match="overwrite"):
        learn_guesser(path, out=path)
    assert path.read_text() == "a EY"
