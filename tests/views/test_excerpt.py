from itertools import islice

import pytest

from lanthorn.analysis.lookup import letrecs
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_function
from lanthorn.views.excerpt import LONGEST_LINE, MOST_LINES, function_excerpt, group_excerpt
from lanthorn.views.expansion import desugared_text, view_of
from tests.command import ROOT
from tests.programs import program
from tests.transform.desugar.groups import PARITY, nested, ring


def shown(text, name="", width=80):
    source = Program.of(text)
    group = letrecs(source.site)[0]
    if not name:
        return group_excerpt(source, group, width)
    (binding,) = [site for site in group.children()[:-1] if site.node.name == name]
    return function_excerpt(source, binding, width)


def every_excerpt(text):
    source = Program.of(text)
    for group in letrecs(source.site):
        whole = group_excerpt(source, group, 80)
        assert whole.split()[0] == "let"
        yield whole
        for site in group.children()[:-1]:
            if is_function(site.node):
                yield function_excerpt(source, site, 80)


def assert_readable(text):
    lines = text.split("\n")
    assert lines[0] and not lines[0].startswith(" ")
    assert len(lines) <= MOST_LINES
    assert max(map(len, lines)) <= LONGEST_LINE


def test_a_small_group_is_whole():
    source = Program.of(PARITY)
    assert shown(PARITY) == desugared_text(source, source.site, "passing", 80)


def test_a_function_of_a_small_group_has_its_rebindings_and_nothing_of_the_other():
    lines = [line.removeprefix("  ") for line in shown(PARITY).split("\n")]
    assert shown(PARITY, "odd").split("\n") == [*lines[7:13], lines[14]]


def test_a_long_body_gives_way_to_the_group():
    body = f"let {' '.join(f'v{at} = 1' for at in range(50))} in v0"
    assert shown(PARITY.replace("even(10)", body)) == shown(PARITY).replace("even(10)", "…")


def test_a_function_of_a_large_group_is_what_the_preview_shows_of_it():
    text = (ROOT / "examples" / "mergesort.lanthorn").read_text(encoding="utf-8")
    lines = shown(text, "sort").split("\n")
    assert lines == [
        "sort$0 = fun(xs, … 9 workers) ->",
        "  … let 9 rebindings (race, less, merge, evens, odds, sort, digits, …) in",
        "    if isNil(xs) then xs",
        "    else if isNil(rest(xs)) then xs",
        "    else merge(sort(evens(xs)), sort(odds(xs)))",
        "sort = fun(xs) -> sort$0(xs, … 9 workers)",
    ]
    place = text.index("sort = ")
    preview = view_of(Program.of(text), offset=place, width=80, cursor=place).shown(-1)
    assert {lines[0], lines[1].strip()} <= {fold.text for fold in preview.folds}


def test_a_large_group_shows_its_first_function():
    assert shown(ring(100)).split("\n") == [
        "let",
        "  f0$0 = fun(x, … 100 workers) ->",
        "    … let 100 rebindings (f0, f1, f2, f3, f4, f5, f6, f7, …) in",
        "      if eq(x, 0) then 0 else f1(sub(x, 1))",
        "  …",
        "  f0 = fun(x) -> f0$0(x, … 100 workers)",
        "  …",
        "in",
        "  …",
    ]


@pytest.mark.parametrize("width", [60, 80])
def test_the_chosen_function_keeps_its_lines_and_all_fits_the_width(width):
    text = shown((ROOT / "examples" / "primes.lanthorn").read_text(encoding="utf-8"), "prime_after", width)
    assert "\n    let\n      candidate = add(n, 1)\n    in\n" in text
    assert max(map(len, text.split("\n"))) <= width


def test_every_group_and_function_of_a_generated_program_has_an_excerpt():
    for seed in range(15):
        for text in every_excerpt(program(seed, 80)):
            assert_readable(text)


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
    for excerpt in islice(every_excerpt(text), 2):
        assert_readable(excerpt)


def test_half_typed_groups_have_an_excerpt():
    halves = [text[:end] for text in [PARITY, ring(6)] for end in range(0, len(text), 5)]
    excerpts = [excerpt for half in halves for excerpt in every_excerpt(half)]
    assert len(excerpts) > 100
    for excerpt in excerpts:
        assert_readable(excerpt)
