import sys

import pytest

from tests.limits import ask_every_request, deepest, run_every_command
from tests.nesting import SHAPES


@pytest.mark.parametrize("shape", SHAPES)
def test_every_command_at_the_deepest(shape):
    run_every_command(deepest(shape), sys.executable)


@pytest.mark.parametrize("shape", SHAPES)
def test_every_request_at_the_deepest(shape):
    ask_every_request(deepest(shape), sys.executable, may_refuse=True)
