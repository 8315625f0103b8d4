"""The constants that reduction knows. Each is a name, so a binder may hide it."""

import operator
from math import log2

from lanthorn.calculus.limits import MAX_DIGITS, LimitError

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
