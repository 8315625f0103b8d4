import pytest

from lanthorn.calculus.parser import parse_term
from lanthorn.calculus.printer import show_term
from lanthorn.diagnostic import LanthornError
from tests.calculus.terms import random_term, same


def test_printing_and_parsing_round_trip():
    for text in map(random_term, range(300)):
        printed = show_term(parse_term(text))
        assert same(printed, text)
        assert show_term(parse_term(show_term(parse_term(text), width=20))) == printed


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        (r"\x, y . x", "λx.λy.x"),
        ("fλx.x y", "f (λx.x y)"),
        ("((f a) (b c))", "f a (b c)"),
        ("let f, g : f = g ∧ g x = f in f", "let f = g and g x = f in f"),
        ("letter inx", "letter inx"),
        ("f 007 -1", "f 7 (-1)"),
    ],
)
def test_the_notation(text, printed):
    assert show_term(parse_term(text)) == printed


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("[]", "expected a term, but the text is empty"),
        ("λx [1]", "expected a name, `,` or `.`, but found `1`"),
        ("(f x[]", "expected `)`, but the text ends"),
        ("let f = 1[]", "expected `and` or `in`, but the text ends"),
        ("f x[)]", "expected the end of the term, but found `)`"),
        ("λx.x [in] y", "expected the end of the term, but found `in`"),
        ("f [+] x", "unexpected `+`"),
        ("let f = 1 and [f] = 2 in f", "`f` has two equations in this `let`"),
        ("let f, [g] : f = 1 in f", "`g` is listed, but has no equation"),
    ],
)
def test_a_malformed_term_is_marked(marked, message):
    with pytest.raises(LanthornError) as caught:
        parse_term(marked.replace("[", "").replace("]", ""))
    [error] = caught.value.diagnostics
    assert (error.start, error.end + 1, error.message) == (marked.index("["), marked.index("]"), message)
