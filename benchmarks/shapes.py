"""Programs of 3,000 lines in the shapes that people write, each with a line that one might add to it."""

from typing import NamedTuple

LINES = 3_000


class Shape(NamedTuple):
    opening: str
    line: str  # `{n}` is its number, and `{m}` that of the line above.
    closing: str
    typed: str
    step: int = 1  # Of how many lines `line` consists.

    def text(self):
        count = LINES // self.step
        lines = [self.line.format(n=n, m=n - 1) + "\n" for n in range(1, count + 1)]
        return f"{self.opening}\n{''.join(lines)}{self.closing.format(n=count)}\n"

    def places(self):
        """Lines above which `typed` can stand."""
        return {"start": 1 + self.step, "middle": 1 + LINES // 2, "end": 1 + LINES - self.step}


SHAPES = {
    "`let … in` chain": Shape("let a0 = 0 in", "let a{n} = add(a{m}, 1) in", "a{n}", "let b = mul(a0, 2) in"),
    "the same, all unused": Shape("let a0 = 0 in", "let a{n} = add(a0, 1) in", "a0", "let b = mul(a0, 2) in"),
    "`else if` chain": Shape(
        "let x = 7 in", "if eq(x, {n}) then 1 else", "0", "if eq(x, 0) then add(x, 2) else"
    ),
    "`letrec` chain": Shape(
        "let f0 = fun(x) -> x in",
        "letrec f{n} = fun(x) -> if eq(x, 1) then f{m}(x) else f{n}(0) in",
        "f{n}(5)",
        "letrec g = fun(y) -> g(f0(y)) in",
    ),
    "one function": Shape(
        "let f = fun(a0) ->",
        "  let a{n} = add(a{m}, 1) in\n  if eq(a{n}, 0) then a0 else",
        "  a{n}\nin f(1)",
        "  let b = mul(a0, 2) in",
        step=2,
    ),
    "curried functions": Shape(
        "let x = 7 in", "fun(p{n}) -> if eq(p{n}, 1) then x else\n", "x", "fun(q) -> let r = q in", step=2
    ),
    "nested calls": Shape("let x = 7 in", "add(mul(x, 1),", "x" + ")" * LINES, "let b = mul(x, 2) in"),
    "nested functions": Shape(
        "let x0 = 7 in",
        "let f{n} = fun(x{n}) ->\n  if eq(x{m}, 1) then 0\n  else",
        "0" + "".join(f" in f{n}(2)" for n in range(LINES // 3, 0, -1)),
        "let b = mul(x0, 2) in",
        step=3,
    ),
    "100 long functions": Shape(
        "letrec f0 = fun(x) -> x",
        "  f{n} = fun(x) ->\n" + "    if eq(x, 1) then f{m}(x) else\n" * 28 + "    x",
        "in f{n}(1)",
        "  g = fun(y) -> f0(add(y, 2))",
        step=30,
    ),
    "one call": Shape("fun(f, x) -> f(", "  add(x, 1),", "  x)", "  mul(x, 2),"),
}
