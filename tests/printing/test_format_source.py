import random

import pytest

from lanthorn.diagnostic import apply_edits
from lanthorn.printing.fitted_layout import Layout, Style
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


LONG = "add(1000000, 2000000)"


@pytest.mark.parametrize(
    "text",
    [
        "let\n  a = 1\nin\nletrec\n  f = fun() -> f()\nin\nlet\n  b = 2\n  c = 3\nin\n  a",
        "let\n  a = 1\nin\n  let\n    b = 2\n  in\n  let c = 3 in c",
        "let a = 1 in\nlet b = 2 in\nadd(a, b)",
        "let a = 1 in\nlet b = 2 in\n  add(a, b)",
        "if a then\n  if b then 1 else 2\nelse 3",
        "if a then\n  if b then 1 else 2\nelse\n  3",
        "if a then 1\nelse\n  if b then 2 else 3",
        "if a then 1\nelse if b then 2\nelse 3",
        f"if a then 1\nelse if b then\n  {LONG}\nelse 3",
    ],
)
def test_a_choice_of_layout_is_kept(text):
    assert formatted(parse(text), Style(24)) == text + "\n"
    wider = text.replace("  ", "     ").replace(" = ", "=")
    assert formatted(parse(wider), Style(24)) == text + "\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("let a = 1\nin let b = 2\nin b", "let\n  a = 1\nin\nlet b = 2 in b"),
        ("let\na = 1\nin\nlet\nb = 2\nin\nb", "let\n  a = 1\nin\n  let b = 2 in b"),
        ("let a = 1 in\na", "let a = 1 in a"),
        (f"let a = {LONG} in\nlet b = 2 in\nb", f"let\n  a =\n    {LONG}\nin\nlet b = 2 in\nb"),
        ("if a then\n  1\nelse\n  2", "if a then 1 else 2"),
        (f"if a then {LONG}\nelse 2", f"if a then\n  {LONG}\nelse 2"),
    ],
)
def test_what_is_no_choice_or_does_not_fit_is_laid_out(text, expected):
    assert formatted(parse(text), Style(26)) == expected + "\n"


def test_our_own_layout_is_never_taken_for_a_choice():
    """A file that passed `fmt --check` before any choice was kept must still pass."""
    for seed in range(150):
        style = Style(20 + seed % 4 * 20, ["  ", "\t", " "][seed % 3])
        text = Layout(style).text_of(parse(program(seed)).root) + "\n"
        assert formatted(parse(text), style) == text


def test_formatting_any_line_breaks_twice_changes_nothing_more():
    for seed in range(100):
        chance = random.Random(seed)
        gaps = [" ", " ", " ", "\n", "\n  ", "\n    "]
        text = "".join(word + chance.choice(gaps) for word in program(seed).split())
        once = formatted(parse(text), Style(50))
        assert formatted(parse(once), Style(50)) == once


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
