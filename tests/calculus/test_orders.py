import pytest

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.limits import LimitError
from lanthorn.calculus.loops import EndlessError
from lanthorn.calculus.operations import Options, perform
from lanthorn.calculus.parser import parse_term
from lanthorn.calculus.printer import show_term
from lanthorn.calculus.reduce import ORDERS
from lanthorn.calculus.run_together import run_together
from lanthorn.diagnostic import LanthornError
from tests.calculus.terms import converted, normal_form, random_term, same

OMEGA = "((λx.x x) (λx.x x))"
FACTORIAL = "(λself.λn.if (eq n 0) 1 (mul n (self (sub n 1)))) 3"
Y = "(λf.(λx.f (x x)) (λx.f (x x)))"
Z = "(λf.(λx.f (λv.x x v)) (λx.f (λv.x x v)))"
NO_END = None


def rules(text):
    derivation = Derivation(term := parse_term(text), recording=True)
    perform("reduce", term, derivation, Options())
    return [step.rule for step in derivation.steps]


@pytest.mark.parametrize(
    ("term", "results"),
    [
        ("(λx.x) ((λx.x) (λz.(λx.x) z))", ["λz.z", "λz.z", "λz.(λx.x) z", "λz.(λx.x) z"]),
        (f"{Y} {FACTORIAL}", ["6", NO_END, "6", NO_END]),
        (f"{Z} {FACTORIAL}", ["6", NO_END, "6", "6"]),
        (f"(λx.1) {OMEGA}", ["1", NO_END, "1", NO_END]),
        (f"(λx.1) (λy.{OMEGA})", ["1", NO_END, "1", "1"]),
        (f"let unused = {OMEGA} in 1", ["1", NO_END, "1", NO_END]),
        (f"if (eq 1 1) 2 {OMEGA}", ["2", "2", "2", "2"]),
        ("f ((λx.x) a)", ["f a", "f a", "f ((λx.x) a)", "f a"]),
    ],
)
def test_each_order_goes_as_far_as_it_should(term, results):
    for order, result in zip(ORDERS, results, strict=True):
        if result is NO_END:
            with pytest.raises(EndlessError):
                converted("reduce", term, Options(order=order))
        else:
            assert converted("reduce", term, Options(order=order)) == result


@pytest.mark.parametrize("order", ORDERS)
def test_an_order_keeps_the_normal_form(order):
    checked = 0
    for text in [text for text in map(random_term, range(400)) if len(text) < 120]:
        if not (before := normal_form(text)):
            continue
        derivation = Derivation(term := parse_term(text), recording=True)
        try:
            result = perform("reduce", term, derivation, Options(max_steps=200, order=order))
        except LimitError as error:
            assert order in ("applicative", "value") or not isinstance(error, EndlessError), text
            continue
        assert same(normal_form(show_term(result), 10_000), before), text
        checked += 1
    assert checked > 100


def test_a_definition_is_unfolded_when_it_is_needed():
    steps = rules("let two f x = f (f x); plus m n f x = m f (n f x) in plus two two")
    assert steps[:4] == ["unfold (plus)", "beta", "beta", "unfold (two)"]


def test_a_renaming_that_avoids_capture_is_a_step():
    assert rules("(λx.λy.x y) y") == ["alpha (y to y2)", "beta"]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("if true then 1 else 2", "if true 1 2"),
        ("λthen.λelse.if c then else", "λa.λb.if c a b"),
        ("lambda x. x", "λx.x"),
        ("letrec f x = f x in f", "let f x = f x in f"),
        ("\\f\\x.f x", "λf.λx.f x"),
        ("f -- not x\n y", "f y"),
        ("let a = 1; b = a in b", "let a = 1 and b = a in b"),
        ("let and p q = p q p and t = 1 in and t t", "let both p q = p q p and t = 1 in both t t"),
    ],
)
def test_notation_from_courses_is_read(written, meant):
    assert same(written, meant)
    assert same(show_term(parse_term(written)), meant)


@pytest.mark.parametrize(("text", "blamed"), [("(λk.k-2) 9", "-"), ("\\x.{x", "{"), ("\\x.~x", "~")])
def test_an_error_blames_the_right_character(text, blamed):
    with pytest.raises(LanthornError) as refusal:
        parse_term(text)
    [error] = refusal.value.diagnostics
    assert text[error.start : error.end] == blamed


def test_a_long_name_beside_its_letters_gets_no_warning():
    assert run_together(parse_term("(\\ab.ab (\\a.\\b.a)) p")) is None
