"""How much code a transformation may generate, and what to say when it would be more."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn.syntax.limits import MAX_CHARACTERS, MAX_DEPTH, MAX_LENGTH
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, If, Let, Node, Num, Var


class Limit(NamedTuple):
    characters: int
    of: str


PRINTED = Limit(32_000_000, "")
PREVIEWED = Limit(10_000_000, " for a preview")
EDITED = Limit(1_000_000, " for an edit")
LIFTED = Limit(10_000_000, "")

# Indentation is cheap to make, and deep nesting has a lot of it, so this many spaces count as one character.
SPACES_PER_CHARACTER = 10

# The most that each form adds to its parts, besides one separator for each: `if`, `then` and `else`, say.
_OWN_TEXT = {Call: 1, Binding: 1, Fun: 7, If: 10, Let: 9}


def stepped_lifting(source: Expr) -> Limit:
    """A nest of functions that all capture one another's parameters would take seconds after each key."""
    return Limit(
        min(50_000 + 10 * source.width, PREVIEWED.characters), " for a preview; `lanthorn lift` allows more"
    )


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


def too_large(message: str, hint: str = "") -> LanthornError:
    return LanthornError(Diagnostic("limit", 0, 0, message, hint))


def require_depth(depth: int) -> None:
    """A lifted or dropped program must be one that the parser would read again."""
    if depth > MAX_DEPTH:
        raise too_large(f"the result would be nested deeper than the limit of {MAX_DEPTH:,} levels")


def require_length(tree: Expr) -> None:
    """Measures `pretty`'s text without making it."""
    characters = spaces = 0
    pending: list[tuple[Node, int]] = [(tree, 0)]
    while pending:
        node, level = pending.pop()
        children = node.children()
        characters += _OWN_TEXT.get(type(node), 0) + len(children)
        spaces += 2 * len(children)
        level += not isinstance(node, (Call, Binding))
        if isinstance(node, Let):
            spaces += 2 * level * (len(children) + 1)
        for child in children:
            if isinstance(child, (Var, Binder)):
                characters += len(child.name)
            elif isinstance(child, Num):
                characters += len(child.digits)
            else:
                pending.append((child, level))
    if characters > MAX_CHARACTERS or characters + spaces > MAX_LENGTH:
        raise too_large(
            f"the result would be longer than the limit of {MAX_CHARACTERS:,} characters, "
            f"or {MAX_LENGTH:,} with its indentation"
        )
