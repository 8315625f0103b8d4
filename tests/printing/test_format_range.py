import random

import pytest

from lanthorn.diagnostic import Span, apply_edits
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.format_range import range_edits
from lanthorn.printing.format_source import formatted
from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.parser import parse
from tests.programs import program


def after(marked, style):
    span = Span(marked.index("["), marked.index("]") - 1)
    text = marked.replace("[", "").replace("]", "")
    return apply_edits(text, range_edits(parse(text), span, style))


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("let\n  a=1\n[b=add( 1,2 )\n]c=3\nin a", "let\n  a=1\n  b = add(1, 2)\nc=3\nin a"),
        ("let\n  a=1\nb=[1]   c=007\n  d=4\nin a", "let\n  a=1\n  b = 1\n  c = 007\n  d=4\nin a"),
        ("let a = 1\n[b=2]\nin a", "let a = 1\n    b = 2\nin a"),
        (
            "let\n     a = 1\n[b=let c=1 d=2 in c]\nin a",
            "let\n     a = 1\n     b =\n       let\n"
            "         c = 1\n         d = 2\n       in\n         c\nin a",
        ),
        ("let\n  f = fun(x) ->\n[x( )\ng=f]\nin g", "let\n  f = fun(x) ->\n    x()\n  g = f\nin g"),
        ("let\n  a = 1 +\n  b = 2\n[c=3\n\n   d=4]\nin", "let\n  a = 1 +\n  b = 2\n  c=3\n\n  d=4\nin"),
        ("let\n  a=1\n[  ]\n  b=2\nin a", "let\n  a=1\n  \n  b=2\nin a"),
        ("\ufeff[let  a=1]\nb=2 in a", "\ufefflet\n  a = 1\nb=2 in a"),
        ("[add( 1,2 )]", "add(1, 2)\n"),
        ("[]", ""),
    ],
)
def test_only_the_lines_touched_change(marked, expected):
    assert after(marked, Style()) == expected


@pytest.mark.parametrize("style", [Style(50), Style(60, "\t", "\r\n")])
def test_lines_of_a_formatted_program_that_are_pushed_aside_come_back(style):
    for seed in range(40):
        chance = random.Random(seed)
        text = formatted(parse(program(seed)), style)
        lines = text.splitlines(keepends=True)
        first, last = sorted(chance.randrange(len(lines)) for _ in range(2))
        above, below = "".join(lines[:first]), "".join(lines[last + 1 :])
        pasted = "".join(" " * 7 + line.replace(", ", ",") for line in lines[first : last + 1])
        assert after(f"{above}[{pasted}]{below}", style) == text


def test_any_range_keeps_the_program_and_the_other_lines():
    for seed in range(60):
        parsed = parse(text := program(seed))
        start, end = sorted(random.Random(seed).sample(range(len(text) + 1), 2))
        result = apply_edits(text, range_edits(parsed, Span(start, end), Style(50)))
        assert pretty(parse(result).root) == pretty(parsed.root)
        above, below = text[: text.rfind("\n", 0, start) + 1], text[end:].partition("\n")[2]
        assert result.startswith(above) and result.endswith(below)
