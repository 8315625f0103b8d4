"""Groups of a chosen shape and size, and programs that have tripped rewrites of `letrec`."""

from lanthorn.analysis.program import Program

PARITY = """\
letrec
  even = fun(n) -> if eq(n, 0) then true else odd(sub(n, 1))
  odd = fun(n) -> if eq(n, 0) then false else even(sub(n, 1))
in
  even(10)
"""

AWKWARD = [
    "letrec in 3",
    "letrec a = 1 b = add(a, 1) in b",
    "letrec f = fun() -> k k = 2 g = fun(a, b, c) -> add(f(), c) in g(0, 0, k)",
    # A value cannot see the group's functions, so it may reuse their names.
    "letrec f = fun(x) -> k k = letrec f = fun(x) -> x in f(4) in f(1)",
    "letrec f = fun(x) -> g(x) g = fun(y) -> y k = let g = 7 in g in f(k)",
    # `g` is used only in an inner group.
    "letrec f = fun(x) -> letrec h = fun(y) -> g(y) in h(x) g = fun(x) -> add(x, 1) in f(1)",
    "letrec f = fun(x) -> if eq(x, 0) then f else f(0) in let g = f(1) in eq(g, g)",
    "letrec f = fun(x) -> fun(y) -> if eq(x, 0) then y else let g = f(0) in g(x) in let h = f(3) in h(1)",
    "letrec two = fun(h, x) -> h(h(x)) up = fun(x) -> if eq(x, 0) then two(up, 1) else add(x, 1) in up(0)",
    "let f_0 = 1 x_1 = 2 in letrec f = fun(x) -> let f_1 = f_0 in f_1 f_0_2 = fun() -> x_1 in f(f_0_2())",
    "letrec fix = fun(make) -> pair(make) pair = fun(p) -> p first = fun(a, b) -> fix(b) in first(1, 2)",
    "letrec f = fun(f_make, f_again) -> f_again in let f_tuple = f(1, 2) in f_tuple",
    "let g = fun(f) -> f in letrec f = fun(x) -> g(x) in letrec x = fun(y) -> f(y) in x(5)",
    "add(letrec f = fun(x) -> x in f(1), letrec f = fun(x) -> f(x) g = fun() -> 2 in g())",
    "letrec f = fun(x) -> f(x, x) in f(1)",
    "letrec f = fun(x) -> f(x) in f(1)",
    "letrec k = add(true, 1) f = fun() -> 1 in f()",
    "letrec 𝑓 = fun(λ) -> if eq(λ, 0) then 0 else été(λ) été = fun(λ) -> 𝑓(sub(λ, 1)) in 𝑓(2)",
]


def ring(count):
    """Each function calls the next, and the last calls the first."""
    return _group(count, lambda at: f"f{(at + 1) % count}(sub(x, 1))")


def chain(count):
    """Each function calls the next, and nothing is recursive."""
    return _group(count, lambda at: f"f{at + 1}(sub(x, 1))" if at + 1 < count else "x")


def dense(count):
    """Each function uses all of them."""
    return _group(count, lambda at: "".join(f"f{other}(" for other in range(count)) + "0" + ")" * count)


def nested(depth):
    """Each group is inside a function of the one before."""
    opening = "".join(f"letrec f{level} = fun(x{level}) -> " for level in range(depth))
    return opening + "7" + "".join(f" in f{level}(1)" for level in reversed(range(depth)))


def loops(count):
    """Each function calls itself, and the next."""
    return _group(count, lambda at: f"add(f{at}(0), f{min(at + 1, count - 1)}(sub(x, 1)))")


def side_by_side(count):
    """So many small groups, each of which uses the value of the one before."""
    lines = [
        f"  v{at + 1} = letrec go = fun(n) -> if eq(n, 0) then v{at} else go(sub(n, 1)) in go(2)\n"
        for at in range(count)
    ]
    return f"let\n  v0 = 1\n{''.join(lines)}in\n  v{count}\n"


def _group(count, step):
    lines = [f"  f{at} = fun(x) -> if eq(x, 0) then {at} else {step(at)}\n" for at in range(count)]
    return f"letrec\n{''.join(lines)}in\n  f0(5)\n"


def root_of(text):
    return Program.of(text).require_no_errors().root
