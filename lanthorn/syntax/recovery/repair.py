"""At each error, looks for a habit, or else tries small changes and keeps the one that parses furthest."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from lanthorn.diagnostic import Diagnostic, Span
from lanthorn.syntax.build import build
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.parsed import Parsed, ReadAgain
from lanthorn.syntax.recovery.candidates import BACK_UP, candidates, skip_to_next_binding
from lanthorn.syntax.recovery.context import LOOK_AHEAD, RecoveryContext
from lanthorn.syntax.recovery.habits.catalog import find_habit
from lanthorn.syntax.recovery.habits.correction import Habit, errors_of
from lanthorn.syntax.recovery.habits.names import join_names
from lanthorn.syntax.recovery.layout import first_taken
from lanthorn.syntax.recovery.lexical import explain_foreign, without_foreign_tokens
from lanthorn.syntax.recovery.messages import explain
from lanthorn.syntax.recovery.parens import best_place
from lanthorn.syntax.recovery.signatures import Signatures
from lanthorn.syntax.recovery.splice import Splice, supplied
from lanthorn.syntax.recovery.withholding import doubtful_numbers, without_doubtful_fixes
from lanthorn.syntax.stack import Hidden, advance, closer

MAX_ERRORS = 100
_MAX_REPAIRS = 300
_AFTER_A_GROUP = ("$END", "RPAR", "COMMA", "THEN", "ELSE", "IN", "EQUALS", "NAME")


def recover(text: str, tokens: list[Token]) -> Parsed:
    blind = Signatures()
    repairer = Repairer(text, tokens, blind)
    first = repairer.run()
    if not blind.asked or (repairer.ran_out and not first.complete):
        return first
    # How to read a habit can depend on what its names stand for, which the first tree tells.
    second = Repairer(text, tokens, Signatures(first.root, first.start)).run()
    return second._replace(examined=tuple(sorted({*first.examined, *second.examined})))


class Repairer:
    def __init__(self, text: str, tokens: list[Token], signatures: Signatures | None = None) -> None:
        kept, foreign = without_foreign_tokens(tokens)
        self._context = RecoveryContext(text, kept.copy(), signatures or Signatures())
        self._foreign = foreign
        self._lexical_errors = [explain_foreign(text, token) for token in foreign[:MAX_ERRORS]]
        self._errors: list[Diagnostic] = []
        self._doubts = [  # What has no single reading: see withholding.py.
            Span(error.start, error.end)
            for token, error in zip(foreign, self._lexical_errors, strict=False)
            if not error.fix and token.kind in ("COMMENT", "INVISIBLE")
        ]
        self._habits: list[Habit] = []
        self._repaired = [Span(token.start, token.end) for token in foreign]
        self._doubtful: set[int] = set()
        self._complete = True
        self._floor = 0  # No repair reaches back past this index, so each makes progress.
        self._last_end = -2  # An error just after this index only follows from the last one.

    @property
    def ran_out(self) -> bool:
        found = len(self._lexical_errors) + len(self._errors) + len(self._habits)
        return self._context.is_spent and found < MAX_ERRORS

    def run(self) -> Parsed:
        context = self._context
        with self._opening_what_is_hidden():
            self._repair_all(finish=True)
        built = build(context.tokens)
        assert built, "repaired tokens always parse"
        errors = sorted([*self._lexical_errors, *self._checked_errors()], key=lambda error: error.start)[
            :MAX_ERRORS
        ]
        repaired, examined = sorted(self._repaired), sorted([*context.examined(), *self._repaired])
        doubtful = frozenset(self._doubtful)
        return Parsed(
            context.text, *built, tuple(errors), tuple(repaired), doubtful, self._complete, tuple(examined)
        )

    def _checked_errors(self) -> list[Diagnostic]:
        context = self._context
        doubts = self._doubts + (context.guesses if context.has_statements else [])
        errors = [*self._errors, *errors_of(self._habits)]
        is_all_in_doubt = context.has_statements or not self._complete
        doubts += doubtful_numbers(context.text, errors, self._foreign, is_all_in_doubt, bool(self._habits))
        return without_doubtful_fixes(context.text, errors, doubts, is_all_in_doubt)

    def fitting_at_end(self, kinds: Sequence[str]) -> set[str]:
        """Those that may come after the last token, with whatever is open left open."""
        context = self._context
        with self._opening_what_is_hidden():
            self._repair_all(finish=False)
            return {kind for kind in kinds if context.fits(len(context.tokens) - 1, kind)}

    @contextmanager
    def _opening_what_is_hidden(self) -> Iterator[None]:
        try:
            yield
        except Hidden as hidden:
            token = self._context.tokens[hidden.index]
            raise ReadAgain(Span(token.start, token.end)) from None

    def _repair_all(self, finish: bool) -> None:
        context = self._context
        errors, joined = join_names(context)
        self._lexical_errors += errors
        self._repaired += joined
        repairs = 0
        while (at := self._read_on()) is not None and (finish or context.tokens[at].kind != "$END"):
            context.turn_to(at, BACK_UP + 2)
            repairs += 1
            if repairs > _MAX_REPAIRS or context.is_spent:
                self._give_up()
            elif habit := find_habit(context, at):
                self._habits.append(habit)
                self._doubtful.update(habit.doubtful)
                self._apply(habit.splice, None, habit.is_guess)
                self._floor = min(self._floor, habit.splice.start)
                self._last_end = -2 if habit.splice.tokens else habit.splice.start - 1
            else:
                self._repair(at)

    def _read_on(self) -> int | None:
        """The index of the next token that does not fit."""
        stacks, tokens = self._context.stacks, self._context.tokens
        for at in range(len(stacks) - 1, len(tokens)):
            stack = advance(stacks[at], tokens[at].kind, at)
            if stack is None:
                return at
            stacks.append(stack)
        return None

    def _repair(self, at: int) -> None:
        context = self._context
        best, furthest = self._best_nearby(at)
        if self._close_earlier_group(at, best):
            return
        if best is None:
            self._give_up()
            return
        best, is_sure = best_place(
            context,
            best,
            lambda other: other.start >= self._floor and context.reach(other, at + LOOK_AHEAD) >= furthest,
        )
        self._note_doubtful_names(best, at, furthest)
        undoes_repair = best.start < best.end and not context[best.start].word
        follows_on = at <= self._last_end + 1 or undoes_repair
        error = explain(context, best) if is_sure else explain(context, best)._replace(fix=None)
        drops_text = best.start < best.end and (follows_on or not error.fix)
        self._apply(best, None if follows_on and self._has_errors() else error, drops_text)
        self._floor = self._last_end = best.start + len(best.tokens)

    def _best_nearby(self, at: int) -> tuple[Splice | None, int]:
        context = self._context
        limit = at + LOOK_AHEAD
        best, furthest = None, at
        for splice, lets in candidates(context, min(max(at - BACK_UP, self._floor), at), at):
            reach = context.reach(splice, limit)
            if lets < min(context.imbalance.lets, 0):
                reach = min(reach, at + 1)  # It leaves an `in` over, further on than we look.
            if reach > furthest:
                best, furthest = splice, reach
                if reach == limit:
                    break
        if furthest <= at + BACK_UP and (skip := skip_to_next_binding(context, at)):
            context.look(skip.end, skip.end + BACK_UP)
            reach = context.reach(skip, max(limit, skip.end + BACK_UP))
            if reach >= skip.end + BACK_UP:
                best, furthest = skip, min(reach, limit)
        return best, furthest

    def _close_earlier_group(self, at: int, nearby: Splice | None) -> bool:
        """Supply an `in` where indentation shows it to be missing, if that caused this error."""
        context = self._context
        lets = context.imbalance.lets
        if lets <= 0 or context[at].kind not in _AFTER_A_GROUP:
            return False
        mends_a_group = nearby is None or context.imbalance_after(nearby).lets < lets
        if nearby and mends_a_group and (nearby.start < nearby.end or context[at].kind in ("NAME", "EQUALS")):
            return False  # A stray `let` explains it, or a group that ends right here.
        if (place := first_taken(context, at)) is None:
            return False
        context.work += (context[at].start - context[place].start) // 4
        context.turn_to(place, BACK_UP + 2)
        # If more than one `in` is missing, the error in hand may well remain.
        needed = at if mends_a_group and lets > 1 else at + 1
        near = min(place + BACK_UP, needed)
        closing = [
            splice for splice, left in candidates(context, max(place - BACK_UP, 0), place) if left < lets
        ]
        splice = next((each for each in closing if context.reach(each, near) >= near), None)
        if splice is None or context.reach(splice, needed) < needed:
            context.focus = at
            return False
        self._note_doubtful_names(splice, place, min(place + LOOK_AHEAD, at))
        follows_on = any([span.start <= context.end_before(place) <= span.end for span in context.guesses])
        self._apply(splice, None if follows_on else explain(context, splice))
        self._floor = self._last_end = splice.start + len(splice.tokens)
        return True

    def _note_doubtful_names(self, chosen: Splice, at: int, reach: int) -> None:
        """A name is doubtful if the repair gave it its role, or if dropping it would do as well."""
        context = self._context
        for index in range(max(chosen.start - 1, 0), min(chosen.start + 1, at) + 1):
            token = context[index]
            if token.kind != "NAME" or context.is_binding_head(index):
                continue
            recast = chosen.start <= index < at and context[index + 1].kind != "LPAR"
            if recast or context.reach(Splice(index, index + 1), reach) >= reach:
                self._doubtful.add(token.start)

    def _has_errors(self) -> bool:
        return bool(self._lexical_errors or self._errors) or any([habit.errors for habit in self._habits])

    def _apply(self, splice: Splice, error: Diagnostic | None, is_in_doubt: bool = False) -> None:
        context = self._context
        self._repaired.append(Span(context.end_before(splice.start), context[splice.end].end))
        self._errors += [error] if error else []
        context.guesses += self._repaired[-1:] if error else []
        self._doubts += self._repaired[-1:] if is_in_doubt else []
        context.work += len(splice.tokens)
        context.apply(splice)

    def _give_up(self) -> None:
        """Close whatever is open, and leave the rest of the text out."""
        context = self._context
        at, stack = context.focus, context.stacks[context.focus]
        closers = []
        while step := closer(stack):
            kind, stack = step
            closers.append(supplied(kind, context.end_before(at)))
        splice = Splice(at, len(context.tokens) - 1, closers)
        self._errors += [] if self._has_errors() else [explain(context, splice)]
        self._repaired.append(Span(context.end_before(at), len(context.text)))
        self._doubts.append(self._repaired[-1])
        context.apply(splice)
        self._complete = False
