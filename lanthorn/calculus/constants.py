"""The constants that reduction knows. Each is a name, so a binder may hide it."""

import operator
from math import log2

from lanthorn.calculus.limits import MAX_DIGITS, LimitError
from lanthorn.calculus.terms import Lam, Num, Term, Var, as_call
from lanthorn.runtime.values import integer, show

_ARITHMETIC = {"add": operator.add, "sub": operator.sub, "mul": operator.mul}
_MAX_BITS = int(MAX_DIGITS * log2(10))

BOOLEANS = {"true": True, "false": False}
ARITY = {"if": 3, "eq": 2, **dict.fromkeys(_ARITHMETIC, 2)}
CONSTANTS = frozenset({*BOOLEANS, *ARITY})

# Stands for any function as an operand, as a constant can tell no more about one.
FUNCTION = object()


def operate(name: str, left: object, right: object) -> int | None:
    """An operand is an integer, a boolean, FUNCTION, or None if it is stuck. None if there is no result."""
    if left is None or right is None:
        return None
    if name == "eq":
        return left is not FUNCTION and type(left) is type(right) and left == right
    if type(left) is not int or type(right) is not int:
        return None
    if name == "mul" and left.bit_length() + right.bit_length() > _MAX_BITS:
        raise LimitError(f"a product grows past the limit of {MAX_DIGITS:,} digits")
    result: int = _ARITHMETIC[name](left, right)
    return result


def operand(term: Term) -> object:
    """A reduced term, as `operate` takes it."""
    match as_call(term):
        case Num() as literal, []:
            return number(literal)
        case Var(name), [] if name in BOOLEANS:
            return BOOLEANS[name]
        case Var(name), arguments if len(arguments) < ARITY.get(name, 0):
            return FUNCTION
        case Lam(), []:
            return FUNCTION
        case _:
            return None


def constant(value: int) -> Term:
    return Var(show(value)) if isinstance(value, bool) else Num(show(value))


def number(term: Num) -> int:
    return -integer(term.text[1:]) if term.text[0] == "-" else integer(term.text)
