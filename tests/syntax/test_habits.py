import random

import pytest

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Span, apply_edits
from lanthorn.refactor.quick_fixes import quick_fixes
from tests.habits import HABITS, in_habits, mended
from tests.oracle import outcome
from tests.programs import program

PYTHON = """\
def fact(n: int) -> int:
    if n == 0:
        return 1
    return n * fact(n - 1)

def is_even(n):
    if n == 0: return true
    elif n == 1: return false
    else: return is_odd(n - 1)

def is_odd(n):
    m = n - 1
    return n != 0 and is_even(m)

start = 2 + 3
if is_even(start): 0
else: fact(start,)
"""
HASKELL = """\
letrec
  fact :: Int -> Int
  fact n = if n == 0 then 1 else n * fact (n - 1)
  twice f x = f (f x)
  sum-to n = go n 0
  go k acc = let acc' = acc + k in if k == 0 then acc' else go (k - 1) acc'
in twice (\\y -> y + sum-to 4) (fact 4)
"""
ML = """\
let rec even n = if n = 0 then true else odd (n - 1)
and odd n = if n = 0 then false else even (n - 1)
in let val scale = fun (a : int) -> fun (b : int) -> a * b
   in if even 10 then scale 6 7 else -1 end
"""
LISP = """\
(letrec ((my-fact (lambda (n)
                    (if (= n 0)
                        1
                        (* n (my-fact (- n 1)))))))
  (my-fact (add 2 3)))
"""
JAVASCRIPT = """\
function power(b, n) {
  if (n == 0) { return 1; } else { return b * power(b, n - 1); }
}
power(2, 10)
"""


