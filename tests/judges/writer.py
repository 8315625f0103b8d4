"""What the generators share. A program is mostly plain, as an odd corner with no fix would hide the next."""

import random
import re

_NAMES = [*"abcnxyz", "total", "count", "acc"]
_FUNCTION_NAMES = [*"fghk", "go", "twice", "step"]


class Writer:
    """A scope maps each name to its arity, or to None for a number.

    Subclasses write from templates, in which each `<letter>` is filled by the method that `slots` names.
    """

    slots = {"e": "number", "a": "atom", "t": "test", "d": "digit", "v": "variable"}  # noqa: RUF012

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.pick = self.chance.choice
        self._oddness = self.pick([0.02, 0.05, 0.1])
        self._reuses_names = self.maybe(0.25)
        self._count = 0

    def maybe(self, share=0.5):
        return self.chance.random() < share

    def odd(self, times=1):
        return self.maybe(self._oddness * times)

    def fill(self, templates, scope, depth):
        def slot(match):
            return getattr(self, self.slots[match[1]])(scope, depth - 1)

        return re.sub(r"<([a-z])>", slot, self.pick(templates))

    def name(self, scope, is_function=False):
        if self._reuses_names and self.maybe(0.4) and scope:
            return self.pick([name for name in scope if (scope[name] is None) != is_function] or ["add"])
        if self.odd(0.3):
            return self.pick(["add", "sub", "mul", "eq"])
        self._count += 1
        return self.pick(_FUNCTION_NAMES if is_function else _NAMES) + str(self._count)

    def parameters(self, scope, least=0):
        count = max(self.pick([0, 1, 1, 1, 2, 2]), least)
        return list(dict.fromkeys([self.name(scope) for _ in range(count)]))

    def digit(self, scope=None, depth=0):
        return self.pick("01234579")

    def variable(self, scope, depth=0):
        numbers = [name for name, arity in scope.items() if arity is None]
        return self.pick(numbers[-4:]) if numbers else self.digit()

    def atom(self, scope, depth):
        functions = [name for name, arity in scope.items() if arity is not None]
        if functions and depth >= 0 and self.maybe(0.5):
            name = self.pick(functions[-3:])
            return self.call(name, scope[name], scope, depth - 1)
        return self.variable(scope) if self.maybe(0.7) else self.digit()

    def number(self, scope, depth):
        if self.odd() and depth >= 0:
            return self.fill(self.odd_numbers, scope, depth)
        if depth <= 0 or self.maybe(0.3):
            return self.atom(scope, depth)
        return self.fill(self.numbers, scope, depth)

    def test(self, scope, depth):
        return self.fill(self.odd_tests if self.odd(2) else self.tests, scope, min(depth, 1))


def inside(scope, names):
    return scope | dict.fromkeys(names)


def rows(text):
    """Templates, parted by `¦` or by lines. `⏎` is a line break."""
    return [each.strip().replace("⏎", "\n") for each in re.split("[¦\n]", text) if each.strip()]
