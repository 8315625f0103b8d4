import pytest

from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.format_source import formatted
from lanthorn.printing.kept_text import kept_text, kept_with_spans
from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.lexer import lex
from lanthorn.syntax.parser import parse
from lanthorn.syntax.tree import walk
from lanthorn.transform.desugar.strategies import STRATEGIES, desugar
from tests.command import ROOT
from tests.programs import program

EXAMPLES = [path.read_text(encoding="utf-8") for path in sorted((ROOT / "examples").glob("*.lanthorn"))]


def words(text):
    return [token.word for token in lex(text)]


def line_openers(text):
    """Which tokens open a line, by their number."""
    return {at for at, token in enumerate(lex(text)) if text[: token.start].rstrip(" \t").endswith("\n")}


def sources(count):
    for seed in range(count):
        text = program(seed, 30)
        styles = [Style(), Style(50, "\t", "\r\n"), Style(60, "    ")]
        yield formatted(parse(text), styles[seed % 3]) if seed % 2 else text


@pytest.mark.parametrize("text", EXAMPLES)
def test_a_source_that_fits_is_printed_as_it_is(text):
    parsed = parse(text)
    assert kept_text(parsed, parsed.root, 80) + "\n" == text


@pytest.mark.parametrize("width", [44, 60, 80])
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_examples_fit(strategy, width):
    for parsed in map(parse, EXAMPLES):
        text = kept_text(parsed, desugar(parsed.root, strategy), width)
        assert max(map(len, text.split("\n"))) <= width, text


@pytest.mark.parametrize(
    ("width", "source", "expected"),
    [
        (20, "if eq(n, 0) then 1000\nelse 2", "if eq(n, 0) then\n  1000\nelse\n  2"),
        (20, "if a\nthen add(10000, 20000)\nelse 2", "if a\nthen\n  add(10000, 20000)\nelse\n  2"),
        (20, "let a = add(100, 200) in\nlet b = 2 in\nb", "let\n  a = add(100, 200)\nin\nlet b = 2 in\nb"),
        (21, "let a = 1\n    b = add(100, 2000)\nin b", "let a = 1\n    b =\n      add(100, 2000)\nin b"),
        (20, "add(mul(1000, 200000),\n    3)", "add(\n  mul(1000, 200000),\n  3\n)"),
        (24, "fun(n) -> if eq(n, 0) then 1\n  else 2", "fun(n) ->\n  if eq(n, 0) then 1\n  else 2"),
        (18, "fun(first, second, third) ->\n  1", "fun(\n  first,\n  second,\n  third\n) ->\n  1"),
    ],
)
def test_a_line_that_does_not_fit_breaks_along_its_structure(width, source, expected):
    parsed = parse(source)
    assert kept_text(parsed, parsed.root, width) == expected


def test_a_part_of_a_program_starts_at_the_margin():
    parsed = parse("let\r\n  f = fun(x) ->\r\n    if x then 1\r\n    else 2\r\nin\r\n  f")
    assert kept_text(parsed, parsed.root.bindings[0].value.body, 80) == "if x then 1\nelse 2"


def test_line_breaks_are_only_added():
    for text in [*EXAMPLES, *sources(30)]:
        parsed = parse(text)
        assert line_openers(text) <= line_openers(kept_text(parsed, parsed.root, 50)), text


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_every_node_has_its_span_and_every_line_fits(strategy):
    for text in sources(8):
        parsed = parse(text)
        tree = desugar(parsed.root, strategy)
        printed, spans = kept_with_spans(parsed, tree, 70)
        assert max(map(len, printed.expandtabs(4).split("\n"))) <= 70, printed
        assert "\r" not in printed and set(spans) == set(walk(tree))
        for node, (start, end) in spans.items():
            assert printed[start:end] == printed[start:end].strip()
            assert words(printed[start:end]) == words(pretty(node))
