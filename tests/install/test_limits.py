"""Each Python counts its C stack differently, so each gets the deepest programs that we promise to take."""

import sys

import pytest

from tests.install.pythons import VERSIONS, interpreter, run
from tests.limits import ask_every_request, deepest, run_every_command
from tests.nesting import SHAPES


@pytest.fixture(scope="module", params=VERSIONS)
def python(request, tmp_path_factory, wheel):
    folder = tmp_path_factory.mktemp("venv")
    run(interpreter(request.param), "-m", "venv", folder)
    run(folder / "bin" / "python", "-m", "pip", "install", wheel)
    return folder / "bin" / "python"


@pytest.mark.parametrize("shape", SHAPES)
def test_every_command_at_the_deepest(python, shape):
    run_every_command(deepest(shape), python)


@pytest.mark.parametrize("shape", SHAPES)
def test_every_request_at_the_deepest(python, shape):
    ask_every_request(deepest(shape), python, may_refuse=True)


@pytest.mark.parametrize("shape", SHAPES)
def test_every_feature_answers_at_a_thousand_levels(shape):
    ask_every_request(SHAPES[shape](1_000), sys.executable)
