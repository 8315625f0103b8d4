import subprocess
from contextlib import ExitStack, closing

import pytest

from tests.editors.helix.driver import Helix, find_helix
from tests.editors.nvim.driver import ROOT


@pytest.fixture(scope="session")
def config(tmp_path_factory):
    """A configuration folder with nothing but what `make helix` puts there."""
    assert find_helix(), "there is no hx: run make test-helix"
    folder = tmp_path_factory.mktemp("my config")
    command = ["make", "-s", "--assume-old=.venv/has-lanthorn", "helix", f"HELIX_CONFIG={folder}/helix"]
    subprocess.run(command, cwd=ROOT, check=True)
    return folder


@pytest.fixture
def helix(config, tmp_path):
    with ExitStack() as editors:
        yield lambda text: editors.enter_context(closing(Helix(config, tmp_path, text)))