@pytest.mark.parametrize(
    ("text", "words", "fixed"),
    [
        ("1 + 2 * add(3, 4)", "`+`", "add(1, mul(2, add(3, 4)))"),
        ("5 - 2 - 1", "`-`", "sub(sub(5, 2), 1)"),
        ("(1 + 2) * 3", "`+`", "mul(add(1, 2), 3)"),
        ("if 1 == 2 then 3 else 4", "`==`", "if eq(1, 2) then 3 else 4"),
        ("fun(x) -> if x = 0 then 3 else 4", "`=`", "fun(x) -> if eq(x, 0) then 3 else 4"),
        ("1 < 2", "`<`", None),
        ("1 + 2 * if true then 3 else 4", "`+`", "add(1, mul(2, if true then 3 else 4))"),
        ("add 1 2", "`f a b`", "add(1, 2)"),
        ("add 1 (mul 2 3)", "`f a b`", "add(1, mul(2, 3))"),
        ("add (mul 2 3)\n  4", "`f a b`", "add(mul(2, 3),\n  4)"),
        ("(add 1 (mul 2 3))", "`(f a b)`", "add(1, mul(2, 3))"),
        ("(* (+ 1 2 3) (- 4 1))", "`*`", "mul(add(add(1, 2), 3), sub(4, 1))"),
        ("fun(f) -> let a = f 1 b = a in b", "`f a b`", "fun(f) -> let a = f(1) b = a in b"),
        ("fun(f, x) -> add(f x, 1)", "`f a b`", "fun(f, x) -> add(f(x), 1)"),
        ("fun(f, x) -> f(f x)", "`f a b`", "fun(f, x) -> f(f(x))"),
        ("fun(end) -> add 1 end", "`f a b`", "fun(end) -> add(1, end)"),
        ("(if true 3 4)", "not parentheses", "if true then 3 else 4"),
        ("(lambda (x y) x)", "`lambda`", "fun(x, y) -> x"),
        ("(let ((a 1) (b a)) b)", "not parentheses", "let a = 1 b = a in b"),
        ("letrec f x = f(x) in f", "parameters", "letrec f = fun(x) -> f(x) in f"),
        ("let f x y = x in f", "parameters", "let f = fun(x, y) -> x in f"),
        ("let a = 1\n  f x = a in f", "parameters", "let a = 1\n  f = fun(x) -> a in f"),
        ("let val a = 1 in a", "`val`", "let a = 1 in a"),
        ("let fun f x = x in f", "`fun` takes no name", "let f = fun(x) -> x in f"),
        ("let x' = 1 in add(x', x')", "prime", "let x2 = 1 in add(x2, x2)"),
        ("fun(x, x2, x') -> x'", "prime", "fun(x, x2, x3) -> x3"),
        ("let my-name = 1 in my-name", "hyphen", "let my_name = 1 in my_name"),
        (
            "letrec f = fun() -> in-a() in-a = fun() -> 1 in f",
            "hyphen",
            "letrec f = fun() -> in_a() in_a = fun() -> 1 in f",
        ),
        ("fun(a, b) -> a-b", "`-`", "fun(a, b) -> sub(a, b)"),
        ("if true then 1 elif false then 2 else 3", "`elif`", "if true then 1 else if false then 2 else 3"),
        ("fun(x) -> return x", "`return`", "fun(x) -> x"),
        ("fun(x) -> return (x)", "`return`", "fun(x) -> x"),
        ("let a = 1\nreturn a", "`return`", "let a = 1\nin a"),
        ("if true: 1 else: 2", "colons", "if true then 1 else 2"),
        ("if true:\n  1\nelse:\n  2", "colons", "if true then\n  1\nelse\n  2"),
        ("f(1) where f = fun(x) -> x", "`where`", None),
        ("let\n  a = f(b)\n    where f x = x\n          b = c where c = 1\n  d = a\nin d", "`where`", None),
        ("fun(x) -> a where a = b; b = x", "`where`", None),
        ("let a = 1 in a end", "`end`", "let a = 1 in a"),
        ("let a = let b = 1 in b end\n  c = a in c", "`end`", "let a = let b = 1 in b\n  c = a in c"),
        ("fun(x: int, f: int -> int) -> x", "type annotations", "fun(x, f) -> x"),
        ("fun(x): int -> x", "type annotations", "fun(x) -> x"),
        ("fun(x: int) -> int -> x", "type annotations", "fun(x) -> x"),
        ("let a: int = 1 in a", "type annotations", "let a = 1 in a"),
        ("let\n  a :: Int\n  a = 1\nin a", "type annotations", "let\n  a = 1\nin a"),
        ("fun(x) { x }", "braces", "fun(x) -> x"),
        ("fun(x) {\n  x;\n}", "braces", "fun(x) ->\n  x"),
        ("if true { 1 } else { 2 }", "braces", "if true then 1 else 2"),
        ("def f(x): x\nf", "`def`", "let\n  f = fun(x) -> x\nin f"),
        ("def f(x): f(x)\nf(1)", "`def`", "letrec\n  f = fun(x) -> f(x)\nin f(1)"),
        ("let def f(x): x in f", "`def`", "let f = fun(x) -> x in f"),
        ("a = 1\nb = a\nb", "`let`", "let\n  a = 1\n  b = a\nin b"),
        ("fun(f) -> f(1,)", "trailing comma", "fun(f) -> f(1)"),
        ("fun(x,) -> x", "trailing comma", "fun(x) -> x"),
        ("add(1)(2)", "only a name", "add(1, 2)"),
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
        ("x -> x", "`fun`", "fun(x) -> x"),
        ("fun(f) -> f(x -> add(x, 1), 2)", "`fun`", "fun(f) -> f(fun(x) -> add(x, 1), 2)"),
        ("fun(a) -> b -> add(a, b)", "`fun`", "fun(a) -> fun(b) -> add(a, b)"),
        ("let k = a b -> b in k", "`fun`", "let k = fun(a, b) -> b in k"),
        ("let k = a b => a in k", "`fun`", "let k = fun(a, b) -> a in k"),
        ("fnu x -> x", "`fun`", None),
        ("let a = b a -> b  b = 1 in a", "`fun`", "let a = fun(b, a) -> b  b = 1 in a"),
        ("LET a = 1 in a", "lower case", "let a = 1 in a"),
        ("If eq(1, 2) then 1 else 2", "lower case", "if eq(1, 2) then 1 else 2"),
        ("# it's (so\n1", "comments", "1"),
        ("// one\r\n1", "comments", "1"),
        ("1 // one\r\n", "comments", None),  # In Python it divides.
        ("add(1, (* a\n b *) 2)", "comments", "add(1,  2)"),
        ('add("a b", 1)', "strings", None),
        ("1.5", "fractions", None),
        ("let a\u200bb = 1 in ab", "U+200B (zero width space)", "let ab = 1 in ab"),
    ],
)
def test_habits_from_other_languages(text, words, fixed):
    [error] = Program.of(text).errors
    assert words in error.message
    assert (error.fix and apply_edits(text, error.fix.edits)) == fixed


@pytest.mark.parametrize("text", ["fun(a) -> if a -> 1 else 2", "fun(a) -> add(a ->, 1)", "true -> 1"])
def test_an_arrow_after_a_test_or_a_name_in_scope_starts_no_function(text):
    errors = Program.of(text).errors
    assert errors
    assert not any("`fun`" in error.message for error in errors)


