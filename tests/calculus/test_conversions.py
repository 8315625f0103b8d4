import pytest

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.operations import Options, perform
from lanthorn.calculus.parser import parse_term
from lanthorn.calculus.printer import show_term
from lanthorn.calculus.terms import Lam, Let, subterms
from tests.calculus.articles import RESULTS
from tests.calculus.terms import CONVERSIONS, check_conversions, converted, normal_form, random_term, same
from tests.command import lanthorn

TERMS = [
    "λy.(λg.g y y) (λx.x)",  # One equation's parameter is not in scope in the next.
    "(λf.f a f) (λg.g f g g)",  # A free variable is spelled like a lifted function.
    *map(random_term, range(250)),
]


@pytest.mark.parametrize(("command", "term", "result"), RESULTS)
def test_the_articles_results_come_out(command, term, result):
    assert same(lanthorn("calc", *command.split(), term).stdout, result)


def test_each_conversion_keeps_the_normal_form():
    assert sum(map(check_conversions, TERMS)) > len(TERMS) / 2


@pytest.mark.parametrize(
    ("operation", "removed"), [("de-lambda", Lam), ("lift", Lam), ("de-let", Let), ("drop", Let)]
)
def test_a_conversion_leaves_none_of_what_it_removes(operation, removed):
    for text in TERMS:
        result = converted(operation, text, Options(keep_params=True))
        assert not any(isinstance(each, removed) for each in subterms(parse_term(result))), (text, result)


def with_definitions(start, step):
    """A reduction's steps use the names of the lets that the term opens with."""
    return Let(start.equations, with_definitions(start.body, step)) if isinstance(start, Let) else step


def test_every_step_keeps_the_normal_form_and_the_steps_end_at_the_result():
    for text in [text for text in TERMS if len(text) < 90 and normal_form(text)][:60]:
        for operation, options in [*CONVERSIONS, ("reduce", Options())]:
            derivation = Derivation(term := parse_term(text), recording=True)
            result = show_term(perform(operation, term, derivation, options))
            assert same(result, converted(operation, text, options)), (operation, text)
            shown = [text, *[show_term(step.term) for step in derivation.steps]]
            last = parse_term(shown[-1])
            while operation == "reduce" and isinstance(last, Let):
                last = last.body
            assert same(show_term(last), result), (operation, text)
            if operation == "reduce":
                shown = [show_term(with_definitions(term, step.term)) for step in derivation.steps]
            for each in shown:
                assert same(normal_form(each, 100_000), normal_form(text)), (operation, text, each)


@pytest.mark.parametrize("count", [2, 3, 7, 40])
def test_de_let_takes_any_number_of_mutually_recursive_equations(count):
    ring = " and ".join(f"f{at} n = if (eq n 0) {at} (f{(at + 1) % count} (sub n 1))" for at in range(count))
    assert normal_form(converted("de-let", f"let {ring} in f0 45"), 100_000) == str(45 % count)


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("(λx.λy.x y) y", "λz.y z"),
        ("(λx.1) ((λx.x x) (λx.x x))", "1"),
        ("if (eq 1 true) a (mul -2 3)", "-6"),
        ("eq add add", "false"),
        ("(λadd.add 1 2) f", "f 1 2"),
        ("λx.add x ((λy.y) 1)", "λx.add x 1"),
    ],
)
def test_reduction(text, result):
    assert same(normal_form(text), result)


def test_terms_differ_in_their_free_names_and_their_binding():
    assert same("λx,y.x", "λy.λx.y")
    assert not same("λx.y", "λx.z")
    assert not same("λx,y.x", "λx,y.y")
