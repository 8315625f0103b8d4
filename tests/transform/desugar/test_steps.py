import re

import pytest

from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.tree import walk
from lanthorn.transform.desugar.strategies import STRATEGIES, Desugaring, desugar
from lanthorn.transform.steps import listed
from tests.command import ROOT
from tests.oracle import LOOPS, outcome
from tests.programs import program
from tests.transform.desugar.groups import (
    AWKWARD,
    PARITY,
    chain,
    dense,
    loops,
    nested,
    ring,
    root_of,
    side_by_side,
)

KNOT = ["split into worker and wrapper", "pass the group along", "rebind inside"]
FIXPOINT = ["open the recursion", "build the tuple", "isolate the recursion", "take the fixed point"]
TWO_PARTS = "letrec f = fun(x) -> f(g(x)) g = fun(y) -> y in f(1)"
EXAMPLES = [path.read_text(encoding="utf-8") for path in sorted(ROOT.glob("examples/*.lanthorn"))]
SHAPES = [ring(9), chain(9), dense(3), nested(14), side_by_side(14), loops(14)]

each_strategy = pytest.mark.parametrize("strategy", STRATEGIES)


def on_one_line(tree):
    return " ".join(pretty(tree).split())


@pytest.mark.parametrize(
    ("strategy", "text", "rules"),
    [
        ("passing", PARITY, KNOT),
        ("passing", ring(3), [*KNOT, "use let"]),
        ("minimal", PARITY, KNOT),
        ("minimal", TWO_PARTS, ["split by dependency", *KNOT, "join the parts"]),
        ("minimal", loops(2), ["split by dependency", *KNOT, *KNOT, "join the parts"]),
        ("minimal", "letrec f = fun() -> 1 in f()", ["split by dependency"]),
        ("fixpoint", PARITY, FIXPOINT),
        ("fixpoint", "letrec a = 1 in a", ["use let"]),
        ("passing", "let a = 1 in a", []),
    ],
)
def test_rules(strategy, text, rules):
    assert [step.rule for step in Desugaring(root_of(text), strategy).steps()] == rules


def test_the_split_is_explained_in_the_users_names():
    desugaring = Desugaring(root_of(TWO_PARTS), "minimal")
    assert "`f` calls itself; `g` is not recursive" in desugaring.steps()[0].explanation
    assert on_one_line(desugaring.after(1)) == "let g = fun(y) -> y in letrec f = fun(x) -> f(g(x)) in f(1)"


def assert_each_step_is_a_program(text, strategy, calls, **options):
    root = root_of(text)
    expected, before = outcome(root, calls), pretty(root)
    desugaring = Desugaring(root, strategy, **options)
    for number, step in enumerate(desugaring.steps(), 1):
        tree = desugaring.after(number)
        after = pretty(tree)
        assert after != before, (step.rule, text)
        assert len(set(walk(tree))) == len(walk(tree)), "a node stands twice"
        # A step takes more calls to get as far. The oracle also checks the scopes.
        assert outcome(tree, calls if expected == LOOPS else 200 * calls) == expected, (step.rule, text)
        names = {"let", "letrec", *re.findall(r"[\w$]+", f"{text} {after}")}
        assert set(re.findall("`(.+?)`", step.explanation)) <= names, (step.explanation, text)
        before = after
    assert before == pretty(desugar(root, strategy, options.get("plain_names", False)))


@pytest.mark.parametrize(
    "options", [{}, {"plain_names": True, "together": True}], ids=["in turn", "together"]
)
@each_strategy
def test_each_step_is_a_new_program_with_the_same_outcome(strategy, options):
    for text in [*AWKWARD, *SHAPES, *[program(seed, 50, seed % 3 == 0) for seed in range(25)]]:
        assert_each_step_is_a_program(text, strategy, 500, **options)


@each_strategy
def test_each_step_of_the_examples_has_their_value(strategy):
    for text in EXAMPLES:
        assert_each_step_is_a_program(text.replace("nth_prime(10)", "nth_prime(4)"), strategy, 20_000)


@each_strategy
def test_groups_go_one_at_a_time_and_inner_ones_first(strategy):
    text = (
        "letrec out = fun(x) -> letrec go = fun(y) -> go(out(y)) in go(x) in letrec end = fun() -> end() in 1"
    )
    groups = []
    for step in Desugaring(root_of(text), strategy).steps():
        groups += [set()] * step.opens_group
        groups[-1] |= set(re.findall(r"`(out|go|end)\b", step.explanation))
    assert groups == [{"go"}, {"end"}, {"out"}]


def test_past_a_dozen_groups_the_rest_go_together():
    assert len(Desugaring(root_of(side_by_side(12))).steps()) == 36
    steps = Desugaring(root_of(side_by_side(300))).steps()
    assert len(steps) == 36
    assert [step.explanation.endswith("Likewise for 288 more groups.") for step in steps[-4:]] == [0, 1, 1, 1]


def test_a_long_list_of_names_is_cut():
    assert listed(["a"]) == "`a`"
    assert listed(["a", "b", "c"]) == "`a`, `b` and `c`"
    assert listed(["a"] * 2_000) == "`a`, `a`, `a` and 1,997 more"
