"""The corners of each refactoring. The manual's own examples are run by `test_manual.py`."""

import pytest

from lanthorn.refactor import (
    drop_parameter,
    extract,
    extract_function,
    extract_occurrences,
    inline,
    lift,
    merge,
    sink,
    split,
)
from tests.refactor.marked import after, refusal

EDITS = [
    (
        lift,
        "fun(k) -> |fun(x) -> add(k, x)",
        "let lambda = fun(k, x) -> add(k, x) in fun(k) -> fun(x) -> lambda(k, x)",
    ),
    (lift, "fun(k) -> let |f = fun(x) -> k in f", "let f = fun(k, x) -> k in fun(k) -> fun(x) -> f(k, x)"),
    (
        lift,
        "fun(k) -> let |f = fun() -> letrec g = fun() -> k in g() in f()",
        "let f = fun(k) -> letrec g = fun() -> k in g() in fun(k) -> f(k)",
    ),
    (
        lift,
        "add(let |f = fun() -> 1 in f(), let f = 2 in f)",
        "let f2 = fun() -> 1 in add(f2(), let f = 2 in f)",
    ),
    (
        sink,
        "let |a = add(1, 2) in fun(c) -> if c then a else 0",
        "fun(c) -> if c then let a = add(1, 2) in a else 0",
    ),
    (sink, "let |f = fun(x) -> x in fun(x) -> f(x)", "fun(x) -> let f = fun(x2) -> x2 in f(x)"),
    (drop_parameter, "let f = fun(|x,y)->add(x,y) in f(1,2)", "let f = fun(y)->add(1,y) in f(2)"),
    (inline, "let |a = add(1, 2) in mul(a, a)", "mul(add(1, 2), add(1, 2))"),
    (inline, "let a = add(1, 2) in mul(a, |a)", "let a = add(1, 2) in mul(a, add(1, 2))"),
    (inline, "let a = add(1, 2) in mul(|a, 3)", "mul(add(1, 2), 3)"),
    (
        inline,
        "let f = fun(x) -> mul(x, x) in |f(f(2))",
        "let f = fun(x) -> mul(x, x) in let x = f(2) in mul(x, x)",
    ),
    (inline, "letrec f = fun(n) -> add(1, |f(n)) in 1", "letrec f = fun(n) -> add(1, add(1, f(n))) in 1"),
    (
        inline,
        "letrec f = fun(n) -> if n then 1 else f(true) in |f(false)",
        "letrec f = fun(n) -> if n then 1 else f(true) in if false then 1 else f(true)",
    ),
    (inline, "let |f = fun(x) -> x in fun(x) -> f", "fun(x) -> fun(x2) -> x2"),
    (inline, "fun(g) -> let |k = fun(x) -> 1 in k(g())", "fun(g) -> let x = g() in 1"),
    (inline, "let\r\n\t|a = 1\r\n\tb = a\r\nin\r\n\tb", "let\r\n\tb = 1\r\nin\r\n\tb"),
    (
        extract,
        "fun(g) -> if true then 1 else add(1, [g()])",
        "fun(g) -> if true then 1 else let value = g() in add(1, value)",
    ),
    (
        extract,
        "fun(g) -> add(g(1), [g(2)])",
        "fun(g) ->\n  let\n    value = g(1)\n    value2 = g(2)\n  in\n    add(value, value2)",
    ),
    (extract, "let value = 1 in add(value, [2])", "let value = 1 value2 = 2 in add(value, value2)"),
    (extract_function, "[add(1, 2)]", "let extracted = fun() -> add(1, 2) in extracted()"),
    (
        extract_function,
        "let k = 1 f = fun(b, a) -> [add(a, sub(k, b))] in f",
        "let\n  k = 1\n  extracted = fun(b, a) -> add(a, sub(k, b))\n"
        "  f = fun(b, a) -> extracted(b, a)\nin\n  f",
    ),
    (
        extract_function,
        "letrec\n  f = fun(n) -> add(1, [f(n)])\nin 1",
        "letrec\n  extracted = fun(n) -> f(n)\n  f = fun(n) -> add(1, extracted(n))\nin 1",
    ),
    (
        extract_function,
        "letrec a = 1 b = [add(a, 1)] in b",
        "let\n  extracted = fun(a) -> add(a, 1)\nin\n  letrec a = 1 b = extracted(a) in b",
    ),
    (
        extract_occurrences,
        "fun(g) -> if g(1) then [g(1)] else g( 1 )",
        "fun(g) -> let value = g(1) in if value then value else value",
    ),
    (
        extract_occurrences,
        "fun(g) -> if true then add([g(1)], g(1)) else g(1)",
        "fun(g) -> if true then let value = g(1) in add(value, value) else g(1)",
    ),
    (
        extract_occurrences,
        "let f = fun() -> 10 g = fun() -> [10] in g",
        "let value = 10 f = fun() -> value g = fun() -> value in g",
    ),
    (
        extract_occurrences,
        "eq([fun(a) -> a], fun(b) -> b)",
        "let function = fun(a) -> a in eq(function, function)",
    ),
    (
        extract_occurrences,
        "fun(g) -> g(g(1), [g(2)], g(2))",
        "fun(g) ->\n  let\n    value = g(1)\n    value2 = g(2)\n  in\n    g(value, value2, value2)",
    ),
    (split, "|letrec a = 1 f = fun() -> a in f()", "let a = 1 f = fun() -> a in f()"),
    (merge, "let a = |let b = 2 in b in let b = 3 in a", "let b2 = 2 a = b2 in let b = 3 in a"),
    (
        merge,
        "|let f = fun(x) -> x in letrec x = fun() -> x() in f",
        "letrec f = fun(x2) -> x2 x = fun() -> x() in f",
    ),
]

