import random

import pytest

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import apply_edits
from lanthorn.syntax.incremental.reparse import reparse
from lanthorn.syntax.parser import parse
from lanthorn.syntax.recovery.repair import MAX_ERRORS
from lanthorn.syntax.table import SPELLINGS
from tests.habits import in_habits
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
        ("if true «thn» 1 else 2", "expected `then`, found `thn`"),
        ("let a = 1 in\nlet b =«»\nlet c = a in\nc", "expected an expression"),
        ("«»", "the program is empty: expected an expression"),
    ],
)
def test_says_what_was_expected(marked, message):
    [error] = Program.of(marked.replace("«", "").replace("»", "")).errors
    assert (error.start, error.end + 1, error.message) == (marked.index("«"), marked.index("»"), message)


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
    words += [*":{}*", "where", "def", "return", "elif", "end", "lambda", "f(", "x'", "a-b"]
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


def _long_group(middle):
    lines = [f"  f{index} = fun(x) -> f{(index + 1) % 50}(sub(x, 1))\n" for index in range(50)]
    return f"letrec\n{''.join(lines[:20])}{middle}{''.join(lines[20:])}in\n  f0(5)\n"


def test_odd_indentation_is_not_blamed_for_a_stray_let_elsewhere():
    text = _long_group("  odd = fun(x) -> let a = x\n  b = a\n  in b\n")
    opened = Program.of(text + "let ")
    assert [error.start for error in opened.errors] == [len(text)]
    assert Program(reparse(parse(text), text + "let ")).diagnostics == opened.diagnostics


@pytest.mark.parametrize("seed", range(6))
def test_habits_get_the_same_errors_edited_or_opened(seed):
    value = in_habits(program(seed, 25), seed, rate=0.2).replace("\n", "\n    ")
    text = _long_group(f"  new = {value}\n")
    parsed = parse(_long_group(""))
    for edited in (text, text.replace("f0(5)", "f0 5"), text[:-10]):
        parsed = reparse(parsed, edited)
        assert parsed.errors == parse(edited).errors


def test_deep_parentheses_get_one_error_and_one_fix():
    text = "(" * 1200 + "1" + "+1)" * 1200
    [error] = parse(text).errors
    assert apply_edits(text, error.fix.edits) == "add(" * 1200 + "1" + ", 1)" * 1200


def test_recovery_gives_up_when_it_would_read_the_text_over_and_over():
    parsed = parse("def f(): " * 550 + "?")
    assert parsed.errors
    assert not parsed.complete
