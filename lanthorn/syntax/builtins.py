"""The names that are bound from the start."""

from typing import NamedTuple


class Builtin(NamedTuple):
    params: tuple[str, ...] | None  # None for a value that is not a function.
    description: str


BUILTINS = {
    "true": Builtin(None, "The boolean true."),
    "false": Builtin(None, "The boolean false."),
    "add": Builtin(("a", "b"), "The sum of two integers."),
    "sub": Builtin(("a", "b"), "Subtracts the second integer from the first. The result may be negative."),
    "mul": Builtin(("a", "b"), "The product of two integers."),
    "eq": Builtin(("a", "b"), "True for two equal integers or two equal booleans, false for anything else."),
}
