"""What compiled code calls."""

import operator
from collections.abc import Callable
from types import FunctionType
from typing import Any


class Failure(Exception):
    """Holds the value at fault. The line that raises it tells which expression that is."""


class NotNumber(Failure):
    pass


class NotBoolean(Failure):
    pass


class BadCallee(Failure):
    pass


class BadOperand(Failure):
    """From a built-in that was passed as a value. Also holds which argument is at fault."""


def _arithmetic(operation: Callable[[int, int], int]) -> Callable[[object, object, object], int]:
    def apply(closure: object, left: object, right: object) -> int:
        if type(left) is not int:
            raise BadOperand(left, 0)
        if type(right) is not int:
            raise BadOperand(right, 1)
        return operation(left, right)

    return apply


def _eq(closure: object, left: object, right: object) -> bool:
    return type(left) is type(right) is not tuple and left == right


def _outer(closure: Any, levels: int) -> Any:
    for _ in range(levels):
        closure = closure[2]
    return closure


def _entry(loop: FunctionType, member: int) -> FunctionType:
    """A way into a loop of several functions. Its last parameter says where to start."""
    return FunctionType(loop.__code__, loop.__globals__, None, (member,) * loop.__code__.co_argcount)


_PRIMITIVES = {
    "add": _arithmetic(operator.add),
    "sub": _arithmetic(operator.sub),
    "mul": _arithmetic(operator.mul),
    "eq": _eq,
}

NAMES: dict[str, object] = {
    "__builtins__": {},
    **{kind.__name__: kind for kind in (type, int, bool, tuple, list)},
    **{kind.__name__: kind for kind in (NotNumber, NotBoolean, BadCallee)},
    **{name: (function, 2) for name, function in _PRIMITIVES.items()},
    "primitives": frozenset(_PRIMITIVES.values()),
    "len": len,
    "outer": _outer,
    "entry": _entry,
}
