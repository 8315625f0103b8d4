"""Operators, signs, grouping parentheses, `f a b`, `(f a b)` and `f(a)(b)`.

They bind to each other, so a whole expression of them is read at once, and has one quick fix.
"""

from lanthorn.diagnostic import Span, shortened
from lanthorn.syntax.recovery.context import RecoveryContext, Unreadable
from lanthorn.syntax.recovery.habits.applications import Piece, count_arguments, share_out, write_calls
from lanthorn.syntax.recovery.habits.correction import Correction, Habit
from lanthorn.syntax.recovery.habits.extents import (
    ATOMS,
    COMPARISON,
    MINUS,
    OPERATORS,
    after_atom,
    expression_end,
    is_argument,
    is_open_ended,
    is_operator,
    is_tight_call,
    starts_expression,
    takes_bare_arguments,
)
from lanthorn.syntax.recovery.habits.lisp import count_parts, is_signed, lisp_form
from lanthorn.syntax.recovery.lexical import ONLY_OPERATIONS


class ExpressionReader:
    """Each method reads from an index, notes its changes in the correction, and returns the index after."""

    def __init__(self, context: RecoveryContext, compares: bool) -> None:
        self._context = context
        self.correction = Correction(context)
        self._compares = compares
        self._depth = 0  # In parentheses.
        self._group: int | None = None
        self._tests: set[tuple[int, int]] = set()  # The comparisons read, each from an index up to another.
        self.may_assign = False  # Whether `=` was read as a comparison.
        self.may_be_negative = False  # Whether `a -b` was read as a subtraction.
        self.bare_calls: list[tuple[int, list[Piece]]] = []  # Those outside all parentheses.

    def habit(self, start: int, end: int, in_call: bool) -> Habit | None:
        context, correction = self._context, self.correction
        if not correction.has_problems:
            if self._group is None:
                return None
            correction.report(self._group, self._group, "Lanthorn has no grouping parentheses")
        span = Span(context[start].start, context.end_before(end))
        habit = correction.habit(shown=(start, end))
        return habit._replace(call=span if correction.has("call") or in_call else None)

    @property
    def is_only_parentheses(self) -> bool:
        return not any([self.correction.has(kind) for kind in ("call", "operator", "sign", "lisp")])

    def chain(self, start: int, above: int = 0) -> int:
        context, correction = self._context, self.correction
        end = self._operand(start)
        last = 0
        while is_operator(context, end, self._compares) and OPERATORS[context[end].word][0] > above:
            operator, word = end, context[end].word
            strength, form = OPERATORS[word]
            correction.report(operator, operator, f"Lanthorn has no `{word}` operator", kind="operator")
            end = self.chain(operator + 1, strength)
            if not form:
                correction.withhold_fix(ONLY_OPERATIONS, is_guess=False)
            elif strength == last == COMPARISON:
                correction.withhold_fix("Compare two values at a time, with `eq(a, b)`.")
            elif why := self._other_reading(start, operator, end):
                correction.withhold_fix(why)
            self.may_be_negative |= is_signed(context, operator)
            self.may_assign |= word == "="
            self._tests.update([(start, end)] if strength <= COMPARISON else [])
            before, between, after = form or ("f(", ",", ")")
            correction.before(start, before)
            if context.opens_line(operator):
                correction.after(operator - 1, between)
                correction.remove(operator)
            else:
                correction.replace(operator, between)
                correction.set_gap(operator, "")
                correction.space(operator + 1)
            correction.after(end - 1, after)
            last = strength
        return end

    def _other_reading(self, start: int, operator: int, end: int) -> str:
        """Why an operator may not mean what its Lanthorn form does, if it may not."""
        context = self._context
        word = context[operator].word
        if word in (*MINUS, "+"):
            # Lisp's `(f -1)` and `(1- n)` are calls.
            is_lopsided = bool(context.gap(operator)) != bool(context.gap(operator + 1))
            if (is_lopsided and self._depth) or (operator == start + 1 and context.signature(start).arities):
                return "For a negative argument, write `sub(0, n)`. For an operation, call `add` or `sub`."
            is_level = context.opens_line(operator) and context.column(operator) <= len(context.indent(start))
            if is_level and not self._depth:
                return "This line may start a new statement. If it goes on with the last, indent it."
        elif OPERATORS[word][0] == COMPARISON:
            sides = [(start, operator), (operator + 1, end)]
            if len({self._is_boolean(*side) for side in sides}) > 1:
                return "Write `eq(a, b)`, but note that it never takes `true` for 1, or `false` for 0."
            if any([stop == first + 1 and context.signature(first).arities for first, stop in sides]):
                return "Write `eq(a, b)`, but note that it is false for any function."
        return ""

    def _is_boolean(self, start: int, end: int) -> bool:
        while self._context[start].kind == "LPAR" and (start, end) not in self._tests and start < end:
            start, end = start + 1, end - 1
        is_literal = end == start + 1 and self._context[start].word.lower() in ("true", "false")
        return is_literal or (start, end) in self._tests

    def _operand(self, at: int) -> int:
        context, correction = self._context, self.correction
        if context[at].word in MINUS:
            end = self._operand(at + 1)
            correction.report(at, at, "a number has no sign in Lanthorn", kind="sign")
            correction.replace(at, "sub(0, ")
            correction.space(at + 1, "")
            correction.after(end - 1, ")")
            return end
        if is_open_ended(context, at):
            return expression_end(context, at, self._compares)
        if context[at].kind not in ATOMS or not starts_expression(context, at):
            raise Unreadable
        if not self._compares and context.is_binding_head(at):
            raise Unreadable
        callee_end = self._grouped(at) if context[at].kind == "LPAR" else at + 1
        pieces = self._pieces(at, callee_end) if context[at].kind in ("NAME", "LPAR") else []
        if pieces:
            self._call(at, pieces)
        return pieces[-1].end if pieces else callee_end

    def _pieces(self, callee: int, at: int) -> list[Piece]:
        context = self._context
        pieces: list[Piece] = []
        is_tight = context[callee].kind == "NAME" and is_tight_call(context, callee)
        while (is_tight and not pieces) or is_argument(context, at, callee, self._compares, self._depth > 0):
            if context[at].kind != "LPAR":
                if not takes_bare_arguments(context, callee):
                    break
                pieces.append(Piece(at, after_atom(context, at), 1, False))
                if not context.gap(end := pieces[-1].end) and context[end].kind == "LPAR":
                    raise Unreadable  # `f g(1)(2)` has one argument, or in ML three.
            elif is_tight or not context.gap(at):
                pieces.append(self._list(at))
            else:
                end, size = self._items(at)
                pieces.append(Piece(at, end, size, size != 1))
            at = pieces[-1].end
        return pieces

    def _list(self, at: int) -> Piece:
        """Arguments in the parentheses of a call are left for errors of their own."""
        end = after_atom(self._context, at)
        is_plain = self._context[end].kind != "LPAR" and self._context[at - 1].kind == "NAME"
        return Piece(at, end, 1 if is_plain else count_arguments(self._context, at), True)

    def _items(self, opening: int) -> tuple[int, int]:
        """Read what stands in parentheses. Gives the index after them, and the number of items."""
        context = self._context
        at, size = opening + 1, 0
        self._depth += 1
        while context[at].kind != "RPAR":
            at = (at == opening + 1 and lisp_form(self.correction, at, self._atom)) or self.chain(at)
            if context[at].kind not in ("COMMA", "RPAR"):
                raise Unreadable
            at += context[at].kind == "COMMA"
            size += 1
        self._depth -= 1
        return at + 1, size

    def _atom(self, at: int) -> int:
        """One part of a Lisp form."""
        if is_signed(self._context, at):
            self.correction.replace(at, "")
            self.correction.withhold_fix("Write `sub(0, n)` for a negative number, and `f(a, b)` for a call.")
            at += 1
        return self._grouped(at) if self._context[at].kind == "LPAR" else after_atom(self._context, at)

    def _grouped(self, at: int) -> int:
        end, size = self._items(at)
        if not size:
            raise Unreadable
        if size > 1:
            self.correction.report(at, at, "Lanthorn has no tuples", kind="tuple")
            self.correction.before(at, "f")
            self.correction.withhold_fix("Its values are integers, booleans and functions.")
        else:
            self._unwrap(at, end)
            self._group = at if self._group is None else min(at, self._group)
        return end

    def _unwrap(self, start: int, end: int) -> None:
        context, correction = self._context, self.correction
        self._check_for_lisp_call(start, end)
        if context[end - 2].kind == "COMMA":
            raise Unreadable
        correction.replace(start, "")
        correction.space(start + 1, "")
        correction.replace(end - 1, "")
        correction.set_gap(end - 1, "")

    def _check_for_lisp_call(self, start: int, end: int) -> None:
        """Parentheses around a single thing group it, except in Lisp, where they call it."""
        context, inner = self._context, start + 1
        if context[inner].kind == "LPAR":
            is_form = context[end - 2].kind == "RPAR" and count_parts(context, inner + 2)
            if is_form and after_atom(context, inner) == end - 1:
                self.correction.withhold_fix("If these parentheses call it, write `let g = … in g()`.")
        elif context[inner].kind == "NAME" and end == start + 3:
            signature = context.signature(inner)
            is_infix = is_operator(context, end) or context[start - 1].word in ("if", "return", *OPERATORS)
            is_lisp = context[start - 2].kind == "LPAR" or self._depth
            if signature.arities[:1] == (0,) or not (
                signature.arities or signature.ends or (is_infix and not is_lisp)
            ):
                name = shortened(context[inner].word)
                self.correction.withhold_fix(f"Write `{name}()` to call it, or `{name}` for its value.")

    def _call(self, callee: int, pieces: list[Piece]) -> None:
        context, correction = self._context, self.correction
        opening = pieces[0].start
        if context[callee].kind == "NAME" and len(pieces) == 1 and context[opening].kind == "LPAR":
            # A correct call. In `add (a b)`, though, a comma is likelier missing than a call.
            if context.gap(opening) and correction.has("call"):
                share_out(correction, callee, pieces)
            is_alone = context[callee - 1].kind == "LPAR" and context[pieces[0].end].kind == "RPAR"
            if is_alone and self._depth and (context.gap(opening) or correction.has("lisp")):
                self._check_for_lisp_call(opening, pieces[0].end)
            if correction.has_problems and not is_tight_call(context, callee):
                correction.space(opening, "")
            return
        for piece in pieces:
            if not piece.is_list and context[piece.start].kind == "LPAR":
                self._unwrap(piece.start, piece.end)
        write_calls(correction, callee, pieces)
        if not self._depth and not all([piece.is_list for piece in pieces]):
            self.bare_calls.append((callee, pieces))
