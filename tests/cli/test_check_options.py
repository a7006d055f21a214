import pytest


@pytest.fixture(autouse=True)
def _in_project(tmp_path, monkeypatch, write):
    monkeypatch.chdir(tmp_path)
    write("commands.txt", "fifteen\nfifty\nwrite\nright\n")


def rules(run):
    return sorted(finding["rule"] for finding in run.json["findings"])


def test_rules_on_and_off(cli):
    check = ("check", "commands.txt", "--output-format", "json")
    assert rules(cli(*check)) == ["confusable", "homophone"]
    assert rules(cli(*check, "--select", "homophone,prefix")) == ["homophone"]
    assert rules(cli(*check, "--ignore", "homophone")) == ["confusable"]
    assert "add --min-severity note" in cli(*check, "--select", "duplicate").err
    assert cli(*check, "--ignore", "homophones").code == 2


def test_settings_beside_the_checked_file(cli, write):
    write("app/lexconf.toml", 'accept = [["Right", "write"]]\nexclude = ["words/old.*"]')
    write("app/words/new.dict", "write R AY T\nright R AY T\nlamp L AE M P\n")
    write("app/words/old.dict", "to T UW\ntwo T UW\nlamp L AE M P\n")
    assert cli("check", "app/words").out.endswith("All checks passed for 3 entries.\n")
    assert len(rules(cli("check", "app", "--isolated", "--output-format", "json"))) == 2


def test_together(cli, write):
    paths = write("a.txt", "write\nmusic\n"), write("b.txt", "right\ncalendar\n")
    assert (cli("check", *paths).code, cli("check", *paths, "--together").code) == (0, 1)


def test_statistics_and_quiet(cli):
    statistics, quiet = (cli("check", "commands.txt", flag) for flag in ("--statistics", "--quiet"))
    assert (statistics.code, quiet.code) == (1, 1)
    assert "1 error homophone" in " ".join(statistics.out.split())
    assert ("heard as" in statistics.out, "heard as" in quiet.out) == (False, True)
    assert "Found" not in quiet.out
    assert cli("check", "commands.txt", "--statistics", "--output-format", "csv").code == 2


def test_a_file_gets_all_findings_without_colour(cli, lexicons, tmp_path):
    check = ("check", lexicons / "letters.txt", "--min-severity", "note")
    n = len(cli(*check, "--output-format", "json").json["findings"])
    assert f"{n - 50} more findings" in cli(*check).out
    cli(*check, "--output-file", "out.txt")
    text = (tmp_path / "out.txt").read_text()
    assert text.count("letters.txt:") == n
    assert "\x1b" not in text
    cli(*check, "--output-format", "json", "--output-file", "out.json")
    assert (tmp_path / "out.json").read_text() == cli(*check, "--output-format", "json").out


@pytest.mark.parametrize("flags", [("--output-format", "csv"), ("--quiet",)])
def test_the_cut_goes_to_stderr_where_it_has_no_place(cli, lexicons, flags):
    run = cli("check", lexicons / "letters.txt", "--max-rivals", "1", *flags)
    assert "cut to the nearest 1" in run.err


def test_writing_a_baseline_succeeds_and_says_how_much(cli):
    run = cli("check", "commands.txt", "--write-baseline", "known")
    assert (run.code, run.out) == (0, "Accepted 2 findings into the baseline known.\n")
    run = cli("check", "commands.txt", "--baseline", "known")
    assert run.code == 0
    assert "2 findings accepted" in run.out
