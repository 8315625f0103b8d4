"""The small repairs worth trying at an error, likeliest first."""

from collections.abc import Sequence

from lanthorn.syntax.lexer import Token
from lanthorn.syntax.recovery.splice import Splice, end_before, is_binding_head, supplied
from lanthorn.syntax.recovery.stack import Stack, advance, closer

BACK_UP = 3  # The parser may notice a slip this many tokens late.

_INSERTION_COSTS = {
    **dict.fromkeys(["COMMA", "RPAR", "THEN", "ELSE", "IN", "ARROW", "EQUALS", "HOLE"], 1.0),
    **dict.fromkeys(["LPAR", "FUN", "IF", "LET", "LETREC", "NAME"], 1.3),
}
_DELETION_COST = 1.1
_REPLACEMENT_COST = 1.7
_LONGEST_DELETION = 3
_LONGEST_SKIP = 100
_COST_OF_BACKING_UP = 0.05
_COST_OF_IMBALANCE = 0.5


def imbalance(tokens: Sequence[Token]) -> tuple[int, int]:
    """How many more `let`s than `in`s there are, and how many more `(` than `)`."""
    count = [token.kind for token in tokens].count
    return count("LET") + count("LETREC") - count("IN"), count("LPAR") - count("RPAR")


def imbalance_after(tokens: Sequence[Token], splice: Splice, before: tuple[int, int]) -> tuple[int, int]:
    gained, lost = imbalance(splice.tokens), imbalance(tokens[splice.start : splice.end])
    return before[0] + gained[0] - lost[0], before[1] + gained[1] - lost[1]


def candidates(
    tokens: Sequence[Token], stacks: dict[int, Stack], error_at: int, before: tuple[int, int]
) -> list[Splice]:
    """`stacks` holds the stack before each token at which a repair may start."""
    costed = []
    for at, stack in stacks.items():
        for cost, splice in [*_small_changes(tokens, at, stack), *_completions(tokens, at, stack)]:
            lets, parens = imbalance_after(tokens, splice, before)
            cost += _COST_OF_BACKING_UP * (error_at - at) + _COST_OF_IMBALANCE * (abs(lets) + abs(parens))
            costed.append((cost, splice))
    return [splice for _, splice in sorted(costed, key=lambda pair: pair[0])]


def skip_to_next_binding(tokens: Sequence[Token], at: int, stack: Stack) -> Splice | None:
    """When no small repair helps: give up the rest of this binding, and keep the group in one piece."""
    open_groups = 0
    for end in range(at, min(at + _LONGEST_SKIP, len(tokens))):
        kind = tokens[end].kind
        if kind in ("$END", "REUSED"):
            return None
        if not open_groups and (kind == "IN" or is_binding_head(tokens, end)):
            added = []
            while not advance(stack, "REUSED") and (step := closer(stack)):
                added.append(supplied(step[0], end_before(tokens, at)))
                stack = step[1]
            return Splice(at, end, added) if end > at else None
        open_groups += (kind in ("LET", "LETREC")) - (kind == "IN")
    return None


def _small_changes(tokens: Sequence[Token], at: int, stack: Stack) -> list[tuple[float, Splice]]:
    removable = 0
    while removable < _LONGEST_DELETION and tokens[at + removable].kind not in ("$END", "REUSED"):
        removable += 1
    found = [(_DELETION_COST * count, Splice(at, at + count)) for count in range(1, removable + 1)]
    if removable and tokens[at].kind == "NAME" and is_binding_head(tokens, at + 1):
        # A name alone before a binding is likelier the start of a new one than a stray.
        found[0] = (_REPLACEMENT_COST, found[0][1])
    for kind, cost in _INSERTION_COSTS.items():
        if advance(stack, kind):
            found.append((cost, Splice(at, at, [supplied(kind, end_before(tokens, at))])))
            if removable:
                stand_in = tokens[at]._replace(kind=kind, word="")
                found.append((cost - 1 + _REPLACEMENT_COST, Splice(at, at + 1, [stand_in])))
    return found


def _completions(tokens: Sequence[Token], at: int, stack: Stack) -> list[tuple[float, Splice]]:
    """Finish what is open, as when the user has not typed the rest yet."""
    next_kind = tokens[at].kind
    at_boundary = next_kind in ("$END", "IN", "REUSED") or is_binding_head(tokens, at)
    found: list[tuple[float, Splice]] = []
    added: list[Token] = []
    while len(found) < 4 and (step := closer(stack)):
        kind, stack = step
        added.append(supplied(kind, end_before(tokens, at)))
        if len(added) > 1 and advance(stack, next_kind):
            cost = 1.08 + len(found) / 100 if at_boundary else 0.6 + 0.4 * len(added)
            found.append((cost, Splice(at, at, added.copy())))
    return found
