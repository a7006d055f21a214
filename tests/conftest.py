import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

# One cache for all tests, apart from the user's own, so that the state table is computed once.
os.environ.setdefault("LEXCONF_CACHE_DIR", str(Path(tempfile.gettempdir()) / "lexconf-test-cache"))

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def shared():
    """The folder of real samples beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "samples").is_dir():
        pytest.skip("the real samples in ../shared are absent")
    return folder


@pytest.fixture(scope="session")
def lexicons():
    return ROOT / "lexicons"


@pytest.fixture(scope="session")
def model():
    from lexconf.acoustic.loading import load_model

    return load_model()


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a file under tmp_path, and returns its path."""

    def write_file(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file
