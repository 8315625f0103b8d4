"""The small repairs worth trying at an error, likeliest first."""

from operator import ge

from lanthorn.syntax.lexer import Token
from lanthorn.syntax.recovery.context import RecoveryContext
from lanthorn.syntax.recovery.splice import Imbalance, Splice, supplied
from lanthorn.syntax.stack import advance, closer

BACK_UP = 3  # The parser may notice a slip this many tokens late.

_INSERTION_COSTS = {
    **dict.fromkeys(["COMMA", "RPAR", "THEN", "ELSE", "IN", "ARROW", "EQUALS", "HOLE"], 1.0),
    **dict.fromkeys(["LPAR", "FUN", "IF", "LET", "LETREC", "NAME"], 1.3),
}
_OPENERS = ("LET", "LETREC", "IF", "FUN", "NUMBER")
_DELETION_COST = 1.1
_REPLACEMENT_COST = 1.7
_COST_OF_A_TYPO = 0.9
_LONGEST_DELETION = 3
_LONGEST_COMPLETION = 40  # Except at the end of the text.
_LONGEST_SKIP = 100
_COST_OF_BACKING_UP = 0.05
_COST_OF_IMBALANCE = 0.5
_WORK_OF_A_CANDIDATE = 6


def candidates(context: RecoveryContext, earliest: int, error_at: int) -> list[tuple[Splice, int]]:
    """Each comes with the number of `let`s that it leaves without an `in`."""
    costed = []
    for at in range(error_at, earliest - 1, -1):
        for cost, splice in [*_small_changes(context, at), *_completions(context, at)]:
            lets, parens, _ = context.imbalance_after(splice)
            cost += _COST_OF_BACKING_UP * (error_at - at) + _COST_OF_IMBALANCE * (abs(lets) + abs(parens))
            costed.append((cost, splice, lets))
    context.work += _WORK_OF_A_CANDIDATE * len(costed)
    return [(splice, lets) for _, splice, lets in sorted(costed, key=lambda each: each[0])]


def skip_to_next_binding(context: RecoveryContext, at: int) -> Splice | None:
    """When no small repair helps: give up the rest of this binding, and keep the group in one piece."""
    stack = context.stacks[at]
    open_groups = 0
    for end in range(at, at + _LONGEST_SKIP):
        kind = context[end].kind
        if kind == "$END":
            return None
        if not open_groups and (kind == "IN" or context.is_binding_head(end)):
            added: list[Token] = []
            while (
                len(added) < _LONGEST_COMPLETION and not advance(stack, "REUSED") and (step := closer(stack))
            ):
                added.append(supplied(step[0], context.end_before(at)))
                stack = step[1]
            return Splice(at, end, added) if end > at else None
        open_groups += (kind in ("LET", "LETREC")) - (kind == "IN")
    return None


def is_typo_of(token: Token, kind: str) -> bool:
    """Whether a name is `in`, `then` or `else` cut short, less a letter, or with its letters mixed."""
    keyword, word = kind.lower(), token.word
    if token.kind != "NAME" or kind not in ("IN", "THEN", "ELSE") or not word:
        return False
    shortened = [keyword[:index] + keyword[index + 1 :] for index in range(len(keyword))]
    return (
        keyword.startswith(word) or (len(word) > 1 and word in shortened) or sorted(word) == sorted(keyword)
    )


def _small_changes(context: RecoveryContext, at: int) -> list[tuple[float, Splice]]:
    token, offset = context[at], context.end_before(at)
    removable = 0
    while removable < _LONGEST_DELETION and context[at + removable].kind != "$END":
        removable += 1
    found = [(_DELETION_COST * count, Splice(at, at + count)) for count in range(1, removable + 1)]
    if token.kind == "NAME" and context.is_binding_head(at + 1):
        # A name alone before a binding is likelier the start of a new one than a stray.
        found[0] = (_REPLACEMENT_COST, found[0][1])
    for kind, cost in _INSERTION_COSTS.items():
        if advance(context.stacks[at], kind):
            found.append((cost, Splice(at, at, [supplied(kind, offset)])))
            if removable:
                stand_in = token._replace(kind=kind, word="")
                extra = _COST_OF_A_TYPO if is_typo_of(token, kind) else _REPLACEMENT_COST
                found.append((cost - 1 + extra, Splice(at, at + 1, [stand_in])))
    return found


def _completions(context: RecoveryContext, at: int) -> list[tuple[float, Splice]]:
    """Finish what is open, as when the user has not typed the rest yet."""
    stack, next_kind, offset = context.stacks[at], context[at].kind, context.end_before(at)
    at_boundary = next_kind in ("$END", "IN") or context.is_binding_head(at) or _starts_afresh(context, at)
    found: list[tuple[float, Splice]] = []
    added: list[Token] = []
    while (
        len(found) < 4
        and (len(added) < _LONGEST_COMPLETION or next_kind == "$END")
        and (step := closer(stack))
    ):
        kind, stack = step
        added.append(supplied(kind, offset))
        if len(added) > 1 and advance(stack, next_kind):
            cost = 1.08 + len(found) / 100 if at_boundary else 0.6 + 0.4 * len(added)
            found.append((cost, Splice(at, at, added.copy())))
        if next_kind in _OPENERS and all(map(ge, _closed_by(added), context.imbalance)):
            break  # Any more would close what the text closes further on.
    context.work += _WORK_OF_A_CANDIDATE * len(added)
    return found


def _closed_by(tokens: list[Token]) -> list[int]:
    return [-count for count in Imbalance.of(tokens)]


def _starts_afresh(context: RecoveryContext, at: int) -> bool:
    """Whether a token opens a line that is indented no further than the one before."""
    return at > 0 and context.opens_line(at) and context.column(at) <= len(context.indent(at - 1))
