import os

import pytest

from tests.judges.following import judge
from tests.judges.other_languages.interpreters import in_guile, in_node, in_ocaml
from tests.judges.other_languages.javascript import JavaScript
from tests.judges.other_languages.ocaml import OCaml
from tests.judges.other_languages.scheme import Scheme
from tests.judges.python import Python, value_of

COUNT = int(os.environ.get("PROGRAMS", "600"))
FIRST = (int(os.environ.get("SEED", "0")) + 1) * 1_000_000


@pytest.mark.parametrize(
    ("language", "run", "least_share"),
    [
        (Python, lambda texts: list(map(value_of, texts)), 0.2),
        (JavaScript, in_node, 0.2),
        (OCaml, in_ocaml, 0.6),
        (Scheme, in_guile, 0.6),
    ],
    ids=["python", "javascript", "ocaml", "scheme"],
)
def test_the_fixes_lead_to_the_value_or_to_an_error(language, run, least_share):
    texts = [language(seed).program() for seed in range(FIRST, FIRST + COUNT)]
    wrong, share_right = judge(texts, run(texts))
    assert not wrong, wrong[0]
    assert share_right > least_share, "withholding every fix must not pass"
