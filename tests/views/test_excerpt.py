import pytest

from lanthorn.analysis.lookup import letrecs
from lanthorn.analysis.program import Program
from lanthorn.views.excerpt import LONGEST_LINE, MOST_LINES, excerpt
from lanthorn.views.expansion import desugared_text
from tests.command import ROOT
from tests.programs import program
from tests.transform.desugar.groups import PARITY, nested, ring


def shown(text, focus="", width=80):
    source = Program.of(text)
    return excerpt(source, source.site, width, focus)


def assert_readable(text):
    lines = text.split("\n")
    assert lines[0].split()[0] == "let"
    assert len(lines) <= MOST_LINES
    assert max(map(len, lines)) <= LONGEST_LINE


def test_a_small_group_is_whole():
    source = Program.of(PARITY)
    assert shown(PARITY, "odd") == desugared_text(source, source.site, "passing", 80)


def test_a_long_body_gives_way_to_the_group():
    body = f"let {' '.join(f'v{at} = 1' for at in range(50))} in v0"
    assert shown(PARITY.replace("even(10)", body)) == shown(PARITY).replace("even(10)", "…")


def test_a_large_group_shows_the_chosen_function_and_what_it_calls():
    assert shown(ring(100), "f50").split("\n") == [
        "let",
        "  …",
        "  f50$0 = fun(x, f0$1, f1$1, …, f50$1, f51$1, …) ->",
        "    let",
        "      f0 = fun(x$1) -> f0$1(x$1, f0$1, f1$1, …, f50$1, f51$1, …)",
        "      f1 = fun(x$1) -> f1$1(x$1, f0$1, f1$1, …, f50$1, f51$1, …)",
        "      …",
        "      f50 = fun(x$1) -> f50$1(x$1, f0$1, f1$1, …, f50$1, f51$1, …)",
        "      f51 = fun(x$1) -> f51$1(x$1, f0$1, f1$1, …, f50$1, f51$1, …)",
        "      …",
        "    in",
        "      if eq(x, 0) then 50 else f51(sub(x, 1))",
        "  …",
        "  f50 = fun(x) -> f50$0(x, f0$0, f1$0, …, f50$0, f51$0, …)",
        "  …",
        "in",
        "  f0(5)",
    ]


@pytest.mark.parametrize("width", [60, 80])
def test_the_chosen_function_keeps_its_lines_and_all_fits_the_width(width):
    text = shown((ROOT / "examples" / "primes.lanthorn").read_text(encoding="utf-8"), "prime_after", width)
    assert "\n      let\n        candidate = add(n, 1)\n      in\n" in text
    assert max(map(len, text.split("\n"))) <= width


def test_every_group_of_a_generated_program_has_an_excerpt():
    for seed in range(15):
        source = Program.of(program(seed, 80))
        for site in letrecs(source.site):
            for binding in site.node.bindings:
                assert_readable(excerpt(source, site, 80, binding.name))


def test_a_value_of_a_large_group_is_shown():
    assert "\n  k = add(1, 2)\n" in shown(ring(100).replace("  f7 =", "  k = add(1, 2) f7 ="), "k")


@pytest.mark.parametrize(
    "text",
    [
        nested(500),
        f"letrec {' '.join(f'v{at} = 1' for at in range(2_000))} in 1",
        f"letrec f = fun({', '.join(f'p{at}' for at in range(2_000))}) -> 1 in 1",
        f"letrec {'f' * 9_000} = fun() -> {'9' * 9_000} in 1",
        f"letrec f = fun(x) -> {'if x then 1 else ' * 1_000} 2 in 1",
    ],
    ids=["deep", "values", "parameters", "long words", "chain"],
)
def test_any_shape_is_cut(text):
    assert_readable(shown(text))


def test_half_typed_groups_have_an_excerpt():
    count = 0
    for text in [PARITY, ring(6)]:
        for end in range(0, len(text), 5):
            source = Program.of(text[:end])
            for site in letrecs(source.site):
                for focus in ["", *[binding.name for binding in site.node.bindings[-1:]]]:
                    assert_readable(excerpt(source, site, 80, focus))
                    count += 1
    assert count > 100
