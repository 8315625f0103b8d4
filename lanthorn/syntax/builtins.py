"""The names that are bound from the start.

Python code takes them from this table. tests/test_builtins.py names each place that still lacks a new one,
such as the grammars that colour a text. The runtime takes every built-in function to have two parameters.
"""

import operator
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

Type = Literal["number", "boolean"]


class BuiltinSignature(NamedTuple):
    """A call with arguments of these types cannot fail: the refactorings rely on that."""

    takes: tuple[Type | None, ...]  # None for an argument that may be any value.
    gives: Type


class Builtin(NamedTuple):
    params: tuple[str, ...] | None  # None for a value that is not a function.
    description: str
    type: Type | BuiltinSignature
    # The value itself, or what a call with fitting arguments gives.
    meaning: bool | Callable[[Any, Any], int]


def _equal(left: object, right: object) -> bool:
    return type(left) is type(right) and isinstance(left, int) and left == right


_ARITHMETIC = BuiltinSignature(("number", "number"), "number")

BUILTINS = {
    "true": Builtin(None, "The boolean true.", "boolean", True),
    "false": Builtin(None, "The boolean false.", "boolean", False),
    "add": Builtin(("a", "b"), "The sum of two integers.", _ARITHMETIC, operator.add),
    "sub": Builtin(
        ("a", "b"),
        "Subtracts the second integer from the first. The result may be negative.",
        _ARITHMETIC,
        operator.sub,
    ),
    "mul": Builtin(("a", "b"), "The product of two integers.", _ARITHMETIC, operator.mul),
    "eq": Builtin(
        ("a", "b"),
        "True for two equal integers or two equal booleans, false for anything else.",
        BuiltinSignature((None, None), "boolean"),
        _equal,
    ),
}

# Parts of the table, for those who run a program.
CONSTANTS = {name: each.meaning for name, each in BUILTINS.items() if isinstance(each.meaning, bool)}
OPERATIONS = {name: each.meaning for name, each in BUILTINS.items() if not isinstance(each.meaning, bool)}
SIGNATURES = {name: each.type for name, each in BUILTINS.items() if isinstance(each.type, BuiltinSignature)}
