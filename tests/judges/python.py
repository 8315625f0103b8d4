"""Generated Python programs, whose value is that of their last statement."""

import ast
import warnings

from tests.judges.writer import Writer, inside, rows


class Python(Writer):
    numbers = rows("""
        <e> + <e> ¦ <e> - <e> ¦ <e> * <e> ¦ <a>-<a> ¦ (<e> + <e>) * <a> ¦ <a> - (<e> - <a>) ¦ -<a>
        (lambda p: p + <a>)(<e>) ¦ (lambda p: lambda q: p - q)(<e>)(<a>)
    """)
    odd_numbers = rows(r"""
        <a> // <a> ¦ <a>//<a> ¦ (<a>⏎// <a>) ¦ <a> // -<a> ¦ <a> // <v> if <t> else <a> ¦ <a> // abs(<a>)
        <a> ** 2 ¦ -<a> ** 2 ¦ <a> % <a> ¦ <a> / 1 ¦ ~<a> ¦ +<a> ¦ --<a> ¦ -- <v> ¦ <a> --<a> ¦ <a> -- <v>
        <a> - -<a> ¦ <a> -<a> ¦ <a> +<a> ¦ <a> * -<a> ¦ <a> + +<a> ¦ <a> << 1 ¦ <a> >> 1 ¦ <a> & <a>
        <a> | <a> ¦ <a> ^ <a> ¦ <a> if <t> else <a> ¦ (<a> if <t> else <a>) ¦ <a> and <a> ¦ <a> or <a>
        (<t>) + <a> ¦ (<t> and <a> or <a>) ¦ 1_0 ¦ 0x1 ¦ 0b11 ¦ 1e1 ¦ 2. ¦ .5 ¦ 00 ¦ (<a>,) ¦ (<a>, <a>)[1]
        [<a>][0] ¦ <v> .real ¦ abs(<e>) ¦ max(<a>, <a>) ¦ min(<a>, <a>) ¦ pow(<a>, 2) ¦ sum((<a>, <a>))
        (w := <e>) ¦ (lambda: <e>)() ¦ (lambda: <e>) ¦ (lambda p, q=2: p - q)(<a>) ¦ (lambda *p: 1)(<a>)
        (lambda p, q: p - q)(q=<a>, p=<a>) ¦ (lambda p,: p)(<a>,) ¦ ((<e>)) ¦ (<v>) ¦ (<a>⏎- <a>)
        (<a> -⏎<a>) ¦ <a> \⏎- <a> ¦ (<a> # <v>⏎+ <a>) ¦ (<a> #-1⏎) ¦ (lambda p: p)(lambda: <a>)()
        (<a>) - (<a>) ¦ -(<e>) ¦ (lambda p: p(<a>))(lambda q: q * 2) ¦ (lambda p: (p))(<a>)
        (lambda p: -p)(<a>) ¦ (lambda p: p ())(int)
    """)
    tests = rows("<e> == <a> ¦ <a> != <a> ¦ <v> == <d> and <v> != <d> ¦ <v> == <d> or <v> == <d> ¦ True")
    odd_tests = rows("""
        not <t> ¦ not(<t>) ¦ not <a> ¦ <a> ¦ <a> < <a> ¦ <a> >= <a> ¦ <a> == <a> == <a> ¦ <a> != <a> != <a>
        <a> is <a> ¦ <a> is not <a> ¦ <a> in (1, 2) ¦ <a> not in [1] ¦ (<t>) == (<t>) ¦ (<t>) == 1 ¦ 1 == True
        False != 0 ¦ <t> or <t> and <t> ¦ (<t> or <t>) and <t> ¦ (<t>) & (<t>) ¦ (<t>) ¦ None ¦ <a>==-<a>
    """)

    _may_fall = False  # Whether a statement follows the block in hand, so that it need not return.

    def program(self):
        lines = self.block({}, "", 2)
        return "\n".join(lines)

    def call(self, name, arity, scope, depth):
        gap = " " * self.odd()
        return f"{name}{gap}({', '.join(self.number(scope, depth) for _ in range(arity))})"

    def block(self, scope, pad, depth):
        lines = []
        for _ in range(self.pick([0, 0, 1] if pad else [1, 2, 2, 3]) if depth >= 0 else 0):
            if self.odd():
                lines += [pad + self.fill(_ODD_STATEMENTS, scope, 1).replace("\n", "\n" + pad)]
            written, scope = self.definition(scope, pad, depth)
            lines += written
        if pad:
            return lines + self.ending(scope, pad, depth)
        if self.odd():
            lines += [self.fill(["<a>", "<v>"], scope, 1)]
        return [*lines, self.fill(_RESULTS, scope, 2)]

    def definition(self, scope, pad, depth):
        if depth <= 0 or self.maybe(0.5 if pad else 0.3):
            name = self.name(scope)
            return [f"{pad}{name}{': int' * self.odd()} = {self.number(scope, 1)}"], inside(scope, [name])
        name, parameters = self.name(scope, True), self.parameters(scope)
        inner, listed = inside(scope, parameters), ", ".join(parameters)
        if self.maybe(0.2):
            lines = [f"{pad}{name} = lambda {listed}: {self.number(inner, 1)}"]
        else:
            head = f"def {name}({listed}{'=1' * bool(listed and self.odd())}){' -> int' * self.odd()}"
            outer, self._may_fall = self._may_fall, False
            lines = self.suite(head, inner, pad, depth - 1)
            self._may_fall = outer
        return lines, scope | {name: len(parameters)}

    def suite(self, head, scope, pad, depth):
        lines = self.block(scope, pad + self.pick(["    ", "    ", "  "]), depth)
        if self.maybe(0.25) and not any(line.lstrip().startswith(("if", "def")) for line in lines):
            return [f"{pad}{head}: {'; '.join(line.strip() for line in lines)}"]
        return [f"{pad}{head}:{'  # a note' * self.odd()}", *lines]

    def ending(self, scope, pad, depth):
        """In a branch it may fall through to what follows the `if`."""
        is_branch = self._may_fall
        if is_branch and self.odd(2):
            return [pad + self.fill(["<a>", "pass", "w = <a>", "return", "if <t>: return <a>"], scope, 1)]
        if depth < 0 or self.maybe(0.45):
            dead = [pad + self.fill(["return <a>", "-<a>", "(<a>)", "w = 1"], scope, 1)] * self.odd()
            return [f"{pad}return {self.number(scope, 1)}", *dead]
        has_else, has_more = self.pick([(True, False), (False, True), (True, self.odd(6))])
        self._may_fall = is_branch or has_more
        lines = self.suite(f"if {self.test(scope, 1)}", scope, pad, depth - 1)
        if self.maybe(0.25):
            lines += self.suite(f"elif {self.test(scope, 1)}", scope, pad, depth - 1)
        self._may_fall = is_branch
        if has_else:
            lines += self.suite("else", scope, pad, depth - 1)
            return lines + [f"{pad}return {self.digit()}"] * has_more
        return lines + (self.block(scope, pad, depth - 1) if not (is_branch and self.odd(4)) else [])


