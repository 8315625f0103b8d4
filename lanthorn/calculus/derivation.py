"""Follows a conversion through a term, and keeps the whole term after each rule."""

from collections.abc import Callable, Collection
from typing import NamedTuple, TypeVar

from lanthorn.calculus.limits import MAX_TABLE, MAX_WORK, LimitError, allow_depth, room_for, too_large
from lanthorn.calculus.names import readable
from lanthorn.calculus.terms import Equation, Let, Term

# The origin that marks, in a step's term, what its rule changed.
CHANGED = object()

T = TypeVar("T", bound=Term)


class DerivationStep(NamedTuple):
    rule: str
    term: Term


class Derivation:
    def __init__(self, start: Term, recording: bool = False) -> None:
        self.recording = recording
        self.room = room_for(start)
        self.steps: list[DerivationStep] = []
        self.lifted: list[Equation] = []  # Shown in a `let` around the term.
        # The way down to the part in hand: each term around it, that term's parts so far, and which it is in.
        self._around: list[tuple[Term, list[Term], int]] = []
        self._work = 0
        self._shown = 0
        allow_depth(self.room)

    def inside(self, term: Term, convert: Callable[[Term], Term], only: int | None = None) -> Term:
        """Convert each part of a term in turn, or `only` the one with this index."""
        parts = list(term.parts)
        for index in range(len(parts)) if only is None else (only,):
            self._around.append((term, parts, index))
            parts[index] = convert(parts[index])
            self._around.pop()
        return term.rebuilt(term.bound, parts)

    def step(self, rule: str, result: T, changed: Collection[Term] = ()) -> T:
        """A rule turns the part in hand into `result`. All of that is marked, or else the `changed` nodes."""
        if result.length > self.room:
            raise too_large(self.room)
        if self.recording:
            self._record(rule, result, set(changed or [result]))
        return result

    def spend(self, characters: int) -> None:
        self._work += characters
        if self._work > MAX_WORK:
            raise LimitError(
                f"the conversion would read more than the limit of {MAX_WORK:,} characters",
                "Its rules go over the term once for each definition. Convert a smaller part.",
            )

    def _record(self, rule: str, result: Term, changed: set[Term]) -> None:
        def marked(term: Term) -> Term:
            if term in changed:
                return term.standing_for((CHANGED,))
            return term.rebuilt(term.bound, [marked(part) for part in term.parts])

        whole = marked(result)
        for term, parts, index in reversed(self._around):
            whole = term.rebuilt(term.bound, [*parts[:index], whole, *parts[index + 1 :]])
        if self.lifted:
            whole = Let([each.standing_for((CHANGED,) * (each in changed)) for each in self.lifted], whole)
        whole = readable(whole)
        self._shown += whole.length
        if self._shown > MAX_TABLE:
            raise LimitError(
                f"the table of steps grows past the limit of {MAX_TABLE:,} characters",
                "Leave out `--steps` to get the result alone.",
            )
        self.steps.append(DerivationStep(rule, whole))