REFUSALS = [
    (lift, "let |f = fun() -> 1 in f()", "already at the top level"),
    (sink, "fun(g) -> let |a = g() in if true then a else 0", "inside a branch it might not run"),
    (sink, "fun(g) -> let |a = g() in fun() -> a", "it would run only on a call"),
    (drop_parameter, "let f = fun(|x) -> x in add(f(1), f(2))", "both `1` and `2`"),
    (drop_parameter, "let f = fun(|x) -> x in f", "used as a value"),
    (drop_parameter, "let f = fun(|x) -> x in let y = 1 in f(y)", "`y`, which is not in scope"),
    (drop_parameter, "let f = fun(|x) -> x(2) in f(1)", "only a name can"),
    (inline, "fun(g) -> let |a = g() in if true then a else 0", "inside a branch it might not run"),
    (inline, "fun(g) -> let |a = g() in 1", "Nothing uses it"),
    (inline, "fun(g) -> let |a = g() in add(g(1), a)", "change places with other work"),
    (inline, "let |f = if true then add else sub in f(1, 2)", "only a name can"),
    (inline, "fun(g) -> let a = g() in add(a, |a)", "do that work again"),
    (inline, "fun(g) -> let a = g() in if true then |a else 0", "inside a branch it might not run"),
    (inline, "let f = fun(x) -> x in add(f(1), |f(1, 2))", "a call gives 2"),
    (inline, "letrec |f = fun() -> f() in 1", "uses itself"),
    (inline, "let |a = 1 in add(a, 2", "Mend the error first"),
    (extract, "add[(1, 2)]", "one whole expression"),
    (extract, "letrec f = [fun() -> f()] in 1", "directly after its name"),
    (extract_function, "[add](1, 2)", "only a name can"),
    (extract_function, "letrec f = [fun() -> f()] in 1", "directly after its name"),
    (extract_occurrences, "fun(g) -> if g() then [g(1)] else g(1)", "sure to have run"),
    (extract_occurrences, "fun(g) -> eq(fun() -> g(1), fun() -> [g(1)])", "sure to have run"),
    (split, "|letrec f = fun() -> g() g = fun() -> f() in 1", "all depend on one another"),
    (merge, "|letrec f = fun() -> f() in let a = f in a", "values cannot see its functions"),
]


@pytest.mark.parametrize(("refactoring", "marked", "edited"), EDITS)
def test_an_edit(refactoring, marked, edited):
    assert after(refactoring, marked) == edited


@pytest.mark.parametrize(("refactoring", "marked", "reason"), REFUSALS)
def test_a_refusal(refactoring, marked, reason):
    assert reason in refusal(refactoring, marked)


@pytest.mark.parametrize("marked", ["fun(x) -> |x", "|add(1, 2)", "|nope"])
def test_only_a_binding_has_a_value_to_inline(marked):
    assert refusal(inline, marked) is None


@pytest.mark.parametrize(
    "marked", ["eq(fun(x) -> [add(x, 1)], fun(x) -> add(x, 1))", "eq([fun(a, b) -> a], fun(a, b) -> b)"]
)
def test_the_same_text_with_another_meaning_is_no_occurrence(marked):
    assert refusal(extract_occurrences, marked) is None


def test_nested_calls_are_inlined_without_new_names_for_each():
    lets = " ".join([f"a{count} = x" for count in range(5)])
    text = after(inline, f"let |f = fun(x) -> let {lets} in x in {'f(' * 30}1{')' * 30}")
    assert text.count("a4 =") >= 24
