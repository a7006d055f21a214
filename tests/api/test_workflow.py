import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from lexconf.api.testing import assert_not_confusable

HOOKS = Path(__file__).parents[2] / ".pre-commit-hooks.yaml"


def test_the_assertion_names_the_pair():
    with pytest.raises(AssertionError, match=r'1 finding:\n.*"fift\w+" may be heard as "fift'):
        assert_not_confusable(["fifteen", "fifty", "music"])
    assert_not_confusable({"fifteen": 15, "fifty": 50}, accept=[("fifteen", "fifty")])


def test_the_assertion_takes_a_file(write):
    with pytest.raises(AssertionError, match=r"words.txt:\d: error\[homophone\]"):
        assert_not_confusable(write("words.txt", "write\nright\n"))


def test_the_hook_is_given_no_unrelated_file():
    takes = re.compile(yaml.safe_load(HOOKS.read_text())[0]["files"]).search
    assert all(map(takes, ["commands.txt", "data/lexicon.txt", "menu.grxml", "cmudict.dict"]))
    others = ["requirements.txt", "package.json", "en_US.dic", "python.gram", "shell_commands.txt"]
    assert not any(map(takes, others))


def test_the_hooks_under_the_real_pre_commit(write, tmp_path):
    manifest = pytest.importorskip("pre_commit.clientlib").load_manifest(str(HOOKS))
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    # Their own definitions, but with the installed program, so that no network is needed.
    hooks = [hook | {"language": "system"} for hook in yaml.safe_load(HOOKS.read_text())]
    config = {"repos": [{"repo": "local", "hooks": hooks}]}
    write("project/.pre-commit-config.yaml", yaml.safe_dump(config))
    write("project/requirements.txt", "numpy>=2\n")
    write("project/lexicon.txt", "write R AY T\nright R AY T\nlamp L AE M P\n")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment["PRE_COMMIT_HOME"] = str(tmp_path / "home")

    def run(*command):
        folder = tmp_path / "project"
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)

    run("git", "init")
    run("git", "add", ".")
    failed = run(sys.executable, "-m", "pre_commit", "run")
    assert failed.returncode == 1
    assert failed.stdout.count("error[homophone]") == len(manifest)
    write("project/lexicon.txt", "write R AY T\ndoor D AO R\nlamp L AE M P\n")
    run("git", "add", ".")
    assert run(sys.executable, "-m", "pre_commit", "run").stdout.count("Passed") == len(manifest)
