"""What compiled code calls."""

from collections.abc import Callable
from types import FunctionType
from typing import Any

from lanthorn.runtime.primitives import OPERATION_OF, Operation


class Failure(Exception):
    """Holds the value at fault. The line that raises it tells which expression that is."""


class NotNumber(Failure):
    pass


class NotBoolean(Failure):
    pass


class BadCallee(Failure):
    pass


class BadOperand(Failure):
    """From a built-in that was passed as a value. Also holds the argument's index, and the type it needs."""


def _as_function(operation: Operation) -> Callable[[object, object, object], int]:
    meaning, left_type, right_type, *_ = operation

    def apply(closure: object, left: object, right: object) -> int:
        if left_type and type(left) is not left_type:
            raise BadOperand(left, 0, left_type)
        if right_type and type(right) is not right_type:
            raise BadOperand(right, 1, right_type)
        return meaning(left, right)

    return apply


def _outer(closure: Any, levels: int) -> Any:
    for _ in range(levels):
        closure = closure[2]
    return closure


def _entry(loop: FunctionType, member: int) -> FunctionType:
    """A way into a loop of several functions. Its last parameter says where to start."""
    return FunctionType(loop.__code__, loop.__globals__, None, (member,) * loop.__code__.co_argcount)


_PRIMITIVES = {each.python_name: _as_function(each) for each in OPERATION_OF.values()}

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
