"""The colons and braces that other languages put around the branches of an `if`."""

from contextlib import suppress

from lanthorn.syntax.recovery.habits.draft import Draft, Habit
from lanthorn.syntax.recovery.habits.extents import (
    ELIFS,
    ENDS,
    after_bracket,
    expression_end,
    is_argument,
    is_implied_else,
    is_operator,
    value_end,
)
from lanthorn.syntax.recovery.messages import IF_HINT
from lanthorn.syntax.recovery.scene import Scene, Unreadable
from lanthorn.syntax.recovery.stack import advance


def colon(scene: Scene, at: int) -> Habit | None:
    if scene[at].word != ":":
        return None
    if scene[at - 1].word in ("then", "else", "let", "letrec", "in"):
        draft = Draft(scene)
        _drop_colon(draft, at)
        draft.report(at, at, f"no `:` follows `{scene[at - 1].word}`")
        return draft.habit("Remove `:`", (at - 1, at + 1))
    if not scene.fits(at, "THEN"):
        return None
    draft = Draft(scene)
    draft.report(at, at, "an `if` takes `then` and `else`, not colons", IF_HINT)
    opener = _opener(scene, at)
    with suppress(Unreadable):  # The colons so far are sure, and any later one gets an error of its own.
        while scene[at].word == ":":
            draft.replace(at, "then")
            draft.space(at)
            draft.space(at + 1)
            at = _after_branch(draft, value_end(scene, at + 1, None), opener)
            if scene[at].kind == "ELSE" and scene[at + 1].word == ":":
                _drop_colon(draft, at + 1)
            elif scene[at].kind == "ELSE" and scene[at + 1].kind == "IF":
                at = expression_end(scene, at + 2, compares=True)
            elif scene.says(at, *ELIFS):
                at = expression_end(scene, at + 1, compares=True)
    return draft.habit("Write `if … then … else …`")


def _drop_colon(draft: Draft, at: int) -> None:
    draft.replace(at, "")
    draft.set_gap(at, "")
    draft.space(at + 1)


def _opener(scene: Scene, at: int) -> int:
    """The index of the `if` whose test ends here."""
    stack = advance(scene.stacks[at], "THEN")
    assert stack
    index: int = stack[1][1][2]
    return index


def _after_branch(draft: Draft, at: int, opener: int) -> int:
    """Supply the `else` that an early `return` leaves out."""
    scene = draft.scene
    after = at + int(scene[at].word == ";")
    if is_implied_else(scene, after, opener):
        draft.before(after, "else ")
    return after


def braces(scene: Scene, at: int) -> Habit | None:
    is_test = scene.fits(at, "THEN")
    if scene[at].word != "{" or not (is_test or scene.fits(at, "HOLE")):
        return None
    draft = Draft(scene)
    draft.report(at, at, "Lanthorn has no braces", IF_HINT if is_test else "Leave them out.")
    opener = _opener(scene, at) if is_test else at
    with suppress(Unreadable):
        while scene[at].word == "{":
            end = remove_braces(draft, at, "then" if is_test else "")
            if not is_test or end is None or scene[end := _after_branch(draft, end, opener)].kind != "ELSE":
                break
            is_test = scene[end + 1].kind == "IF"
            at = expression_end(scene, end + 2, compares=True) if is_test else end + 1
    return draft.habit("Write it without braces")


def remove_braces(draft: Draft, opening: int, word: str = "") -> int | None:
    """Put a word in place of the `{`. Gives the index after the `}`, if there is one."""
    scene = draft.scene
    if word:
        draft.replace(opening, word)
        draft.set_gap(opening, " ")
        draft.space(opening + 1)
    else:
        draft.remove(opening)
    try:
        end = after_bracket(scene, opening)
    except Unreadable:
        return None
    if scene[end - 1].word != "}":
        return None
    draft.remove(end - 1)
    if scene[end - 2].word == ";":
        draft.replace(end - 2, "")
    if goes_on(scene, end):
        draft.doubt()
    return end


def goes_on(scene: Scene, at: int) -> bool:
    """Whether a closed construct is an operand of what follows. Without its closer, only its end would be."""
    while scene.says(at, *ENDS):
        at += 1
    if is_operator(scene, at) or (not scene.opens_line(at) and is_argument(scene, at, at - 1)):
        scene.unclear.add(scene[at].start)
        return True
    return False
