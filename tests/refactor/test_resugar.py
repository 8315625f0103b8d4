import pytest

from lanthorn.analysis.lookup import letrecs
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_function, stages
from lanthorn.diagnostic import Span, apply_edits
from lanthorn.printing.original_layout import pretty
from lanthorn.refactor import desugar as desugaring
from lanthorn.refactor import resugar
from lanthorn.refactor.support.offer import edits_for
from lanthorn.syntax.tree import Let
from lanthorn.transform.desugar.strategies import desugar
from tests.oracle import outcome
from tests.programs import program
from tests.transform.desugar.groups import AWKWARD, PARITY, root_of

WORKER = "w = fun(x, me) -> let f = fun(y) -> me(y, me) in if eq(x, 0) then 9 else f(sub(x, 1))"
WRAPPER = "f = fun(z) -> w(z, w)"
SHAPED = f"let {WORKER} {WRAPPER} in f(2)"


def after(refactoring, text, offset=0):
    """The text after the first offer, the reason that it is refused, or None if there is none."""
    source = Program.of(text)
    for offer in refactoring.offers(source, Span(offset, offset)):
        return apply_edits(text, edits_for(source, offer.rewrite())) if offer.rewrite else offer.refusal
    return None


def test_it_undoes_the_edit_to_the_letter():
    assert after(resugar, after(desugaring, PARITY)) == PARITY


def test_any_names_will_do_and_any_place_in_the_let():
    expected = pretty(root_of("letrec f = fun(x) -> if eq(x, 0) then 9 else f(sub(x, 1)) in f(2)"))
    for offset in (0, SHAPED.index("me(y"), len(SHAPED)):
        assert pretty(root_of(after(resugar, SHAPED, offset))) == expected


def test_a_pasted_preview_loses_its_dollar_names():
    assert after(resugar, pretty(desugar(root_of(PARITY))) + "\n") == PARITY


def test_an_earlier_function_stays_out_of_the_group():
    result = after(resugar, f"let g = fun(f) -> f k = g(2) {WORKER} {WRAPPER} in f(k)")
    assert result.split()[0] == "let" and "letrec" in result
    assert outcome(result) == "9"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("w(z, w)", "w(w, z)"),
        ("w(z, w)", "w(1, w)"),
        ("me(y, me)", "me(x, me)"),
        ("me(y, me)", "add(y, me)"),
        ("fun(y) -> me(y, me)", "fun() -> me(me)"),
        ("in if", "k = 1 in if"),
        ("let f = fun(y)", "letrec f = fun(y)"),
        (WRAPPER, "g = fun(z) -> w(z, w)"),
    ],
)
def test_a_near_miss_is_not_offered(old, new):
    assert after(resugar, SHAPED.replace(old, new)) is None


@pytest.mark.parametrize(
    ("old", "new", "name"), [("in f(2)", "in w(2, w)", "w"), ("f(sub(x, 1))", "me(0, me)", "me")]
)
def test_it_is_refused_when_a_name_that_would_go_is_used(old, new, name):
    assert after(resugar, SHAPED.replace(old, new)).startswith(f"`{name}` is used directly")


def test_it_is_refused_over_an_error():
    assert after(resugar, SHAPED.replace("9", "nope")).endswith("Not in scope: nope")


def test_it_gives_back_every_group_of_a_generated_program():
    count = 0
    for text in [*AWKWARD, *[program(seed, 50) for seed in range(40)]]:
        for site in letrecs(Program.of(text).site):
            if not any(is_function(binding) for binding in site.node.bindings):
                continue
            changed = after(desugaring, text, site.start)
            back = Program.of(after(resugar, changed, changed.index("let", site.start)))
            values, functions = stages(site.node)
            group = back.site.at(back.text.index("letrec", site.start)).node
            assert pretty(group) == pretty(Let(True, [*values, *functions], site.node.body))
            assert outcome(back.text, 2_000) == outcome(text, 2_000)
            count += 1
    assert count > 80
