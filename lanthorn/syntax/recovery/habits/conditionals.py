"""The colons and braces that other languages put around the branches of an `if`."""

from contextlib import suppress
from itertools import pairwise

from lanthorn.syntax.lexer import Token
from lanthorn.syntax.recovery.context import RecoveryContext, Unreadable
from lanthorn.syntax.recovery.habits.correction import Correction, Habit
from lanthorn.syntax.recovery.habits.extents import (
    ELIFS,
    ENDS,
    after_bracket,
    expression_end,
    is_argument,
    is_implied_else,
    is_operator,
)
from lanthorn.syntax.recovery.messages import IF_HINT
from lanthorn.syntax.stack import advance


def colon(context: RecoveryContext, at: int) -> Habit | None:
    if context[at].word != ":":
        return None
    if context[at - 1].word in ("then", "else", "let", "letrec", "in"):
        correction = Correction(context)
        _drop_colon(correction, at)
        correction.report(at, at, f"no `:` follows `{context[at - 1].word}`")
        return correction.habit("Remove `:`", (at - 1, at + 1))
    if not context.fits(at, "THEN"):
        return None
    correction = Correction(context)
    correction.report(at, at, "an `if` takes `then` and `else`, not colons", IF_HINT)
    opener = _opener(context, at)
    with suppress(Unreadable):  # The colons so far are sure, and any later one gets an error of its own.
        while context[at].word == ":":
            correction.replace(at, "then")
            correction.space(at)
            correction.space(at + 1)
            at = _after_branch(correction, at, expression_end(context, at + 1), opener)
            is_arm = context[at].kind == "ELSE" or context.is_foreign_word(at, *ELIFS)
            if is_arm and context.opens_line(at) and context.column(at) < len(context.indent(opener)):
                correction.withhold_fix("This one has no `else` at its own indentation, and needs one.")
            if context[at].kind == "ELSE" and context[at + 1].word == ":":
                _drop_colon(correction, at + 1)
            elif context[at].kind == "ELSE" and context[at + 1].kind == "IF":
                at = expression_end(context, at + 2, compares=True)
            elif context.is_foreign_word(at, *ELIFS):
                at = expression_end(context, at + 1, compares=True)
    return correction.habit("Write `if … then … else …`")


def _drop_colon(correction: Correction, at: int) -> None:
    correction.replace(at, "")
    correction.set_gap(at, "")
    correction.space(at + 1)


def _opener(context: RecoveryContext, at: int) -> int:
    """The index of the `if` whose test ends here."""
    stack = advance(context.stacks[at], "THEN")
    assert stack
    return stack.down(2).start


def _after_branch(correction: Correction, start: int, end: int, opener: int) -> int:
    """Supply the `else` that an early `return` leaves out."""
    context = correction.context
    after = end + int(context[end].word == ";")
    if is_implied_else(context, after, opener):
        correction.before(after, "else ")
        branch = context.look(start, end)
        # The `return`s show where the branch leads, so their own fixes must wait for this one.
        returns = [token.start for token in branch if token.word == "return"]
        context.unclear.update(returns)
        if context[after].word == "return" and not context.opens_line(after):
            context.unclear.add(context[after].start)  # No indentation shows where this statement starts.
        if len(returns) < _count_endings(branch):
            correction.withhold_fix("A branch with no `return` runs on into the next statement.")
    return after


def _count_endings(block: list[Token]) -> int:
    """How many `return`s it has if every way through it, and through each function in it, ends in one."""
    pairs = [(token.word, after.word) for token, after in pairwise(block)]
    forks = sum(
        [word in ("if", "def", "function", *ELIFS) or (word, after) == ("=>", "{") for word, after in pairs]
    )
    # What was written for `or` and `and` is no fork.
    return 1 + forks - pairs.count(("then", "true")) - pairs.count(("else", "false"))


def braces(context: RecoveryContext, at: int) -> Habit | None:
    is_test = context.fits(at, "THEN")
    if context[at].word != "{" or not (is_test or context.fits(at, "HOLE")):
        return None
    correction = Correction(context)
    correction.report(at, at, "Lanthorn has no braces", IF_HINT if is_test else "Leave them out.")
    opener = _opener(context, at) if is_test else at
    with suppress(Unreadable):
        while context[at].word == "{":
            end = remove_braces(correction, at, "then" if is_test else "")
            if (
                not is_test
                or end is None
                or context[end := _after_branch(correction, at, end, opener)].kind != "ELSE"
            ):
                break
            is_test = context[end + 1].kind == "IF"
            at = expression_end(context, end + 2, compares=True) if is_test else end + 1
    return correction.habit("Write it without braces")


def remove_braces(correction: Correction, opening: int, word: str = "") -> int | None:
    """Put a word in place of the `{`. Gives the index after the `}`, if there is one."""
    context = correction.context
    if word:
        correction.replace(opening, word)
        correction.set_gap(opening, " ")
        correction.space(opening + 1)
    else:
        correction.remove(opening)
    context.has_statements = True
    end = None
    with suppress(Unreadable):
        end = after_bracket(context, opening)
    if end is None or context[end - 1].word != "}":
        correction.withhold_fix()
        return None
    correction.remove(end - 1)
    if context[end - 2].word == ";":
        correction.replace(end - 2, "")
    if goes_on(context, end) or not _holds_one_expression(context, opening, end - 1):
        correction.withhold_fix()
    return end


def _holds_one_expression(context: RecoveryContext, opening: int, closing: int) -> bool:
    """If not, an `if` inside the braces might take an `else` from outside them."""
    try:
        end = expression_end(context, opening + 1)
    except Unreadable:
        return False
    return closing == (end + 1 if context[end].word == ";" else end)


def goes_on(context: RecoveryContext, at: int) -> bool:
    """Whether a closed construct is an operand of what follows. Without its closer, only its end would be."""
    while context.is_foreign_word(at, *ENDS):
        at += 1
    if is_operator(context, at) or (not context.opens_line(at) and is_argument(context, at, at - 1)):
        context.unclear.add(context[at].start)
        return True
    return False
