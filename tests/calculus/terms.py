"""Random terms with shadowing, free variables and recursive lets, and what to do with them."""

import random

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.limits import LimitError
from lanthorn.calculus.operations import Options, perform
from lanthorn.calculus.parser import parse_term
from lanthorn.calculus.printer import show_term
from lanthorn.calculus.variables import equal_up_to_renaming

_NAMES = ["f", "g", "x", "y", "p", "q", "x2"]
CHURCH_FACTORIAL = """
let fix f = (λx.f (x x)) (λx.f (x x));
    isZero n = n (λx.λa.λb.b) (λa.λb.a);
    times m n f = m (n f);
    pred n f x = n (λg.λh.h (g f)) (λu.x) (λu.u)
in fix (λself.λn.isZero n (λf.f) (times n (self (pred n)))) (λf.λx.f (f (f x)))
"""
CONVERSIONS = [
    *[(name, Options()) for name in ("de-lambda", "de-let", "sink", "drop-params", "drop")],
    *[("lift", Options(named, keep)) for named in (False, True) for keep in (False, True)],
]


def random_term(seed):
    chance = random.Random(seed)

    def term(scope, depth):
        pick = chance.random()
        if depth <= 0 or pick < 0.15:
            return chance.choice([*scope * 3, *scope[-2:] * 3, "a", "f", "1"])
        name = chance.choice(_NAMES)
        if pick < 0.35:
            return f"(λ{name}.{term([*scope, name], depth - 1)})"
        if pick < 0.55:
            return f"((λ{name}.{term([*scope, name], depth - 1)}) {term(scope, depth - 1)})"
        if pick < 0.72:
            names = chance.sample(_NAMES, chance.choice([1, 1, 2, 3, 4]))
            equations = [equation(each, scope + names, depth - 2) for each in names]
            return f"(let {' and '.join(equations)} in {term(scope + names, depth - 1)})"
        return (
            f"({' '.join([term(scope, 0), *[term(scope, depth - 2) for _ in range(chance.randint(1, 3))]])})"
        )

    def equation(name, scope, depth):
        params = chance.sample(_NAMES, chance.randrange(3))
        return f"{' '.join([name, *params])} = {term(scope + params, depth)}"

    return term([], chance.randint(2, 6))


def converted(operation, text, options=None):
    term = parse_term(text)
    return show_term(perform(operation, term, Derivation(term), options or Options()))


def normal_form(text, steps=300):
    """None if it takes more steps than this."""
    try:
        return converted("reduce", text, Options(max_steps=steps))
    except LimitError:
        return None


def same(one, other):
    return equal_up_to_renaming(parse_term(one), parse_term(other))


def check_conversions(text):
    """Gives whether the term has a normal form, which each conversion must then keep."""
    before = normal_form(text)
    for operation, options in CONVERSIONS:
        result = converted(operation, text, options)
        assert show_term(parse_term(result)) == result
        if before:
            after = normal_form(result, 100_000)
            assert after and same(before, after), (operation, options, text, result)
    return bool(before)
