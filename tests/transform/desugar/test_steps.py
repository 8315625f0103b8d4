import re

import pytest

from lanthorn.printing.original_layout import pretty
from lanthorn.transform.desugar.strategies import STRATEGIES, Desugaring, desugar
from lanthorn.transform.steps import listed
from tests.programs import program
from tests.transform.desugar.groups import AWKWARD, PARITY, ring, root_of

KNOT = ["add the parameters", "rebind inside", "wrap outside"]
TWO_PARTS = "letrec f = fun(x) -> f(g(x)) g = fun(y) -> y in f(1)"


@pytest.mark.parametrize(
    ("strategy", "text", "rules"),
    [
        ("passing", PARITY, KNOT),
        ("minimal", PARITY, KNOT),
        ("minimal", TWO_PARTS, ["split by dependency", *KNOT, "join the parts"]),
        ("minimal", "letrec f = fun() -> 1 in f()", ["split by dependency"]),
        (
            "fixpoint",
            PARITY,
            ["open the recursion", "build the tuple", "take the fixed point", "select the functions"],
        ),
        ("fixpoint", "letrec a = 1 in a", ["use let"]),
        ("passing", "let a = 1 in a", []),
    ],
)
def test_rules(strategy, text, rules):
    assert [step.rule for step in Desugaring(root_of(text), strategy).steps()] == rules


def test_the_split_is_explained_in_the_users_names():
    split = Desugaring(root_of(TWO_PARTS), "minimal").steps()[0]
    assert "`f` calls itself; `g` is not recursive" in split.explanation
    assert pretty(split.tree).split() == "let g = fun(y) -> y in letrec f = fun(x) -> f(g(x)) in f(1)".split()  # noqa: SIM905


@pytest.mark.parametrize("plain_names", [False, True])
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_each_step_changes_the_text_and_the_last_is_the_result(strategy, plain_names):
    for text in [*AWKWARD, ring(9), *[program(seed, 50) for seed in range(30)]]:
        root = root_of(text)
        before = pretty(root)
        for step in Desugaring(root, strategy, plain_names).steps():
            after = pretty(step.tree)
            assert after != before, (step.rule, text)
            assert step.explanation.endswith(".") and ". " not in step.explanation
            names = {"let", "letrec", *re.findall(r"[\w$]+", f"{text} {after}")}
            assert set(re.findall("`(.+?)`", step.explanation)) <= names, (step.explanation, text)
            before = after
        assert before == pretty(desugar(root, strategy, plain_names))


def test_a_long_list_of_names_is_cut():
    assert listed(["a"]) == "`a`"
    assert listed(["a", "b", "c"]) == "`a`, `b` and `c`"
    assert listed(["a"] * 2_000) == "`a`, `a`, `a` and 1,997 more"
