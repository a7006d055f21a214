"""Finds the files of a folder that may be vocabularies."""

import logging
import os
import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatch
from pathlib import Path

_log = logging.getLogger(__name__)

_OTHER_FOLDERS = r"node_modules|__pycache__|site-packages|venv|licenses|.*\.(egg|dist)-info"
_OTHER_FOLDERS_HOLD = ("pyvenv.cfg", "conda-meta", "mdef", "final.mdl", "hmmdefs")
_OTHER_STEMS = (
    r"(.*[-_])?(readme|licen[cs]es?|requirements|notices?|baseline)([-_].*)?|copying|copyright"
    r"|authors|contributors|maintainers|credits|changelog|changes|history|news|todo|notes|source"
    r"|version|codeowners|manifest|constraints|robots|cmakelists|makefile|dockerfile|procfile"
    r"|package(-lock)?|composer|[jt]sconfig|cspell|pnpm-lock|(docker-)?compose|mkdocs|lexconf"
    r"|(.*_|mono|tri)?phones\d?|optional_silence|tiedlist"  # they list phones, not words
)
_OTHER_SUFFIXES = (
    r"\.(py[ciwx]?|ipynb|[cm]?[jt]sx?|vue|c|cc|cpp|h|hpp|cs|java|kt|go|rs|rb|php|pl|lua|swift|m|r"
    r"|dart|scala|sh|bash|zsh|ps1|bat|sql|html?|s?css|svg|md|rst|adoc|tex|toml|cfg|lock|log|map|po"
    r"|gradle|cmake|mk|in|snippet|sarif|arpa|lm|bak|orig|tmp)|.*~"
)


def walk(folder: Path, exclude: Sequence[str]) -> Iterator[Path | OSError]:
    """The files under ``folder`` in sorted order, and the error for any folder that is closed.

    Links to folders are followed, but no folder is entered twice.
    """
    entered = set()
    pending = [folder]
    while pending:
        path = pending.pop()
        try:
            if path is not folder and (reason := _reason_to_skip(path, folder, exclude)):
                log_skipped(path, reason)
            elif not path.is_dir():
                yield path
            elif (real := path.resolve()) not in entered:
                entered.add(real)
                pending += sorted(path.iterdir(), reverse=True)
        except OSError as error:
            yield error


def log_skipped(path: Path | str, reason: str) -> None:
    """Note why a file is left out, for a user who asks for detail."""
    _log.info("skipped %s: %s", path, reason)


def is_homophone_table(path: Path | str) -> bool:
    """Whether this is named as Talon's table of words that sound the same on purpose."""
    return str(path).lower().endswith("homophones.csv")


def _reason_to_skip(path: Path, root: Path, exclude: Sequence[str]) -> str | None:
    name = path.name.lower()
    if name.startswith("."):
        return "it is hidden"
    if any(_is_excluded(path, root, pattern) for pattern in exclude):
        return "it is excluded"
    if path.is_dir():
        is_marked = any((path / mark).exists() for mark in _OTHER_FOLDERS_HOLD)
        is_other = is_marked or re.fullmatch(_OTHER_FOLDERS, name)
        return "it holds packages or an acoustic model" if is_other else None
    if not path.is_file():
        return "it is no regular file"
    if is_homophone_table(path):
        return "it is a table of intended homophones"
    suffix = path.suffix.lower()
    if re.fullmatch(_OTHER_SUFFIXES, suffix):
        return "its extension is not a vocabulary's"
    # history.talon and notes.gram are vocabularies, whatever history.txt is.
    is_generic = suffix in ("", ".txt", ".json", ".yaml", ".yml")
    if is_generic and re.fullmatch(_OTHER_STEMS, name.partition(".")[0]):
        return "its name is not a vocabulary's"
    return None


def _is_excluded(path: Path, root: Path, pattern: str) -> bool:
    """A pattern fits the name, or the path from the folder, from here or from the top."""
    pattern = pattern.replace(os.sep, "/").removeprefix("./").rstrip("/")
    absolute = Path(os.path.normpath(path.absolute()))
    forms = [Path(path.name), path.relative_to(root), path, absolute]
    if absolute.is_relative_to(Path.cwd()):
        forms.append(absolute.relative_to(Path.cwd()))
    patterns = {pattern, pattern.replace("**/", "")}  # "**/" may stand for no folder at all
    return any(fnmatch(form.as_posix(), glob) for form in forms for glob in patterns)
