"""How much code a desugaring may generate, and what to say when it would be more."""

from collections.abc import Callable, Iterable
from typing import NamedTuple


class Limit(NamedTuple):
    characters: int
    of: str


PRINTED = Limit(32_000_000, "")
PREVIEWED = Limit(10_000_000, " for a preview")
EDITED = Limit(1_000_000, " for an edit")

# Indentation is cheap to make, and deep nesting has a lot of it, so this many spaces count as one character.
SPACES_PER_CHARACTER = 10


def refusal(strategy: str, limit: Limit, strategies: Iterable[str], size_of: Callable[[str], int]) -> str:
    """Why a strategy is refused, and what to do instead. Empty if it fits."""
    size = size_of(strategy)
    if size <= limit.characters:
        return ""
    reason = (
        f"`{strategy}` would generate about {_amount(size)} of code, "
        f"more than the limit of {_amount(limit.characters)}{limit.of}"
    )
    least, best = min([(size_of(other), other) for other in strategies])
    if least <= limit.characters:
        return f"{reason}; the strategy `{best}` fits"
    if least <= PRINTED.characters:
        return f"{reason}; `lanthorn desugar --strategy {best}` can print it"
    return f"{reason}, and no strategy fits"


def _amount(characters: int) -> str:
    for unit, size in (("TB", 10**12), ("GB", 10**9)):
        if characters >= size:
            return f"{characters / size:,.1f}".removesuffix(".0") + f" {unit}"
    return f"{characters / 10**6:.1f}".removesuffix(".0") + " MB"