def test_no_fix_builds_on_a_guess():
    errors = Program.of("let f = x, y -> add(x, y) in f(1, 2)").errors
    assert errors
    assert not any(error.fix for error in errors)


@pytest.mark.parametrize(
    "text",
    [
        "let e1 = 3 in (- 1e1)",
        "let x = 3 in add(2x)",
        "let x10 = 3 in mul 0x10",
        "let\n  a = 010\nin\n  a + 010",
        "def f(n):\n    return n + 1\nf(1_0)",
    ],
)
def test_no_fix_reads_a_number_of_another_language_as_ours(text):
    errors = Program.of(text).errors
    assert errors
    assert not any(error.fix for error in errors)


@pytest.mark.parametrize(
    "text", ["let a1b = 1in if true then a1b + 2else 0", "def f(n):\n    return n + 1  # 2nd try\nf(2)"]
)
def test_digits_beside_a_keyword_in_a_name_or_in_a_comment_raise_no_doubt(text):
    assert outcome(mended(text, random.Random(0))) == "3"


def test_removing_a_comment_of_several_lines_does_not_join_the_code_around_it():
    text = "add(1, /* or\r\n2 */ 3)"
    [error] = Program.of(text).errors
    assert apply_edits(text, error.fix.edits) == "add(1,\r\n 3)"


def test_no_fix_respells_a_name_whose_binder_may_lie_in_unread_text():
    def titles(text):
        return [fix.title for fix in quick_fixes(Program.of(text), Span(0, len(text)))]

    assert "Change to `q`" not in titles("(fun p q -> p - q) (9 - 2 (* a (* b *) - 1 *)) 1")
    assert "Change to `total`" in titles("let total = 2 ** 3 in totl")


def test_the_words_of_those_habits_are_legal_names():
    text = "let rec = 1 and = rec LET = and λ = LET where = λ end = where def = end return = def in return"
    assert not Program.of(text).diagnostics


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("let g = fun(a) -> fun(b) -> mul(a, b) in 1 + g(2)(3)", "7"),
        ("let g = fun(a) -> fun(b) -> mul(a, b) in 2 * g 2 3 + 1", "13"),
        ("1 + 2 * if true then 3 else 4", "7"),
        ("let f x y = x - y in f(5)(2)", "3"),
        ("(\\x -> \\y -> x - y) 5 2", "3"),
        ("let my-n = 5 n = 2 in my-n-n", "3"),
        ("let f = fun(x) -> return (x + 1) * 2 in f(1)", "4"),
        (PYTHON, "120"),
        (PYTHON.replace("\n", "\r\n"), "120"),
        (HASKELL, "44"),
        (ML, "42"),
        (LISP, "120"),
        (JAVASCRIPT, "1024"),
    ],
    ids=lambda text: text[:20],
)
def test_the_fixes_keep_the_meaning_in_any_order(text, value):
    for seed in range(2):
        assert outcome(mended(text, random.Random(seed))) == value


@pytest.mark.parametrize(
    "text",
    [
        "let f = fun(x, y) -> x in f 1",
        "add 1 2 3",
        "add -1",
        "add(1,)",
        "fun(f, g) -> g(f 1)",
        "fun(f, g) -> f(g(1, 2)",
        "let f = fun() -> 1 in (f)",
        "1 == 1 == 1",
        "7 // 2",
        "(1, 2)",
        "1 2",
        "add(1, 2 3)",
        "if true then 1 else 2 end + 1",
        "fun(x) { x }(1)",
        "function f(n) { return n }\ng = (n) => f(n)\n(1 + 2) * 3",
        "letrec f = fun(n) -> if eq(n, 0) then a else b where a = 1; b = f(sub(n, 1)) in f(1)",
    ],
)
def test_no_fix_is_offered_where_the_intent_is_unclear(text):
    errors = Program.of(text).errors
    assert errors
    assert all(error.code == "syntax" and not error.fix for error in errors)


@pytest.mark.parametrize("habit", HABITS)
def test_a_program_written_in_one_habit_keeps_its_value(habit):
    for seed in range(4):
        text = program(seed, 20)
        assert outcome(mended(in_habits(text, seed, [habit], 0.6), random.Random(seed))) == outcome(text)


@pytest.mark.parametrize("seed", range(25))
def test_a_program_written_in_all_habits_keeps_its_value(seed):
    text = program(seed, 12)
    assert outcome(mended(in_habits(text, seed, rate=0.25), random.Random(seed))) == outcome(text)
