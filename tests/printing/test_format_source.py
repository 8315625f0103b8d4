import pytest

from lanthorn.diagnostic import apply_edits
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.format_source import formatted, formatting_edits
from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.parser import parse
from tests.programs import program


@pytest.mark.parametrize(
    ("width", "expected"),
    [
        (80, "let a = 1 in add(a, a)\n"),
        (80, "let\n  a = 1\n\n  b = 2\n  c = 3\nin\n  a\n"),
        (30, "if eq(n, 0) then 100\nelse if eq(n, 1) then 200\nelse 300\n"),
        (24, "if eq(n, 0) then\n  100\nelse if eq(n, 1) then\n  200\nelse\n  300\n"),
        (20, "add(\n  mul(1000, 2000),\n  mul(3000, 4000)\n)\n"),
        (30, "let\n  f = fun(a) -> fun(b) ->\n    add(mul(a, a), mul(b, b))\nin\n  f\n"),
        (20, "fun(\n  first_one,\n  second_one\n) -> 1\n"),
    ],
)
def test_layouts(width, expected):
    squeezed = expected.replace("\n\n", "¶").replace("\n", " ").replace("¶", "\n\n\n").replace(", ", ",")
    assert formatted(parse(squeezed), Style(width)) == expected


@pytest.mark.parametrize("style", [Style(), Style(30, "    ", "\r\n"), Style(50, "\t", "\r"), Style(1)])
def test_keeps_the_tree_and_is_idempotent(style):
    for seed in range(60):
        parsed = parse(program(seed).replace("\n  g =", "\n\n  g =").replace(" 7", " 007"))
        text = formatted(parsed, style)
        again = parse(text)
        assert not again.errors
        assert pretty(again.root) == pretty(parsed.root)
        assert formatted(again, style) == text
        assert apply_edits(parsed.text, formatting_edits(parsed, style)) == text


def test_keeps_within_the_width():
    for seed in range(150):
        assert max(map(len, formatted(parse(program(seed)), Style(60)).splitlines())) <= 60
