from pathlib import Path

import pytest

from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_letrec
from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.tree import walk
from lanthorn.transform.desugar.strategies import STRATEGIES, Desugaring, desugar
from tests.oracle import outcome
from tests.programs import program
from tests.transform.desugar.groups import AWKWARD, chain, dense, nested, ring, root_of

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.lanthorn"))

each_strategy = pytest.mark.parametrize("strategy", STRATEGIES)


def desugared(text, strategy="passing", plain_names=False):
    return pretty(desugar(Program.of(text).root, strategy, plain_names))


def assert_sound(text, strategy, calls=2_000):
    root = root_of(text)
    expected = outcome(root, calls)
    result = desugar(root, strategy)
    nodes = walk(result)
    assert len(set(nodes)) == len(nodes), "a node stands twice"
    assert not any(is_letrec(node) for node in nodes)
    # The desugared program takes more calls to get as far.
    calls *= 1 if expected == "does not finish" else 200
    assert outcome(result, calls) == expected, text
    assert outcome(root_of(desugared(text, strategy, plain_names=True)), calls) == expected, text


def test_passing_puts_values_first_and_rewrites_inner_groups():
    source = "letrec f = fun(x) -> letrec g = fun() -> f(k) in x  k = 1  h = fun(a, b) -> a in f(k)"
    assert desugared(source).split("\n") == [
        "let",
        "  k = 1",
        "  f$0 = fun(x, f$1, h$1) -> let",
        "      f = fun(x$1) -> f$1(x$1, f$1, h$1)",
        "      h = fun(a$1, b$1) -> h$1(a$1, b$1, f$1, h$1)",
        "    in",
        "      let",
        "        g$0 = fun(g$1) -> let",
        "            g = fun() -> g$1(g$1)",
        "          in",
        "            f(k)",
        "        g = fun() -> g$0(g$0)",
        "      in",
        "        x",
        "  h$0 = fun(a, b, f$1, h$1) -> let",
        "      f = fun(x$1) -> f$1(x$1, f$1, h$1)",
        "      h = fun(a$1, b$1) -> h$1(a$1, b$1, f$1, h$1)",
        "    in",
        "      a",
        "  f = fun(x) -> f$0(x, f$0, h$0)",
        "  h = fun(a, b) -> h$0(a, b, f$0, h$0)",
        "in",
        "  f(k)",
    ]


def test_minimal_passes_only_a_cycle_and_rebinds_only_what_is_used():
    source = "letrec top = fun() -> f(1) f = fun(x) -> g(id(x)) g = fun(y) -> f(y) id = fun(z) -> z in top()"
    assert desugared(source, "minimal").split("\n") == [
        "let",
        "  id = fun(z) -> z",
        "  f$0 = fun(x, f$1, g$1) -> let",
        "      g = fun(y$1) -> g$1(y$1, f$1, g$1)",
        "    in",
        "      g(id(x))",
        "  g$0 = fun(y, f$1, g$1) -> let",
        "      f = fun(x$1) -> f$1(x$1, f$1, g$1)",
        "    in",
        "      f(y)",
        "  f = fun(x) -> f$0(x, f$0, g$0)",
        "  g = fun(y) -> g$0(y, f$0, g$0)",
        "  top = fun() -> f(1)",
        "in",
        "  top()",
    ]


def test_fixpoint_has_one_combinator_however_many_groups():
    text = desugared(
        "add(letrec f = fun() -> 1 in f(), letrec g = fun() -> 2 h = fun() -> 3 in g())", "fixpoint"
    )
    assert (text.count("fix$ ="), text.count("pair$ ="), text.count("fix$(")) == (1, 1, 2)


@pytest.mark.parametrize("shape", [ring, dense])
def test_fixpoint_grows_at_most_with_the_square(shape):
    small, large = (len(desugared(shape(count), "fixpoint")) for count in (30, 90))
    assert large <= 9 * small


@each_strategy
def test_a_program_with_no_letrec_is_left_alone(strategy):
    root = root_of("let f = fun(x) -> x in f(1)")
    assert desugar(root, strategy) is root


@each_strategy
def test_generated_programs_keep_their_outcome(strategy):
    texts = [program(seed, 60, hazards=seed % 3 == 0) for seed in range(60)]
    assert sum(text.count("letrec") > 1 for text in texts) > 20
    for text in texts:
        assert_sound(text, strategy)


@each_strategy
def test_awkward_programs_keep_their_outcome(strategy):
    for text in [*AWKWARD, *map(ring, range(1, 10)), chain(9), dense(5)]:
        assert_sound(text, strategy)


@each_strategy
def test_the_examples_keep_their_value(strategy):
    for path in EXAMPLES:
        assert_sound(path.read_text(), strategy, calls=20_000)


@each_strategy
def test_a_thousand_levels_of_nesting(strategy):
    assert outcome(desugar(root_of(nested(500)), strategy, plain_names=True)) == "7"


@pytest.mark.parametrize(("strategy", "count"), [("passing", 14), ("minimal", 14), ("fixpoint", 130)])
def test_the_tree_for_printing_is_smaller_and_prints_the_same(strategy, count):
    root = root_of(ring(count))
    whole, folded = (Desugaring(root, strategy, print_only=flag).result() for flag in (False, True))
    assert pretty(folded) == pretty(whole)
    assert len(walk(folded)) < len(walk(whole))


def test_an_unknown_strategy_is_told_the_known_ones():
    with pytest.raises(ValueError, match="passing, minimal, fixpoint"):
        desugar(root_of("1"), "best")
