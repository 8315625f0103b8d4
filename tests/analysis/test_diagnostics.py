import random
import re

import pytest

from lanthorn.analysis.diagnostics import diagnose
from lanthorn.analysis.program import Program
from lanthorn.analysis.unbound import nearest_name
from tests.oracle import outcome
from tests.programs import NAMES, program


def marked(text):
    """The text with each diagnostic as «code:span»."""
    for each in reversed(Program.of(text).diagnostics):
        text = f"{text[: each.start]}«{each.code}:{text[each.start : each.end]}»{text[each.end :]}"
    return text


@pytest.mark.parametrize(
    "expected",
    [
        "let f = fun(x) -> x  x = 3 in f(x)",
        "let a = 1 in let «shadowing:a» = 2 in a",
        "fun(x, «shadowing:x») -> «unbound:y»",
        "let «shadowing:add» = 1 in 2",
        "let f = fun() -> «unbound:f»() in f",
        "let a = «unbound:b» b = 1 in a",
        "letrec f = fun() -> v v = 1 in f",
        "letrec v = «unbound:f»() f = fun() -> 1 in v",
        "letrec v = let f = 1 in f  f = fun() -> v in f",
        "letrec f = fun(«shadowing:v») -> 1 v = 2 in f",
        "letrec f = fun() -> 1 «shadowing:f» = fun() -> 2 in f",
        "let «dollar-name:a$b» = 1 «dollar-name:a$b» = 2 in «dollar-name:a$b»(«dollar-name:$c»)",
        "let f = fun(x) -> x g = f in eq(«arity:g()», «arity:eq(1)»)",
        "if «type:1» then add(«type:true», «type:add») else let n = mul(2, 3) in «type:n»(1)",
        "fun(c) -> add(if c then 1 else true, c(c))",
        "let «unused:a» = 1 «unused:b» = a c = 2 in c",
        "letrec «unused:f» = fun() -> g() «unused:g» = fun() -> f() in fun(ignored) -> 1",
        "let «unused:a» = 1 in let «unused:f» = fun() -> let b = a in b in 2",
        "let f = fun(a, b) -> a in add(f(1, 2), «arity:f(1)»)",
        "let f = fun(a «syntax:b») -> a in f(1)",
        "let «unused:x» = 1 in «unbound:y»",
    ],
)
def test_findings(expected):
    assert marked(re.sub("«[a-z-]+:|»", "", expected)) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("letrec v = f() f = fun() -> 1 in v", "Not in scope: f (a value in a `letrec` is bound first"),
        ("letrec v = v in v", "cannot see itself"),
        ("let f = fun() -> g() g = fun() -> 1 in f", "cannot see later ones"),
        ("fun(a, a) -> a", "Already defined: a"),
        ("a$b", 'unexpected "$"'),
        ("eq(1)", "`eq` takes 2 arguments, but is given 1"),
    ],
)
def test_messages(text, words):
    assert words in Program.of(text).diagnostics[0].message


@pytest.mark.parametrize(
    ("text", "meant"),
    [("halve", "false"), ("halve(1)", None), ("let total = 1 in totl(1)", None), ("fun(to) -> todo", None)],
)
def test_a_suggestion_fits_its_place(text, meant):
    source = Program.of(text)
    assert nearest_name(source.site.at(source.errors[0].start)) == meant


def test_shadowing_points_at_the_first_binder():
    [error] = Program.of("fun(first) -> let first = 1 in first").diagnostics
    assert error.related[0][:2] == (4, 9)


def test_a_program_that_cannot_fail_gets_no_warning():
    for seed in range(200):
        text = program(seed)
        assert outcome(text) != "fails"
        assert {each.code for each in Program.of(text).diagnostics} <= {"unused"}


def test_the_checker_and_the_resolver_agree():
    faults = 0
    for seed in range(200):
        chance = random.Random(seed)
        source = Program.of(
            re.sub(rf"\b{chance.choice(NAMES)}\b", chance.choice(NAMES), program(seed), count=3)
        )
        for code, nodes in [
            ("unbound", source.resolution.unbound),
            ("shadowing", source.resolution.shadowing),
        ]:
            found = [error.start for error in source.errors if error.code == code]
            assert found == sorted(source.starts[node] for node in nodes)
            faults += len(found)
    assert faults > 40


def test_an_editor_is_sent_the_first_of_very_many():
    source = Program.of(f"let {' '.join(f'a{index} = nope' for index in range(600))} in 1")
    assert (len(source.errors), len(source.diagnostics), len(diagnose(source.parsed))) == (500, 700, 1200)
