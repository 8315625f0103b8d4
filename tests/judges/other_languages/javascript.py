"""Generated JavaScript programs, whose value is that of their last statement."""

from tests.judges.writer import Writer, inside, rows


class JavaScript(Writer):
    numbers = rows("""
        <e> + <e> ¦ <e> - <e> ¦ <e> * <e> ¦ <a>-<a> ¦ (<e> + <e>) * <a> ¦ -<a> ¦ (p => p + <a>)(<e>)
        (p => q => p - q)(<e>)(<a>) ¦ ((p, q) => { return p - q; })(<e>, <a>)
    """)
    odd_numbers = rows("""
        <a> ** 2 ¦ <a> % <a> ¦ <a> / 1 ¦ ~<a> ¦ ~~<a> ¦ +<a> ¦ --<v> ¦ -- <v> ¦ <v>-- ¦ ++<v> ¦ <v>++ ¦ - -<a>
        <v>-- - <a> ¦ <v> --> <a> ¦ <v>++ + <a> ¦ <a> -<a> ¦ <a> + +<a> ¦ <a> << 1 ¦ <a> & <a> ¦ <a> | 0
        <a> ^ <a> ¦ (<t> ? <a> : <a>) ¦ <t> ? <a> : <a> ¦ (<a> && <a>) ¦ (<a> || <a>) ¦ (<a> ?? <a>)
        (<a>, <a>) ¦ (<t>) + <a> ¦ 010 ¦ 0x1 ¦ 1_0 ¦ 1e1 ¦ 2. ¦ .5 ¦ [<a>][0] ¦ Math.abs(<a>) ¦ (<v> = <a>)
        (<v> += 1) ¦ (() => <e>)() ¦ (() => <e>) ¦ (function (p) { return p * 2 })(<a>)
        (function me(p) { return p })(<a>) ¦ ((p, q) => p)(<a>) ¦ (p => p)(<a>, <a>) ¦ (p => p)((<a>, <a>))
        (p => p) ((<a>, <a>)) ¦ ((p = 2) => p)() ¦ (p => { return⏎p })(<a>) ¦ (p => ({p}))(<a>)
        (p => { p = p + 1; return p })(<a>) ¦ ((<e>)) ¦ (<v>) ¦ <a> /* <v> */ + <a> ¦ <a> // <v>⏎+ <a>
        <a>⏎- <a> ¦ <a> -⏎<a> ¦ <a> /* a */ - /* b */ <a> ¦ void <a> ¦ typeof <a>
        (() => { return /*⏎*/ <a> })() ¦ (p => { { return p } })(<a>) ¦ `1` * <a>
    """)
    tests = rows("<e> == <a> ¦ <a> != <a> ¦ <v> == <d> && <v> != <d> ¦ <v> == <d> || <v> == <d> ¦ true")
    odd_tests = rows("""
        !(<t>) ¦ !<a> ¦ !!<a> ¦ !true ¦ <a> ¦ <a> < <a> ¦ <a> === <a> ¦ <a> !== <a> ¦ <a> == <a> == <a>
        <v> = <d> ¦ (<v> = <d>) ¦ (<t>) == (<t>) ¦ (<t>) == 1 ¦ 1 == true ¦ <t> || <t> && <t> ¦ <t>, <t>
        (<t>) & (<t>) ¦ <v> = <d> && true ¦ <a> =- <a> ¦ <v> =! <a>
    """)

    _may_fall = False  # Whether a statement follows the block in hand, so that it need not return.

    def program(self):
        self._end = self.pick([";", ";", ""])
        self._declarers = self.pick([[""], [""], ["let "], ["const ", "let ", "var ", ""]])
        return "\n".join(self.block({}, "", 2))

    def call(self, name, arity, scope, depth):
        gap = self.pick(" \n") * self.odd()
        return f"{name}{gap}({', '.join(self.number(scope, depth) for _ in range(arity))})"

    def block(self, scope, pad, depth):
        lines = []
        for _ in range(self.pick([0, 0, 0, 1] if pad else [1, 1, 2, 3]) if depth >= 0 else 0):
            written, scope = self.definition(scope, pad, depth)
            lines += written
            if self.odd(2):
                lines += [pad + self.fill(_ODD_STATEMENTS, scope, 1) + self._end]
        if pad:
            return lines + self.ending(scope, pad, depth)
        return [*lines, self.fill(_RESULTS, scope, 2) + self._end]

    def definition(self, scope, pad, depth):
        start = pad + self.pick(self._declarers)
        if depth <= 0 or self.maybe(0.5 if pad else 0.25):
            name = self.name(scope)
            return [f"{start}{name} = {self.number(scope, 1)}{self._end}"], inside(scope, [name])
        name, parameters = self.name(scope, True), self.parameters(scope)
        inner, listed = inside(scope, parameters), ", ".join(parameters)
        heads = [f"{start}{name} = ({listed}) =>", f"{start}{name} = function ({listed})"]
        if self.maybe(0.2):
            lines = [f"{heads[0]} {self.number(inner, 1)}{self._end}"]
        else:
            head = self.pick([*heads, *[f"{pad}function {name}({listed})"] * 4])
            outer, self._may_fall = self._may_fall, False
            lines = self.braced(head, inner, pad, depth - 1)
            self._may_fall = outer
        return lines, scope | {name: len(parameters)}

    def braced(self, head, scope, pad, depth):
        lines = self.block(scope, pad + "  ", depth)
        if head.lstrip().startswith(("if", "else")) and self.odd(3):
            return [f"{head} {lines[0].strip()}", *lines[1:]]
        if self.maybe(0.3) and (self._end or len(lines) == 1):
            return [f"{head} {{ {' '.join(line.strip() for line in lines)} }}"]
        return [f"{head} {{{' // a note' * self.odd()}", *lines, pad + "}"]

    def ending(self, scope, pad, depth):
        is_branch = self._may_fall
        if is_branch and self.odd(2):
            odd = ["<a>", "", "<v> = <a>", "return", "if (<t>) { return <a> }", "if (<t>) return <a>"]
            return [pad + self.fill(odd, scope, 1) + self._end]
        if depth < 0 or self.maybe(0.45):
            dead = [pad + self.fill(["return <a>", "-<a>", "(<a>)"], scope, 1)] * self.odd()
            return [f"{pad}return {self.number(scope, 1)}{self._end}", *dead]
        has_else, has_more = self.pick([(True, False), (False, True), (True, self.odd(6))])
        self._may_fall = is_branch or has_more
        lines = self.braced(f"{pad}if ({self.test(scope, 1)})", scope, pad, depth - 1)
        if self.maybe(0.25):
            lines += self.braced(f"{pad}else if ({self.test(scope, 1)})", scope, pad, depth - 1)
        self._may_fall = is_branch
        if has_else:
            lines += self.braced(f"{pad}else", scope, pad, depth - 1)
            return lines + [f"{pad}return {self.digit()}"] * has_more
        return lines + (self.block(scope, pad, depth - 1) if not (is_branch and self.odd(4)) else [])


_RESULTS = rows("<a> ¦ <a> ¦ <a> ¦ <e> ¦ <a> + <a> ¦ -<a> ¦ (<e>) * 2 ¦ <t> ¦ if (<t>) { <a> } else { <a> }")
_ODD_STATEMENTS = rows("""
    <v> += 1 ¦ <v> -= <a> ¦ <v>++ ¦ --<v> ¦ <v> = <e> ¦ <v> = w = <a> ¦ <v> = <a>, w = <a> ¦ <a> ¦ -<a> ¦ ;
    // a note ¦ /* a note */ ¦ "use strict" ¦ let w ¦ { let <v> = <a> } ¦ { <v> = <a> } ¦ here: <a>
    <v> == <a> ¦ if (<t>) <v> = <a> ¦ if (<t>) { <v> = <a> } ¦ if (<t>) { <a> } ¦ while (false) {} ¦ if (<t>);
    function w() { <v> = <a>; return 0 } w() ¦ w = <v>⏎(<a>)
""")
