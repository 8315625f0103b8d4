import random

import pytest
from lark.exceptions import UnexpectedInput

from lanthorn.printing.original_layout import pretty, pretty_with_spans
from lanthorn.syntax import make_table
from lanthorn.syntax.lexer import is_name, lex
from lanthorn.syntax.limits import MAX_CHARACTERS, MAX_DEPTH, MAX_LENGTH
from lanthorn.syntax.lines import Lines
from lanthorn.syntax.parser import parse
from lanthorn.syntax.tree import starts
from tests.programs import program


def printed(text):
    parsed = parse(text)
    assert not parsed.errors
    return pretty(parsed.root)


def test_the_table_is_that_of_the_grammar():
    assert make_table.TABLE.read_text() == make_table.table_source(), "run `make grammar`"


def test_accepts_what_lark_accepts():
    lark = make_table.plain_parser()
    verdicts = []
    for seed in range(400):
        chance = random.Random(seed)
        words = [token.word for token in lex(program(seed, 12))]
        words[chance.randrange(len(words))] = chance.choice(["", "x", "1", *words])
        text = " ".join(words)
        try:
            verdicts.append(bool(lark.parse(text)))
        except UnexpectedInput:
            verdicts.append(False)
        assert verdicts[-1] == (not parse(text).errors), text
    assert 40 < sum(verdicts) < 360


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("  \n f( a ,007,g( ) )", "f(a, 7, g())"),
        ("let in 3", "let\nin\n  3"),
        ("fun()->000", "fun() -> 0"),
        ("let inc=1 in letter", "let\n  inc = 1\nin\n  letter"),
        ("if a then let b = 1 in b else c", "if a then let\n    b = 1\n  in\n    b else c"),
        ("f(letrec g = fun(x) -> let in x in g)", "f(letrec\n  g = fun(x) -> let\n    in\n      x\nin\n  g)"),
        ("\ufefff(\u00a0a,\u2028b,\x0cc\u3000)", "f(a, b, c)"),
        ("f(नमस्ते, e\u0301, 名前, 𝑥, x٣_)", "f(नमस्ते, e\u0301, 名前, 𝑥, x٣_)"),
        ("9" * 5000, "9" * 5000),
    ],
    ids=lambda text: text[:30],
)
def test_pretty(text, expected):
    assert printed(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "",
        "let then = 1 in then",
        "if true then1else2",
        "1 2",
        "f(1)(2)",
        "_x",
        "x²",
        "٣",
        "\u0301a",
        "a\x1cb",
        "f(a,)",
    ],
)
def test_refuses(text):
    assert {error.code for error in parse(text).errors} == {"syntax"}


def test_what_is_a_name():
    assert [word for word in ["a", "a_1", "λ", "in", "a$", "_a", "1a", "a b", "", "a→"] if is_name(word)] == [
        *"a",
        "a_1",
        "λ",
    ]


def test_each_node_knows_where_its_text_is():
    for seed in range(30):
        text, spans = pretty_with_spans(parse(program(seed)).root)
        parsed = parse(text)
        placed = starts(parsed.root, parsed.start)
        assert sorted((at, at + node.width) for node, at in placed.items()) == sorted(spans.values())


@pytest.mark.parametrize(
    ("opening", "closing"), [("f(", ")"), ("if a then b else ", ""), ("let a = ", " in a")]
)
def test_the_limit_of_nesting(opening, closing):
    def nested(depth):
        return opening * depth + "1" + closing * depth

    assert not parse(nested(MAX_DEPTH - 1)).errors
    [error] = parse(nested(MAX_DEPTH + 1)).errors
    assert (error.code, error.start // len(opening)) in [("limit", MAX_DEPTH), ("limit", MAX_DEPTH - 1)]


def test_the_limit_of_size():
    assert [error.code for error in parse("1" * (MAX_CHARACTERS + 1)).errors] == ["limit"]
    assert [error.code for error in parse(" " * MAX_LENGTH + "1").errors] == ["limit"]


def test_an_edited_line_index_equals_a_fresh_one():
    chance = random.Random(0)
    lines = Lines("")
    for _ in range(3000):
        start = chance.randint(0, len(lines.text))
        end = min(start + chance.randrange(4), len(lines.text))
        lines = lines.edited(start, end, "".join(chance.choices("a\r\n\u2028", k=chance.randrange(4))))
        assert lines.starts == Lines(lines.text).starts
