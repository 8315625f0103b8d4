"""The cheapest Python for `eq`. A plain `==` takes `True` for 1, and compares closures by their items."""

from collections.abc import Collection

from lanthorn.runtime.flow import BOOLEAN, NUMBER, Kind
from lanthorn.runtime.writer import Writer


def equality(out: Writer, left: str, one: Collection[Kind], right: str, other: Collection[Kind]) -> str:
    """`one` and `other` are the kinds that the left and the right value may have."""
    has_one_kind = len(one) == 1 or len(other) == 1
    if NUMBER not in one or NUMBER not in other:
        if BOOLEAN not in one or BOOLEAN not in other:
            return "False"
        if has_one_kind:
            return f"({left} is {right})"
    elif has_one_kind and BOOLEAN not in one and BOOLEAN not in other:
        return f"({left} == {right})"
    left, right = out.named(left), out.named(right)
    if has_one_kind:
        return f"({left} == {right} and type({left}) is type({right}))"
    return f"(type({left}) is type({right}) is not tuple and {left} == {right})"
