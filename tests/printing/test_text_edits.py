import random

import pytest

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import apply_edits
from lanthorn.printing.original_layout import pretty
from lanthorn.refactor.support.offer import edits_for, replace
from lanthorn.syntax.rewriting import copy, kept, made_for, rebuild
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Let, Var
from tests.programs import program


def wrap_in_let(node):
    origin = made_for(node)
    return Let(False, [Binding(Binder("new", origin), node, origin)], Var("new", origin), origin)


def add_child(node):
    origin = made_for(node)
    children = list(node.children())
    if isinstance(node, Let):
        return rebuild(node, [Binding(Binder("new", origin), copy(node.body), origin), *children])
    if isinstance(node, Fun):
        return rebuild(node, [Binder("new", origin), *children])
    return (
        rebuild(node, [*children, Var("new", origin)]) if isinstance(node, Call) else Var("new", kept(node))
    )


def drop_child(node):
    children = node.children()
    if isinstance(node, Call) and node.args:
        return rebuild(node, children[:-1])
    return rebuild(node, children[1:]) if isinstance(node, (Let, Fun)) and len(children) > 1 else copy(node)


def rewritten(marked, rewrite):
    source = Program.of(marked.replace("|", ""))
    site = source.site.at(marked.index("|"))
    site = site.parent if site.parent and isinstance(site.parent.node, Call) and site.index == 0 else site
    return apply_edits(source.text, edits_for(source, replace(site, rewrite(site.node))))


@pytest.mark.parametrize(
    ("marked", "rewrite", "expected"),
    [
        ("f( 1 ,  |g(a) )", add_child, "f( 1 ,  g(a, new) )"),
        ("|f(\n  a,\n  b\n)", add_child, "f(\n  a,\n  b,\n  new\n)"),
        ("|fun() ->\n  1", add_child, "fun(new) ->\n  1"),
        ("|fun(a)  ->\n  1", drop_child, "fun() ->\n  1"),
        ("|let a = 1\n    b = 2\nin b", add_child, "let new = b\n    a = 1\n    b = 2\nin b"),
        ("|let\n  a = 1\n  b = 2\n\n  c = 3\nin b", drop_child, "let\n  b = 2\n\n  c = 3\nin b"),
        ("let a = |f(1)in a", lambda node: Var("y", made_for(node)), "let a = y in a"),
        (
            "fun(x) -> |f(\r\n\tx\r\n)",
            wrap_in_let,
            "fun(x) ->\r\n\tlet\r\n\t\tnew = f(\r\n\t\t\tx\r\n\t\t)\r\n\tin\r\n\t\tnew",
        ),
    ],
)
def test_the_users_layout_stays(marked, rewrite, expected):
    assert rewritten(marked, rewrite) == expected


def test_edits_touch_only_what_changes():
    source = Program.of("let\n  a = f(1)\n  b = 2\nin\n  g(b)")
    call = source.site.child(0).child(1)
    assert edits_for(source, replace(call, add_child(call.node))) == [(13, 13, ", new")]


@pytest.mark.parametrize("rewrite", [wrap_in_let, add_child, drop_child])
def test_the_edited_text_is_the_rewritten_tree(rewrite):
    for seed in range(150):
        text = program(seed)
        source = Program.of(
            [text, text.replace("\n", "\r\n"), text.replace(") ", ")").replace(" = ", "=")][seed % 3]
        )
        sites = [site for site in source.site.descend(lambda site: True) if isinstance(site.node, Expr)]
        site = random.Random(seed).choice([site for site in sites if site.node.offsets] or sites)
        root = replace(site, rewrite(site.node))
        after = Program.of(apply_edits(source.text, edits_for(source, root)))
        assert not after.parsed.errors
        assert pretty(after.root) == pretty(root)
