import random

import pytest

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import apply_edits
from lanthorn.syntax.parser import parse
from lanthorn.syntax.recovery.repair import MAX_ERRORS
from lanthorn.syntax.table import SPELLINGS
from tests.programs import program
from tests.slips import KINDS, verdicts


@pytest.mark.parametrize("kind", KINDS)
def test_one_slip_gives_one_error_in_the_right_place(kind):
    assert sum(map(all, verdicts(kind, 200))) >= 190


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("if true «1» else 2", "expected `then`, found `1`"),
        ("if true then 1«»", "expected `else`"),
        ("add(sub(2, 1«,» 3)", "expected `)`, found `,`"),
        ("let\n  a = add(1, 2«»\n  b = a\nin b", "expected `)`"),
        ("let a = 1 «add»(a, 1)", "expected `in`, found `add`"),
        ("let\n  a =«»\n  b = a\nin b", "expected an expression"),
        ("fun(a «b») -> add(a, b)", "expected `,`, found `b`"),
        ("1 «2» junk", "expected the end of the program, found `2`"),
        (
            "letrec\n  f = fun() -> let y = g()«»\n  g = fun() -> h()\n  h = fun() -> f()\nin f",
            "expected `in`",
        ),
        ("«»", "the program is empty: expected an expression"),
    ],
)
def test_says_what_was_expected(marked, message):
    [error] = Program.of(marked.replace("«", "").replace("»", "")).errors
    assert (error.start, error.end + 1, error.message) == (marked.index("«"), marked.index("»"), message)


@pytest.mark.parametrize(
    ("text", "words", "mended"),
    [
        ("1 + 2 * add(3, 4)", "`+`", "add(1, mul(2, add(3, 4)))"),
        ("5 - 2 - 1", "`-`", "sub(sub(5, 2), 1)"),
        ("(1 + 2) * 3", "`+`", "mul(add(1, 2), 3)"),
        ("if 1 == 2 then 3 else 4", "`==`", "if eq(1, 2) then 3 else 4"),
        ("fun(x) -> if x = 0 then 3 else 4", "`=`", "fun(x) -> if eq(x, 0) then 3 else 4"),
        ("1 < 2", "`<`", None),
        ("1 + if true then 1 else 2", "`+`", None),
        ("add((1), 2)", "grouping", "add(1, 2)"),
        ("letrec f = (fun() -> f()) in f", "grouping", "letrec f = fun() -> f() in f"),
        ("fun(f) -> f(1)(2)", "only a name", "fun(f) -> let g = f(1) in g(2)"),
        ("fun(g) -> g(1)(2)", "only a name", "fun(g) -> let g2 = g(1) in g2(2)"),
        ("add(-1, 2)", "sign", "add(sub(0, 1), 2)"),
        ("let a = 1, b = a in b", "`,`", "let a = 1 b = a in b"),
        ("let a = 1;b = a in b", "`;`", "let a = 1 b = a in b"),
        ("let a = 1 and b = a in b", "`and`", "let a = 1 b = a in b"),
        ("let a = 1\n  and b = a in b", "`and`", "let a = 1\n  b = a in b"),
        ("let rec f = fun() -> f() in f", "one word", "letrec f = fun() -> f() in f"),
        ("let f(x, y) = x in f", "parameters", "let f = fun(x, y) -> x in f"),
        ("let a := 1 in a", "`:=`", "let a = 1 in a"),
        ("fun(x) => x", "`=>`", "fun(x) -> x"),
        ("fun(x) → x", "`→`", "fun(x) -> x"),
        ("(x, y) => x", "`fun`", "fun(x, y) -> x"),
        ("λx.x", "`λ`", "fun(x) -> x"),
        ("λ(x) -> x", "`λ`", "fun(x) -> x"),
        ("\\x y -> x", "`fun`", "fun(x, y) -> x"),
        ("fnu(x) -> x", "expected `fun`", "fun(x) -> x"),
        ("fun x -> x", "parentheses", "fun(x) -> x"),
        ("LET a = 1 in a", "lower case", "let a = 1 in a"),
        ("If eq(1, 2) then 1 else 2", "lower case", "if eq(1, 2) then 1 else 2"),
        ("# it's (so\n1", "comments", "1"),
        ("1 // one\r\n", "comments", "1\r\n"),
        ("add(1, (* a\n b *) 2)", "comments", "add(1,  2)"),
        ('add("a b", 1)', "strings", None),
        ("1.5", "fractions", None),
        ("let a\u200bb = 1 in ab", "U+200B (zero width space)", "let ab = 1 in ab"),
    ],
)
def test_habits_from_other_languages(text, words, mended):
    [error] = Program.of(text).errors
    assert words in error.message
    assert (error.fix and apply_edits(text, error.fix.edits)) == mended


def test_the_words_of_those_habits_are_legal_names():
    assert not Program.of("let rec = 1 and = rec LET = and λ = LET in λ").diagnostics


def test_scope_errors_elsewhere_are_still_found():
    errors = Program.of("let a = nope b = add(1, c = 3 a = b + gone in add(b, c").errors
    assert [error.code for error in errors] == [
        "unbound",
        "syntax",
        "shadowing",
        "syntax",
        "unbound",
        "syntax",
    ]


def test_every_prefix_gets_one_error_at_most():
    for seed in range(8):
        text = program(seed)
        for end in range(len(text)):
            prefix = Program.of(text[:end])
            assert prefix.parsed.complete
            assert sum(error.code == "syntax" for error in prefix.errors) <= 1 + text[:end].endswith("-")


def test_rubbish_gets_errors_in_the_words_of_the_language():
    words = [*SPELLINGS, *"xy1+-;$λ\\\"'#\n\u200b", "and", "rec", "=>", "IN", "/*", "*/", "=="]
    for seed in range(600):
        chance = random.Random(seed)
        text = " ".join(chance.choices(words, k=chance.randrange(25)))
        for diagnostic in Program.of(text).diagnostics:
            assert 0 <= diagnostic.start <= diagnostic.end <= len(text)
            assert diagnostic.hint
            assert not any(kind in diagnostic.message for kind in ("LPAR", "RPAR", "NAME", "HOLE", "$END"))


def test_gives_up_on_a_text_that_is_no_program():
    parsed = parse("Not (a) program, at all: else = then!\n" * 2000)
    assert not parsed.complete
    assert 0 < len(parsed.errors) <= MAX_ERRORS


def test_no_error_names_a_token_that_recovery_supplied():
    text = "(1, let a = 1 in a), 2)"
    assert all(text[error.start : error.end] for error in Program.of(text).parsed.errors)
