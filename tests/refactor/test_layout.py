"""How the text looks after an edit."""

import pytest

from lanthorn.analysis.lookup import letrecs
from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Span, apply_edits
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.format_source import formatted
from lanthorn.printing.indenting.margins import margins
from lanthorn.refactor import desugar, extract, inline, lift, sink, split
from lanthorn.refactor.support.offer import edits_for
from lanthorn.syntax.lexer import lex
from lanthorn.syntax.lines import Lines
from lanthorn.syntax.parser import parse
from tests.command import ROOT
from tests.programs import program
from tests.refactor.marked import after, edited, every_offer, unmarked

STYLES = [Style(60), Style(70, "    "), Style(70, "\t", "\r\n"), Style(44)]


def test_a_body_one_step_in_is_not_taken_for_aligned():
    source, span = unmarked(
        "|letrec\n    f = fun(n) ->\n        if eq(n, 0) then 0\n        else f(sub(n, 1))\nin\n    f(3)"
    )
    for offer in desugar.offers(source, span):
        lines = edited(source, offer).split("\n")
        [at] = [at for at, line in enumerate(lines) if line.endswith("if eq(n, 0) then 0")]
        above, first, second = [len(line) - len(line.lstrip()) for line in lines[at - 1 : at + 2]]
        assert first == second == above + 4, lines


@pytest.mark.parametrize("step", ["  ", "    ", "\t"])
@pytest.mark.parametrize("gap", ["\n\t\t", " "])
def test_an_if_inlined_after_else_joins_the_chain(step, gap):
    inner = "let\n\t|rest = fun(n) ->\n\t\tif eq(n, 1) then 10\n\t\telse 20\n"
    outer = f"\tf = fun(k) ->\n\t\tif eq(k, 0) then 0{gap}else rest(k)\nin\n\tf(2)"
    expected = (
        "let\n\tf = fun(k) ->\n\t\tif eq(k, 0) then 0\n\t\telse if eq(k, 1) then 10\n\t\telse 20\nin\n\tf(2)"
    )
    assert after(inline, (inner + outer).replace("\t", step)) == expected.replace("\t", step)


def test_a_sunk_binding_stays_within_the_width():
    text = after(
        sink,
        "let\n  |twice_over = fun(number) -> add(number, number)\n"
        "  main = fun(x) -> twice_over(twice_over(x))\nin\n  main(1)",
    )
    assert text.split("\n")[1:-2] == [
        "  main = fun(x) ->",
        "    let",
        "      twice_over = fun(number) -> add(number, number)",
        "    in",
        "      twice_over(twice_over(x))",
    ]


def test_a_long_line_is_broken_only_if_much_is_added_to_it():
    line = "  main = fun(x) -> if eq(x, 1000000) then twice(twice(x)) else add(1000000, mul(2000000, x))"
    text = f"let\n  |twice = fun(number) -> add(number, number)\n{line}\nin\n  main(1)"
    assert widest(after(sink, text)) <= 80
    assert line.replace("twice", "g") in after(
        inline, text.replace("fun(number) -> add(number, number)", "g").replace("let", "fun(g) -> let")
    )


def test_a_function_is_not_aligned_just_because_its_body_is():
    source, span = unmarked(
        "|letrec f = fun(n) -> if n then 1\n                     else f(true)\n       a = 1\nin f(false)"
    )
    assert edited(source, desugar.offers(source, span)[0]).split("\n")[:8] == [
        "let a = 1",
        "    f_0 = fun(n, f_1) ->",
        "      let",
        "        f = fun(n_1) -> f_1(n_1, f_1)",
        "      in",
        "        if n then 1",
        "        else f(true)",
        "    f = fun(n) -> f_0(n, f_0)",
    ]


def example(name):
    return (ROOT / "examples" / f"{name}.lanthorn").read_text(encoding="utf-8")


def after_on(refactoring, text, words):
    source, start = Program.of(text), text.index(words)
    return edited(source, *refactoring.offers(source, Span(start, start)))


def test_a_split_stays_flat_when_formatted_and_after_a_sink_and_a_lift():
    flat = after_on(split, example("mergesort"), "letrec")
    assert flat.count("\n  in\n  let") > 5
    assert formatted(parse(flat), Style()) == flat
    back = after_on(lift, after_on(sink, flat, "race ="), "race =")
    assert back.replace("a2", "a").replace("b2", "b") == flat


@pytest.mark.parametrize("name", ["lookup", "size"])
def test_a_lift_to_the_top_of_a_long_program_does_not_indent_it(name):
    text = example("interpreter")
    back = after_on(lift, after_on(sink, text, f"{name} ="), f"{name} =")
    assert text[text.index("\n  node =") : text.index("\nin\n")] in back
    assert text[text.index("\n    evaluateNumber =") : text.index("\n    size =")] in back


@pytest.mark.parametrize(
    ("refactoring", "marked", "expected"),
    [
        (inline, "let\n  a = 1\nin\nlet\n  |b = 2\nin\n  add(a, b)", "let\n  a = 1\nin\n  add(a, 2)"),
        (inline, "let a = 1 in\nlet |b = 2 in\nlet c = b in\nc", "let a = 1 in\nlet c = 2 in\nc"),
        (
            split,
            "let\n  a = 1\nin\n|letrec\n  b = 2\n  f = fun() -> f()\nin\n  b",
            "let\n  a = 1\nin\nlet\n  b = 2\nin\nletrec\n  f = fun() -> f()\nin\n  b",
        ),
        (
            extract,
            "let\n  a = 1\nin\nletrec\n  f = fun() -> f()\nin\n  if [eq(a, 1)] then 2\n  else 3",
            "let\n  a = 1\nin\nletrec\n  f = fun() -> f()\nin\nlet\n  value = eq(a, 1)\nin\n"
            "  if value then 2\n  else 3",
        ),
    ],
)
def test_a_flat_chain_stays_flat_as_links_come_and_go(refactoring, marked, expected):
    assert after(refactoring, marked) == expected


def widest(text):
    return max(map(len, text.expandtabs(4).splitlines()))


def check_every_edit(seed):
    """A formatted program stays within the width, and indented as it would be if typed. Gives the count."""
    style = STYLES[seed % len(STYLES)]
    source = Program.of(formatted(parse(program(seed, 24)), style))
    if Style.of(source.text, style.width) != style or len(source.text) > 900:
        return 0
    offers = [offer for _, offer in every_offer(source)][seed % 3 :: 3]
    offers += [
        each for site in letrecs(source.site) for each in desugar.offers(source, Span(*[site.start] * 2))
    ]
    offers = [offer for offer in offers if offer.rewrite]
    for offer in offers:
        text = apply_edits(source.text, edits_for(source, offer.rewrite(), style.width))
        shown = f"{offer.title}\n{source.text}\n{text}"
        assert widest(text) <= style.width or widest(formatted(parse(text), style)) > style.width, shown
        lines = Lines(text)
        every = range(len(lines.starts) - 1)
        assert margins(lines, lex(text), every, style, 0) == {at: lines.margin_of(at) for at in every}, shown
    return len(offers)


def test_every_edit_of_a_formatted_program_is_well_laid_out():
    assert sum(map(check_every_edit, range(12))) > 100
