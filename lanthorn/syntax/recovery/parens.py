"""Moves a missing or extra `)` to where it belongs.

The parser notices only at the end of the outermost call. How many arguments each function takes tells more.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from lanthorn.syntax.lexer import Token
from lanthorn.syntax.recovery.context import RecoveryContext
from lanthorn.syntax.recovery.habits.extents import after_atom
from lanthorn.syntax.recovery.splice import Splice, supplied
from lanthorn.syntax.stack import advance

_REACH = 400  # In tokens.
_REACH_OF_A_STRAY = 200
_MOST_TRIES = 8


def best_place(
    context: RecoveryContext, splice: Splice, parses: Callable[[Splice], bool]
) -> tuple[Splice, bool]:
    """The like repair that leaves fewest calls with too few or many arguments, and if it is the only one."""
    kinds = [token.kind for token in splice.tokens]
    if splice.start == splice.end and kinds == ["COMMA"]:
        return splice, _has_room(context, splice.start)
    if splice.start == splice.end and kinds == ["RPAR"]:
        closed = advance(context.stacks[splice.start], "RPAR")
        assert closed
        while closed.symbol != "LPAR":
            closed = closed.below
        first = max(closed.start - 1, splice.start - _REACH, 0)  # The name of the call that it closes.
        places = [at for at in range(splice.start - 1, first, -1) if context[at].kind == "COMMA"]
        others = [Splice(at, at, [supplied("RPAR", context.end_before(at))]) for at in places]
    elif splice.end == splice.start + 1 and not kinds and context[splice.start].kind == "RPAR":
        first = max(splice.start - _REACH_OF_A_STRAY, 0)
        places = [at for at in range(splice.start - 1, first, -1) if context[at].kind == "RPAR"]
        # Which of several in a row goes makes no difference.
        others = [Splice(at, at + 1) for at in places if context[at + 1].kind != "RPAR"]
    else:
        return splice, True
    others = [other for other in others if context.reach(other, other.end + 1) > other.end]
    if not others:
        return splice, True

    window = context.look(first, splice.end)
    arities = {
        name.start: context.signature(index).arities[:1]
        for index, (name, after) in enumerate(pairwise(window), first)
        if name.kind == "NAME" and after.kind == "LPAR"
    }

    def faults(other: Splice) -> int:
        return _wrong_calls(
            [*window[: other.start - first], *other.tokens, *window[other.end - first :]], arities
        )

    if not (worst := faults(splice)):
        del others[_MOST_TRIES:]  # None can be better, and one as good is likely to be near.
    context.work += len(others) * len(window) // 4
    ranked = sorted([(faults(other), other) for other in [splice, *others]], key=lambda pair: pair[0])
    fitting = [
        pair for pair in ranked[:_MOST_TRIES] if pair[1] is splice or (pair[0] <= worst and parses(pair[1]))
    ]
    fewest, best = fitting[0] if fitting else (worst, splice)
    return best, len(fitting) < 2 or fitting[1][0] > fewest


def _has_room(context: RecoveryContext, at: int) -> bool:
    """Whether the call may take one more argument. If not, a comma is not what is missing."""
    after = advance(context.stacks[at], "COMMA")
    assert after
    opening = after.down(2).start
    with context.guessing(reach=_REACH_OF_A_STRAY):
        if arities := context.signature(opening - 1).arities:
            commas, index = 0, opening + 1
            while context[index].kind not in ("RPAR", "$END"):
                commas += context[index].kind == "COMMA"
                index = after_atom(context, index)
            return commas + 1 < arities[0]
    return True


def _wrong_calls(tokens: Sequence[Token], arities: dict[int, tuple[int, ...]]) -> int:
    wrong = 0
    awaited: list[int | None] = []  # For each open call, how many more commas it should have.
    for previous, token in pairwise(tokens):
        if token.kind == "LPAR":
            arity = arities.get(previous.start)
            awaited.append(max(arity[0] - 1, 0) if arity else None)
        elif token.kind == "RPAR" and awaited:
            wrong += bool(awaited.pop())
        elif token.kind == "COMMA" and awaited and awaited[-1] is not None:
            awaited[-1] -= 1
    return wrong
