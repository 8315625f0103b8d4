import random

import pytest

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Span, apply_edits
from lanthorn.refactor.quick_fixes import quick_fixes
from lanthorn.refactor.rename import CannotRename, rename, renaming_edits
from lanthorn.syntax.tree import Binder
from tests.oracle import outcome
from tests.programs import NAMES, program
from tests.stdio_client import Refused


def test_rename(edit):
    editor = edit("let f = fun(|x) -> add(x, x  x = 3 in f(x)")
    assert editor.ask("prepareRename")["placeholder"] == "x"
    assert (
        editor.applied(editor.ask("rename", newName="été"))
        == "let f = fun(été) -> add(été, été  x = 3 in f(x)"
    )


@pytest.mark.parametrize(
    ("source", "name", "reason"),
    [
        ("let |a = 1 in a", "then", "keyword"),
        ("let |a = 1 in a", "a$", "not a legal name"),
        ("let |a = 1 in a", "", "not a legal name"),
        ("let |a = 1 in a", "eq", "built in"),
        ("|add(1, 2)", "plus", "built in"),
        ("l|et a = 1 in a", "b", "keyword"),
        ("|nope", "b", "not in scope"),
        ("let a = 1\n|b = 2 in b", "a", "would shadow the `a` on line 1"),
        ("let |a = 1 in\nfun(b) -> 1", "b", "would be shadowed by the `b` on line 2"),
        ("letrec f = fun(x) -> 1 |g = fun() -> 2 in f", "x", "be shadowed"),
    ],
)
def test_rename_refuses_with_the_reason(edit, source, name, reason):
    with pytest.raises(Refused, match=reason):
        edit(source).ask("rename", newName=name)


def test_rename_is_refused_exactly_when_it_would_break_the_program():
    refusals = 0
    for seed in range(250):
        chance = random.Random(seed)
        source = Program.of(program(seed))
        binders = [site for site in source.site.descend(lambda site: True) if isinstance(site.node, Binder)]
        if not binders:
            continue
        binder, name = chance.choice(binders), chance.choice(NAMES)
        try:
            assert outcome(apply_edits(source.text, rename(source, binder.start, name))) == outcome(
                source.root
            )
        except CannotRename:
            refusals += 1
            assert Program.of(apply_edits(source.text, renaming_edits(binder, name))).errors
    assert 20 < refusals < 200


@pytest.mark.parametrize(
    ("source", "title", "expected"),
    [
        ("let total = 1 in |totla", "Change to `total`", "let total = 1 in total"),
        ("if |True then 1 else 2", "Change to `true`", "if true then 1 else 2"),
        ("let f = fun(n) -> |f(n) in f", "Change `let`", "letrec f = fun(n) -> f(n) in f"),
        (
            "let f = fun() -> |g() g = fun() -> f() in f",
            "Change `let`",
            "letrec f = fun() -> g() g = fun() -> f() in f",
        ),
        (
            "let\n  f = fun(n) -> |f(n)\n  a = f\nin\n  a",
            "Change `let`",
            "letrec\n  f = fun(n) -> f(n)\nin\n  let a = f in a",
        ),
        ("let a = 1 in add(a, let |a = a in a)", "Rename", "let a = 1 in add(a, let a2 = a in a2)"),
        ("let a$b = 1 in |a$b", "Rename", "let a_b = 1 in a_b"),
        ("let |add = 1 in add", "Rename", "let add2 = 1 in add2"),
        ("let\n  |a = add(1, 2)\n  b = 2\nin b", "Remove unused", "let\n  b = 2\nin b"),
        ("let |a = 1 in let b = a in 5", "Remove unused `a` and 1", "5"),
        (
            "letrec |f = fun() -> g() h = fun() -> 1 g = fun() -> f() in h",
            "Remove",
            "letrec h = fun() -> 1 in h",
        ),
        ("1 |+ 2", "Write `add(1, 2)`", "add(1, 2)"),
        ("if true |1 else 2", "Insert `then`", "if true then 1 else 2"),
    ],
)
def test_quick_fixes(edit, source, title, expected):
    assert edit(source).after_action(title) == expected


def test_work_that_may_fail_is_not_removed(edit):
    editor = edit("fun(f) -> let |a = f(1) in 2")
    [action] = editor.client.actions(editor.cursor, only=["quickfix"])
    assert "may fail" in action["disabled"]["reason"]


def test_removing_what_is_unused_keeps_the_outcome():
    removed = 0
    for seed in range(60):
        source = Program.of(program(seed, hazards=True))
        expected = outcome(source.root, calls=2000)
        for hint in source.diagnostics:
            for fix in quick_fixes(source, Span(hint.start, hint.start)):
                if fix.edits:
                    removed += 1
                    assert outcome(apply_edits(source.text, fix.edits()), calls=2000) == expected
    assert removed > 100


def test_an_action_for_an_older_text_is_not_resolved(edit):
    editor = edit("let total = 1 in |totla")
    [action] = editor.client.actions(editor.cursor, only=["quickfix"])
    editor.client.change((0, 0), (0, 0), " ")
    with pytest.raises(Refused, match="has changed"):
        editor.client.request("codeAction/resolve", action)