_RESULTS = rows("<a> ¦ <a> ¦ <e> ¦ <e> ¦ <a> + <a> ¦ -<a> ¦ - <a> ¦ (<e>) * 2 ¦ (<a>) ¦ <t>")
_ODD_STATEMENTS = rows("""
    <v> += 1 ¦ <v> -= <a> ¦ <v> *= 2 ¦ <v> = <e> ¦ <v> = w = <a> ¦ <v>, w = <a>, <a> ¦ <v> = <a>, ¦ <a> ¦ -<a>
    pass ¦ # a note ¦ #<v> ¦ "a note" ¦ assert True ¦ w: int ¦ if <t>: <v> = <a> ¦ if <t>:⏎  <a> ¦ <v> == <a>
    if <t>:⏎  w = 1⏎else:⏎  w = 2 ¦ for w in (1, 2): <v> = w ¦ while False: pass ¦ w = 1; ¦ w = <v>⏎(<a>)
    @(lambda p: lambda *q: 7) ¦ nonlocal <v> ¦ global <v>
""")


def value_of(text):
    try:
        with warnings.catch_warnings(action="ignore"):
            *statements, last = ast.parse(text).body
            names = {}
            exec(compile(ast.Module(statements, []), "", "exec"), names)
            value = eval(compile(ast.Expression(last.value), "", "eval"), names)
    except Exception:
        return None
    return "<<function>>" if callable(value) else str(value).lower()
