import sys

import pytest

from tests.limits import ask_every_request
from tests.nesting import SHAPES


@pytest.mark.parametrize("shape", SHAPES)
def test_every_feature_answers_at_a_thousand_levels(shape):
    ask_every_request(SHAPES[shape](1_000), sys.executable)
