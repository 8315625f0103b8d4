import random

import pytest

from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.format_source import formatted
from lanthorn.syntax.parser import parse
from tests.command import ROOT
from tests.printing.keyboard import Keyboard, keys_of
from tests.programs import program

EXAMPLES = sorted((ROOT / "examples").glob("*.lanthorn"))
STYLES = [Style(), Style(30, "    ", "\r\n"), Style(40, "\t"), Style(12)]


def dropping(share, seed=0):
    chance = random.Random(seed)
    return lambda: chance.random() < share


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
@pytest.mark.parametrize("closes_brackets", [False, True])
@pytest.mark.parametrize(("remembers", "dropped"), [(False, 0), (True, 0), (True, 0.7), (True, 1)])
def test_an_example_typed_with_no_leading_spaces(path, closes_brackets, remembers, dropped):
    text = path.read_text(encoding="utf-8")
    keyboard = Keyboard(closes_brackets=closes_brackets, remembers=remembers)
    assert keyboard.type(keys_of(text), dropping(dropped)).text == text


def check_typing(seed):
    style = STYLES[seed % 4]
    text = formatted(parse(program(seed, 16)), style)
    keyboard = Keyboard("|", style, closes_brackets=seed % 3 > 0)
    assert keyboard.type(keys_of(text), dropping([0, 0.5, 0.9, 1, 0][seed % 5], seed)).text == text, seed


def test_a_formatted_program_comes_out_as_it_is():
    for seed in range(40):
        check_typing(seed)


@pytest.mark.parametrize(
    "text",
    [
        "let a = 1\n    b = 2\nin\n  b",
        "let f = fun(n) ->\n      n\n    g = 2\nin f",
        "let a = 1 in\nlet b = 2 in\nlet c = 3 in\nc",
        "let a = 1 in\n  a",
        "let\n  f = fun(n) -> if n then 1\n    else if n then 2\n    else 3\n  g = 2\nin f",
        "if a\nthen 1\nelse 2",
        "f(a,\n  b)",
        "let\n  a = 1\n  index = 2\n  inc = 3\n  elsewhere = 4\nin\n  inc",
        "f(\n  in_use,\n  thence\n)",
        # Mistakes above do not spoil the lines below.
        "let\n  f = fun(n) ->\n  g = 2\nin g",
        "let\n  f = fun(n) ->\n    if n then 1\n  g = 2\nin g",
        "let\n  a = add(1, 2\n  b = 2\nin b",
        "let\n  a = (add 1 2) + 3)\n  b = 2\nin b",
        "let\n  # a note\n  a = 1\nin a",
    ],
)
def test_other_ways_to_write(text):
    assert Keyboard().type(keys_of(text)).text == text


@pytest.mark.parametrize(
    ("before", "keys", "after"),
    [
        ("let\n  a = 1|\nin a", "\n", "let\n  a = 1\n  |\nin a"),
        ("let\n  a = 1 |in a", "\n", "let\n  a = 1 \n|in a"),
        ("f(a,|)", "\n", "f(a,\n  |)"),
        ("let\n  a = 1\n      |", "in", "let\n  a = 1\nin|"),
        ("let\n       a = 1|", "\nb", "let\n       a = 1\n       b|"),
        ("if a\n   then 1|", "\n", "if a\n   then 1\n   |"),
        # The user's own indentation stands.
        ("let|", "\n  a = 1", "let\n    a = 1|"),
        ("let\n  a = 1\n  in|\n  a", "\n", "let\n  a = 1\n  in\n    |\n  a"),
        ("let\n  a = f(|", "\n  x, y", "let\n  a = f(\n      x, y|"),
        ("let\n  a = f(|", "\n\bx, y", "let\n  a = f(\n   x, y|"),
        ("let\n      a = add(1,|2)\nin a", " ", "let\n      a = add(1, |2)\nin a"),
    ],
)
def test_in_a_text_that_is_there(before, keys, after):
    assert Keyboard(before).type(keys).marked == after


def test_a_bracket_is_not_taken_away_for_a_stray_one_elsewhere():
    keyboard = Keyboard("let\n  a = 1)\n  b = |\nin b", closes_brackets=True).type("f(\ng(1), 2")
    assert keyboard.marked == "let\n  a = 1)\n  b = f(\n    g(1), 2|\n  )\nin b"


@pytest.mark.parametrize("other", ["a = 1", "c = 2"])
@pytest.mark.parametrize("keys", [",", ", f(4)", ", f(\n4\n), 5 "])
@pytest.mark.parametrize("closes_brackets", [False, True])
def test_a_needed_bracket_stays_when_a_stray_one_is_typed_elsewhere(other, keys, closes_brackets):
    keyboard = Keyboard("let\n  a = 1\n  b = mul(3|)\n  c = 2\nin b", closes_brackets=closes_brackets)
    keyboard.type("\n").go_after(other).type(")").go_after("mul(3").type(keys)
    assert "".join(keyboard.text.split()).count("".join(f"mul(3{keys})c".split())) == 1


def test_a_typed_bracket_takes_away_only_the_one_for_its_own_call():
    keyboard = Keyboard("let\n  a = 1\n  b = mul(3|)\nin b").type("\n").go_after("a = 1").type(")")
    assert keyboard.go_after("mul(3").type(", 4)").marked == "let\n  a = 1)\n  b = mul(3, 4)|\nin b"
    keyboard = Keyboard("add(1, 2|)").type("\n").go_after("").type("f(").go_after("2").type(")")
    assert "".join(keyboard.text.split()) == "f(add(1,2))"


def test_indentation_that_the_editor_copies_after_enter_is_not_the_users():
    keyboard = Keyboard("letrec\n  f = fun(k) ->|")
    keyboard.insert("\n")
    keyboard.insert("  ")
    assert keyboard.type("mul(").marked == "letrec\n  f = fun(k) ->\n    mul(|"


@pytest.mark.parametrize(
    ("line", "last"),
    [
        ("  f{0} = fun(n) ->\n    if n then f(g({0}))\n    else 2\n", "let\n{}"),
        ("let a{0} = f(g(1)) in\n", "{}let\n"),
    ],
)
def test_far_into_a_text_the_tree_stands_in_for_the_tokens(line, last):
    above = last.format("".join([line.format(count) for count in range(150)]))
    typed = "  z = f(\n    1\n  )\nin\n"
    text = Keyboard(above[:-1] + "|").type(keys_of("\n" + typed)).text
    assert text.rstrip(" ") == above + typed
