"""A transformation told as a series of named rules."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.diagnostic import shortened
from lanthorn.syntax.tree import Expr

_MOST_LISTED = 4


class Step(NamedTuple):
    """What changed is worked out from the origins of the nodes, by comparing with the step before."""

    rule: str
    explanation: str  # One sentence, in the user's own names.
    tree: Expr  # The whole expression after the step.


def listed(names: Sequence[str]) -> str:
    """Names for a sentence, such as "`a`, `b` and `c`". A long list is cut."""
    shown = names if len(names) <= _MOST_LISTED else names[: _MOST_LISTED - 1]
    parts = [f"`{shortened(name, 40)}`" for name in shown]
    if len(shown) < len(names):
        parts.append(f"{len(names) - len(shown):,} more")
    return " and ".join([", ".join(parts[:-1]), parts[-1]] if len(parts) > 1 else parts)
