"""Seeded random programs that are well scoped and, unless asked otherwise, finish without an error."""

import random

INT, BOOL = "int", "bool"

# Few names, so that disjoint scopes reuse them; some look like those that rewrites generate.
NAMES = [*"abfghknxyλ", "go", "fix", "pair", "self", "inc", "letter", "iffy", "été"]
NAMES += ["f0", "f1", "f2", "f_0", "f_1", "g_0", "g_1", "x_1", "x2"]


def program(seed, size=40, hazards=False):
    """With `hazards`, parts fail or never finish, often behind an `if` that does not reach them."""
    generator = _Generator(random.Random(seed), hazards)
    return generator.expression(generator.random.choice([INT, INT, INT, BOOL]), {}, size, "")


class _Generator:
    """A type is INT, BOOL or (parameter types, result type). A scope maps names to (type, fuel).

    A letrec's functions take a count first and stop at zero. Inside the group, `fuel` is the text that a
    call must pass for it, or None where a call might not finish.
    """

    def __init__(self, source, hazards):
        self.random = source
        self.hazards = hazards

    def expression(self, wanted, scope, size, pad):
        pick = self.random.random()
        if self.hazards and size > 2 and pick < 0.07:
            return self.hazard(wanted, scope, size, pad)
        if size <= 1:
            return self.leaf(wanted, scope, pad)
        if size >= 8 and pick < 0.33:
            return self.letrec(wanted, scope, size, pad)
        if size >= 4 and pick < 0.55:
            return self.let(wanted, scope, size, pad)
        if size >= 4 and pick < 0.63:
            test, then, other = (
                self.expression(kind, scope, size // 3, pad) for kind in (BOOL, wanted, wanted)
            )
            return f"if {test} then {then} else {other}"
        if (call := self.call(wanted, scope, size, pad)) and self.random.random() < 0.75:
            return call
        if wanted in (INT, BOOL):
            operator = "eq" if wanted == BOOL else self.random.choice(["add", "sub", "add", "mul"])
            left = self.expression(INT, scope, size // 2, pad)
            right = (
                self.random.randrange(4) if operator == "mul" else self.expression(INT, scope, size // 2, pad)
            )
            return f"{operator}({left}, {right})"
        return self.function(wanted, scope, size - 1, pad)

    def leaf(self, wanted, scope, pad):
        names = [name for name, (kind, fuel) in scope.items() if kind == wanted and fuel == "any"]
        if names and self.random.random() < 0.8:
            return self.random.choice(names)
        if wanted == INT:
            return str(self.random.randrange(10))
        if wanted == BOOL:
            return self.random.choice(["true", "false"])
        if wanted == ((INT, INT), INT) and self.random.random() < 0.5:
            return "add"
        return self.function(wanted, scope, 1, pad)

    def type(self, depth=2):
        if depth == 0 or self.random.random() < 0.55:
            return self.random.choice([INT, INT, INT, BOOL])
        return self.function_type(depth)

    def function_type(self, depth=2):
        count = self.random.choice([0, 1, 1, 1, 2, 2, 3])
        return tuple(self.type(depth - 1) for _ in range(count)), self.type(depth - 1)

    def name(self, scope):
        return self.random.choice([name for name in NAMES if name not in scope] or [f"v{len(scope)}"])

    def parameters(self, kinds, scope):
        inner = dict(scope)
        for kind in kinds:
            inner[self.name(inner)] = (kind, "any")
        return list(inner)[len(scope) :], inner

    def function(self, wanted, scope, size, pad):
        names, inner = self.parameters(wanted[0], scope)
        return f"fun({', '.join(names)}) -> {self.expression(wanted[1], inner, size, pad)}"

    def call(self, wanted, scope, size, pad):
        names = [
            name
            for name, (kind, fuel) in scope.items()
            if kind not in (INT, BOOL) and kind[1] == wanted and fuel
        ]
        if not names:
            return None
        name = self.random.choice(names[-4:])
        (kinds, _), fuel = scope[name]
        args = [self.expression(kind, scope, size // (len(kinds) + 1), pad) for kind in kinds]
        if fuel != "any":
            args[0] = str(self.random.randrange(3)) if fuel == "small" else fuel
        return f"{name}({', '.join(args)})"

    def let(self, wanted, scope, size, pad):
        scope = dict(scope)
        count = self.random.choice([1, 1, 2, 3])
        bindings = []
        for _ in range(count):
            kind = self.random.choice([self.type(), self.function_type(), ((self.type(0),), wanted)])
            make = (
                self.function if kind not in (INT, BOOL) and self.random.random() < 0.8 else self.expression
            )
            value = make(kind, scope, size // (count + 2), pad + "  ")
            name = self.name(scope)
            scope[name] = (kind, "any")
            bindings.append(f"{name} = {value}")
        return self.group("let", bindings, self.expression(wanted, scope, size // 2, pad + "  "), pad)

    def letrec(self, wanted, scope, size, pad):
        scope = dict(scope)
        values = []
        for _ in range(self.random.choice([0, 0, 0, 1, 2])):
            value = self.expression(INT, scope, size // 6, pad + "  ")
            name = self.name(scope)
            scope[name] = (INT, "any")
            values.append(f"{name} = {value}")
        group = {}
        for _ in range(self.random.choice([1, 1, 2, 2, 3])):
            kinds = (INT, *self.function_type()[0][:2])
            group[self.name({**scope, **group})] = (kinds, self.random.choice([wanted, wanted, INT]))
        bindings = [
            f"{name} = {self.recursive(name, group, scope, size // (len(group) + 1), pad)}" for name in group
        ]
        for place, value in zip(
            sorted(self.random.randint(0, len(group)) for _ in values)[::-1], values[::-1], strict=True
        ):
            bindings.insert(place, value)

        after = {**scope, **{name: (kind, "small") for name, kind in group.items()}}
        if self.random.random() < 0.25:
            # A function of the group used as a value.
            alias, name = self.name(after), self.random.choice(list(group))
            inner = {**after, alias: after[name]}
            rest = self.call(wanted, inner, size // 3, pad) or self.expression(wanted, inner, size // 3, pad)
            body = f"let {alias} = {name} in {rest}"
        else:
            body = self.random.random() < 0.6 and self.call(wanted, after, size // 3, pad + "  ")
        return self.group(
            "letrec", bindings, body or self.expression(wanted, after, size // 3, pad + "  "), pad
        )

    def recursive(self, name, group, scope, size, pad):
        kinds, result = group[name]
        names, inner = self.parameters(
            kinds, {**scope, **{other: (kind, None) for other, kind in group.items()}}
        )
        base = self.expression(result, inner, size // 3, pad + "  ")
        inner.update({other: (kind, f"sub({names[0]}, 1)") for other, kind in group.items()})
        step = self.random.random() < 0.4 and self.call(result, inner, size, pad + "  ")
        step = step or self.expression(result, inner, max(size, 4), pad + "  ")
        return f"fun({', '.join(names)}) -> if eq({names[0]}, 0) then {base} else {step}"

    def group(self, keyword, bindings, body, pad):
        if not any("\n" in text for text in [*bindings, body]) and self.random.random() < 0.4:
            return f"{keyword} {' '.join(bindings)} in {body}"
        return "".join(
            [keyword, *[f"\n{pad}  {binding}" for binding in bindings], f"\n{pad}in\n{pad}  {body}"]
        )

    def hazard(self, wanted, scope, size, pad):
        name = self.name(scope)
        bad = self.random.choice(
            [
                "add(true, 1)",
                "if 0 then 1 else 2",
                "eq(1)",
                "true(1)",
                f"letrec {name} = fun() -> {name}() in {name}()",
            ]
        )
        if self.random.random() < 0.2:
            return bad
        test = self.random.choice(["true", "eq(0, 0)", self.expression(BOOL, scope, 2, pad)])
        return f"if {test} then {self.expression(wanted, scope, size - 2, pad)} else {bad}"
