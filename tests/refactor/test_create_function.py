import random

import pytest

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Span, apply_edits
from lanthorn.refactor.quick_fixes import quick_fixes
from lanthorn.syntax.tree import Call
from tests.oracle import outcome
from tests.programs import program
from tests.refactor.marked import unmarked


def creations(source, span):
    return [fix for fix in quick_fixes(source, span) if fix.title.startswith("Create")]


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("|g()", "let g = fun() -> todo in g()"),
        ("let a = 1 b = |g(a, 2) in b", "let a = 1 g = fun(b, c) -> todo b = g(a, 2) in b"),
        ("let f = fun(a) -> |g(1, a, a) in f", "let g = fun(b, a, c) -> todo f = fun(a) -> g(1, a, a) in f"),
        (
            "fun() -> letrec f = fun(n) -> |g(n) in f",
            "fun() -> letrec g = fun(n) -> todo f = fun(n) -> g(n) in f",
        ),
        ("letrec v = |g() in v", "let\n  g = fun() -> todo\nin\n  letrec v = g() in v"),
        (
            "letrec f = fun() -> |g() v = g() in v",
            "let\n  g = fun() -> todo\nin\n  letrec f = fun() -> g() v = g() in v",
        ),
        ("letrec f = fun() -> 1 in |g()", "letrec f = fun() -> 1 g = fun() -> todo in g()"),
        (
            "let a = g() in letrec f = fun() -> |g() in f",
            "let g = fun() -> todo a = g() in letrec f = fun() -> g() in f",
        ),
        (
            "let f = fun() -> |g() h = fun(g) -> g in f",
            "let f = fun() -> let g = fun() -> todo in g() h = fun(g) -> g in f",
        ),
        ("let todo = 1 in |g()", "let todo = 1 g = fun() -> todo2 in g()"),
    ],
)
def test_the_function_goes_where_its_calls_see_it(marked, expected):
    source, span = unmarked(marked)
    [fix] = creations(source, span)
    assert apply_edits(source.text, fix.edits()) == expected


@pytest.mark.parametrize("marked", ["add(|g, 1)", "let f = fun() -> |g() g = fun() -> 1 in f", "|g(1) 2 +"])
def test_none_is_made_for_a_value_or_a_hidden_function_or_in_broken_text(marked):
    assert not any(fix.edits for fix in creations(*unmarked(marked)))


def test_no_fix_turns_the_placeholder_into_a_name_that_looks_like_it():
    assert quick_fixes(*unmarked("let toto = 1 in add(toto, |todo)")) == []


def test_the_body_is_the_only_error_and_writing_it_gives_the_value():
    created = 0
    for seed in range(80):
        source = Program.of(program(seed))
        sites = source.site.descend(lambda site: True)
        calls = [site for site in sites if isinstance(site.node, Call) and site.node.callee.name == "add"]
        if not calls:
            continue
        text = source.text
        for start in sorted({site.start for site in random.Random(seed).choices(calls, k=2)}):
            text = text[:start] + "sum" + text[start + len("add") :]
        [fix] = creations(Program.of(text), Span(start, start))
        after = Program.of(apply_edits(text, fix.edits()))
        [error] = after.errors
        assert after.text[error.start : error.end] == fix.placeholder
        one, other = after.site.at(error.start).parent.node.params
        written = after.text.replace(fix.placeholder, f"add({one.name}, {other.name})")
        assert outcome(written) == outcome(source.root)
        created += 1
    assert created > 50
