"""Follows a conversion through a term, and keeps the whole term after each rule."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from lanthorn.calculus.limits import MAX_TABLE, MAX_WORK, LimitError, allow_depth, room_for, too_large
from lanthorn.calculus.names import readable
from lanthorn.calculus.terms import Equation, Let, Term

# The origin that marks, in a step's term, what its rule changed.
CHANGED = object()

T = TypeVar("T", bound=Term)


class _Context(NamedTuple):
    """A link in the way down to the part in hand."""

    term: Term
    before: Sequence[Term]  # Starts with the term's parts ahead of that one, as they are by now.
    position: int
    outer: _Context | None


@dataclass(frozen=True)
class DerivationStep:
    rule: str
    result: Term
    changed: Collection[Term]
    context: _Context | None
    lifted: Sequence[Equation]

    @cached_property
    def term(self) -> Term:
        """The whole term. It is built on demand, as a long reduction is mostly not looked at."""
        whole, context = _marked(self.result, self.changed), self.context
        while context:
            term, before, position, context = context
            whole = term.rebuilt(term.bound, [*before[:position], whole, *term.parts[position + 1 :]])
        if self.lifted:
            whole = Let(
                [each.standing_for((CHANGED,) * (each in self.changed)) for each in self.lifted], whole
            )
        return readable(whole)


class Derivation:
    def __init__(self, start: Term, recording: bool = False, paged: bool = False) -> None:
        """`paged` says that only some of a reduction's steps will be printed."""
        self.recording = recording
        self.paged = paged
        self.room = room_for(start)
        self.steps: list[DerivationStep] = []
        self.lifted: list[Equation] = []  # Shown in a `let` around the term.
        self._context: _Context | None = None
        self._work = 0
        self._shown = 0
        allow_depth(self.room)

    def inside(self, term: Term, convert: Callable[[Term], Term], only: int | None = None) -> Term:
        """Convert each part of a term in turn, or `only` the one with this index."""
        parts, outer = list(term.parts), self._context
        for index in range(len(parts)) if only is None else (only,):
            if self.recording:
                self._context = _Context(term, parts, index, outer)
            parts[index] = convert(parts[index])
        self._context = outer
        return term.rebuilt(term.bound, parts)

    def within(self, term: Term, index: int, convert: Callable[[Term], Term]) -> Term:
        """Convert one part. If that changes nothing, the result is the very same term."""
        parts, outer = term.parts, self._context
        if self.recording:
            self._context = _Context(term, parts, index, outer)
        part = convert(parts[index])
        self._context = outer
        if part is parts[index]:
            return term
        return term.rebuilt(term.bound, [*parts[:index], part, *parts[index + 1 :]])

    def step(self, rule: str, result: T, changed: Collection[Term] = ()) -> T:
        """A rule turns the part in hand into `result`. All of that is marked, or else the `changed` nodes."""
        if result.length > self.room:
            raise too_large(self.room)
        if self.recording:
            self._record(rule, result, changed, is_printed=True)
        return result

    def reduction_step(self, rule: str, result: Term, changed: Collection[Term] = ()) -> None:
        if self.recording:
            self._record(rule, result, changed, is_printed=not self.paged)

    def spend(self, characters: int) -> None:
        self._work += characters
        if self._work > MAX_WORK:
            raise LimitError(
                f"the conversion would read more than the limit of {MAX_WORK:,} characters",
                "Its rules go over the term once for each definition. Convert a smaller part.",
            )

    def _record(self, rule: str, result: Term, changed: Collection[Term], is_printed: bool) -> None:
        step = DerivationStep(rule, result, set(changed or [result]), self._context, tuple(self.lifted))
        self._shown += step.term.length if is_printed else 0
        if self._shown > MAX_TABLE:
            raise TableFullError(
                f"the table of steps grows past the limit of {MAX_TABLE:,} characters",
                "Leave out `--steps` to get the result alone.",
            )
        self.steps.append(step)


class TableFullError(LimitError):
    pass


def _marked(term: Term, changed: Collection[Term]) -> Term:
    if term in changed:
        return term.standing_for((CHANGED,))
    return term.rebuilt(term.bound, [_marked(part, changed) for part in term.parts])
