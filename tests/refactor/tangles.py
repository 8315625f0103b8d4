"""Small, untyped, well-scoped programs with few names, in which the order of failures and loops matters."""

import random

_NAMES = ["a", "b", "f", "g", "x", "x2", "a2", "value", "lambda"]
_TROUBLE = ["add(true, 1)", "spin()", "eq(1)"]


def tangle(seed):
    chance = random.Random(seed)
    text = _Tangler(chance).expression({}, chance.randint(3, 5))
    return f"letrec spin = fun() -> spin() in {text}" if "spin" in text else text


class _Tangler:
    """A scope maps each name to its number of parameters, if it is known to be a function."""

    def __init__(self, chance):
        self.chance = chance

    def expression(self, scope, depth):
        forms = [self.group] * 4 + [self.call] * 4 + [self.conditional, self.function, self.leaf]
        return self.chance.choice(forms if depth > 0 else [self.leaf])(scope, depth - 1)

    def leaf(self, scope, depth):
        if self.chance.random() < 0.08:
            return self.chance.choice(_TROUBLE)
        return self.chance.choice([*scope, *list(scope)[-2:], "1", "2"])

    def conditional(self, scope, depth):
        test = self.chance.choice(["true", "false", f"eq({self.expression(scope, depth - 1)}, 1)"])
        return f"if {test} then {self.expression(scope, depth)} else {self.expression(scope, depth)}"

    def call(self, scope, depth):
        functions = [name for name, count in scope.items() if count is not None]
        name = self.chance.choice([*functions * 4, *list(scope)[-1:], "add", "sub"])
        count = scope.get(name, 2)
        count = self.chance.randrange(3) if count is None or self.chance.random() < 0.02 else count
        args = [self.expression(scope, self.chance.choice([0, depth])) for _ in range(count)]
        return f"{name}({', '.join(args)})"

    def function(self, scope, depth, count=None):
        params = self.new_names(scope, self.chance.randrange(3) if count is None else count)
        return f"fun({', '.join(params)}) -> {self.expression(scope | dict.fromkeys(params), depth)}"

    def new_names(self, scope, count):
        spare = [f"v{len(scope) + at}" for at in range(count)]
        free = [name for name in _NAMES if name not in scope][: count + 2]
        return self.chance.sample(free, count) if len(free) >= count else spare

    def group(self, scope, depth):
        recursive = self.chance.random() < 0.4
        names = self.new_names(scope, self.chance.randint(1, 3))
        counts = {name: self.chance.choice([None, None, 0, 1, 2]) for name in names}
        bindings = []
        seen = dict(scope)
        for name, count in counts.items():
            if count is not None:
                value = self.function(scope | counts if recursive else seen, depth, count)
            else:
                value = self.expression(seen, depth - 1)
                value = "1" if recursive and value.startswith("fun") else value
            if count is None or not recursive:
                seen[name] = count
            bindings.append(f"{name} = {value}")
        body = self.expression(scope | counts, depth)
        return f"{'letrec' if recursive else 'let'} {' '.join(bindings)} in {body}"
