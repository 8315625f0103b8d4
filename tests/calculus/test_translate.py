import pytest

from lanthorn.analysis.program import Program
from lanthorn.calculus.parser import parse_term
from lanthorn.calculus.printer import show_term
from lanthorn.calculus.terms import Let, subterms
from lanthorn.calculus.translate import WIDTH, lambda_term
from tests.calculus.terms import normal_form
from tests.oracle import FAILS, LOOPS, outcome
from tests.programs import program
from tests.transform.desugar.groups import AWKWARD


def term_of(text):
    return show_term(lambda_term(Program.of(text)), WIDTH)


def test_a_programs_term_has_no_let_and_reduces_to_its_value():
    for text in [*AWKWARD, *[program(seed, 50, hazards=seed % 3 == 0) for seed in range(200)]]:
        term = term_of(text)
        assert not any(isinstance(each, Let) for each in subterms(parse_term(term)))
        if (value := outcome(text)) not in (FAILS, LOOPS, "<<function>>"):
            assert normal_form(term, 1_000_000) == value, text


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("fun(a, b) -> if a then b(1, 2) else b()", "λa.λb.if a (b 1 2) (b 0)"),
        ("fun() -> 1", "λunit.1"),
        ("fun(and, λ) -> and", "λand_.λlambda.and_"),
    ],
)
def test_the_translation(text, term):
    assert term_of(text) == term
