"""The built-in functions, in the form that both evaluators want. Each takes two arguments."""

from collections.abc import Callable
from typing import Any, NamedTuple

from lanthorn.syntax.builtins import OPERATIONS, SIGNATURES

_TYPES = {"number": int, "boolean": bool, None: None}


class Operation(NamedTuple):
    meaning: Callable[[Any, Any], int]
    left: type | None  # What each argument must be, if anything.
    right: type | None
    gives: type | None
    python_name: str  # In compiled code. Its own may be a keyword there.


def _operation(index: int, name: str) -> Operation:
    (left, right), gives = SIGNATURES[name]
    return Operation(OPERATIONS[name], _TYPES[left], _TYPES[right], _TYPES[gives], f"b{index}")


OPERATION_OF = {name: _operation(index, name) for index, name in enumerate(OPERATIONS)}
