"""At each error, tries small changes to the tokens nearby and keeps the one that parses furthest."""

from lanthorn.diagnostic import Diagnostic, Span
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.recovery.candidates import (
    BACK_UP,
    candidates,
    imbalance,
    imbalance_after,
    skip_to_next_binding,
)
from lanthorn.syntax.recovery.habits import HABITS
from lanthorn.syntax.recovery.layout import NO_GROUPS, Groups, binding_columns, follow
from lanthorn.syntax.recovery.lexical import explain_foreign, without_foreign_tokens
from lanthorn.syntax.recovery.messages import explain
from lanthorn.syntax.recovery.operators import operator_habit
from lanthorn.syntax.recovery.parens import better_places
from lanthorn.syntax.recovery.splice import Habit, Splice, end_before, is_binding_head, supplied
from lanthorn.syntax.recovery.stack import EMPTY, Stack, advance, closer

MAX_ERRORS = 100
_MAX_REPAIRS = 300
_LOOK_AHEAD = 32  # In tokens.

_State = tuple[Stack, Groups]


class Repairer:
    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text = text
        self.tokens, foreign = without_foreign_tokens(tokens)
        self.errors = [explain_foreign(text, token) for token in foreign[:MAX_ERRORS]]
        self.repaired = [Span(token.start, token.end) for token in foreign]
        self.doubtful: set[int] = set()
        self.complete = True
        self._imbalance = imbalance(self.tokens)
        self._columns = binding_columns(text, self.tokens) if self._imbalance[0] > 0 else {}
        self._states: list[_State] = [(EMPTY, NO_GROUPS)]  # The state before each token read so far.
        self._floor = 0  # No repair reaches back past this index, so each makes progress.
        self._last_end = -2  # An error just after this index only follows from the last one.

    def run(self) -> list[Token]:
        """Tokens that parse."""
        self._repair_all(finish=True)
        return self.tokens

    def stack_at_end(self) -> Stack:
        """The parser's stack after the last token, with whatever is open left open."""
        self._repair_all(finish=False)
        return self._states[min(len(self.tokens), len(self._states)) - 1][0]

    def _repair_all(self, finish: bool) -> None:
        for _ in range(_MAX_REPAIRS):
            at = self._read_on()
            if at is None or (not finish and self.tokens[at].kind == "$END"):
                return
            if habit := self._habit(at):
                self._apply(habit.splice, habit.error)
                self._last_end = -2 if habit.splice.tokens else habit.splice.start - 1
            else:
                self._repair(at)
        self._give_up()

    def _step(self, state: _State, token: Token, unclosed: int) -> _State | None:
        stack = advance(state[0], token.kind)
        groups = follow(state[1], token, self._columns, unclosed) if self._columns else NO_GROUPS
        return (stack, groups) if stack and groups else None

    def _read_on(self) -> int | None:
        """The index of the next token that does not fit."""
        states, tokens = self._states, self.tokens
        for at in range(len(states) - 1, len(tokens)):
            state = self._step(states[at], tokens[at], self._imbalance[0])
            if state is None:
                return at
            states.append(state)
        return None

    def _reach(self, splice: Splice, limit: int) -> int:
        """The index that parsing gets to after a splice. `limit` stands for "all is well"."""
        unclosed = imbalance_after(self.tokens, splice, self._imbalance)[0]
        state: _State | None = self._states[splice.start]
        ahead = [*splice.tokens, *self.tokens[splice.end : limit]]
        for index, token in enumerate(ahead, splice.end - len(splice.tokens)):
            if not state or not (state := self._step(state, token, unclosed)):
                return max(index, splice.start) if index >= splice.end else splice.start
            if token.kind == "REUSED":
                break
        return limit

    def _habit(self, at: int) -> Habit | None:
        for recognise in HABITS:
            habit = recognise(self.text, self.tokens, at)
            if habit and self._reach(habit.splice, at + _LOOK_AHEAD) > at:
                return habit
        expects_expression = advance(self._states[at][0], "HOLE") is not None
        habit = operator_habit(self.text, self.tokens, at, expects_expression)
        if not habit or (self.tokens[at].kind == "LPAR" and self._imbalance[1] > 0):
            return None
        # Operands are taken as they are, so only the way into the first is checked here.
        entry = Splice(habit.splice.start, at + 1, habit.splice.tokens[:1])
        return habit if not entry.tokens or self._reach(entry, at + 1) > at else None

    def _repair(self, at: int) -> None:
        limit = at + _LOOK_AHEAD
        earliest = min(max(at - BACK_UP, self._floor), at)
        stacks = {index: self._states[index][0] for index in range(at, earliest - 1, -1)}
        best, furthest = None, at
        for splice in candidates(self.tokens, stacks, at, self._imbalance):
            reach = self._reach(splice, limit)
            if imbalance_after(self.tokens, splice, self._imbalance)[0] < min(self._imbalance[0], 0):
                # It leaves an `in` over, further on than we look.
                reach = min(reach, at + 1)
            if reach > furthest:
                best, furthest = splice, reach
                if reach == limit:
                    break
        if furthest <= at + BACK_UP and (skip := skip_to_next_binding(self.tokens, at, stacks[at])):
            reach = self._reach(skip, max(limit, skip.end + BACK_UP))
            if reach >= skip.end + BACK_UP:
                best, furthest = skip, min(reach, limit)
        if best is None:
            self._give_up()
            return
        for other in better_places(self.text, self.tokens, best):
            if other.start >= self._floor and self._reach(other, limit) >= furthest:
                best = other
                break
        self._note_doubtful_names(best, at, furthest)
        undoes_repair = best.start < best.end and not self.tokens[best.start].word
        follows_on = at <= self._last_end + 1 or undoes_repair
        error = explain(self.text, self.tokens, best, self._states[best.start][0])
        self._apply(best, None if follows_on else error)
        self._floor = self._last_end = best.start + len(best.tokens)

    def _note_doubtful_names(self, chosen: Splice, at: int, reach: int) -> None:
        """A name is doubtful if the repair gave it its role, or if dropping it would do as well."""
        for index in range(max(chosen.start - 1, 0), min(chosen.start + 1, at) + 1):
            token = self.tokens[index]
            if token.kind != "NAME" or is_binding_head(self.tokens, index):
                continue
            recast = chosen.start <= index < at and self.tokens[index + 1].kind != "LPAR"
            if recast or self._reach(Splice(index, index + 1), reach) >= reach:
                self.doubtful.add(token.start)

    def _apply(self, splice: Splice, error: Diagnostic | None) -> None:
        tokens = self.tokens
        self.repaired.append(Span(end_before(tokens, splice.start), tokens[splice.end].end))
        if error and len(self.errors) < MAX_ERRORS:
            self.errors.append(error)
        self._imbalance = imbalance_after(tokens, splice, self._imbalance)
        tokens[splice.start : splice.end] = splice.tokens
        del self._states[splice.start + 1 :]

    def _give_up(self) -> None:
        """Close whatever is open, and leave the rest of the text out."""
        at = len(self._states) - 1
        stack = self._states[at][0]
        closers = []
        while step := closer(stack):
            kind, stack = step
            closers.append(supplied(kind, end_before(self.tokens, at)))
        splice = Splice(at, len(self.tokens) - 1, closers)
        self._apply(
            splice, None if self.errors else explain(self.text, self.tokens, splice, self._states[at][0])
        )
        self._columns = {}
        self.complete = False
