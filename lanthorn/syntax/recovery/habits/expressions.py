"""Operators, signs, grouping parentheses, `f a b`, `(f a b)` and `f(a)(b)`.

They bind to each other, so a whole expression of them is read at once, and has one quick fix.
"""

from typing import NamedTuple

from lanthorn.diagnostic import Span, counted, shortened
from lanthorn.syntax.recovery.habits.draft import Draft, Habit
from lanthorn.syntax.recovery.habits.extents import (
    ATOMS,
    MINUS,
    OPERATORS,
    after_atom,
    after_where,
    expression_end,
    is_argument,
    is_open_ended,
    is_operator,
    is_tight_call,
    starts_expression,
    takes_bare_arguments,
    value_end,
)
from lanthorn.syntax.recovery.habits.heads import body_start, function_head
from lanthorn.syntax.recovery.lexical import ONLY_OPERATIONS
from lanthorn.syntax.recovery.scene import Scene, Unreadable
from lanthorn.syntax.recovery.shapes import Shape

_CALL_HINT = "A call is a name, then all its arguments in parentheses: `f(a, b)`."
_COMPARISON = OPERATORS["=="][0]


class Piece(NamedTuple):
    """What follows a function: one bare argument, or a list of them in parentheses."""

    start: int
    end: int
    size: int
    is_list: bool


class Reader:
    """Each method reads from an index, notes its changes in the draft, and returns the index after."""

    def __init__(self, scene: Scene, compares: bool) -> None:
        self._scene = scene
        self._draft = Draft(scene)
        self._compares = compares
        self._depth = 0  # In parentheses.
        self._fences: set[int] = set()  # Parentheses that a `where` needs until it is mended itself.
        self._group: int | None = None
        self._advice = ""
        self.bare_calls: list[tuple[int, list[Piece]]] = []  # Those outside all parentheses.

    def habit(self, start: int, end: int, in_call: bool) -> Habit | None:
        scene, draft = self._scene, self._draft
        if not draft.has_problems:
            if self._group is None:
                return None
            if self._group not in self._fences:
                draft.report(self._group, self._group, "Lanthorn has no grouping parentheses")
        span = Span(scene[start].start, scene.end_before(end))
        habit = draft.habit(shown=(start, end), advice=self._advice)
        scene.invented.update(draft.invented)
        return habit._replace(call=span if draft.has("call") or in_call else None)

    @property
    def is_only_parentheses(self) -> bool:
        return not any([self._draft.has(kind) for kind in ("call", "operator", "sign")])

    def chain(self, start: int, above: int = 0) -> int:
        scene, draft = self._scene, self._draft
        end = self._operand(start)
        last = 0
        while is_operator(scene, end, self._compares) and OPERATORS[scene[end].word][0] > above:
            operator, word = end, scene[end].word
            strength, form = OPERATORS[word]
            draft.report(operator, operator, f"Lanthorn has no `{word}` operator", kind="operator")
            end = self.chain(operator + 1, strength)
            if not form:
                self.doubt(ONLY_OPERATIONS)
            elif strength == last == _COMPARISON:
                self.doubt("Compare two values at a time, with `eq(a, b)`.")
            elif operator == start + 1 and word in MINUS and scene.shape(start).arities:
                self.doubt("For a negative argument, write `sub(0, n)`.")
            before, between, after = form or ("f(", ",", ")")
            draft.before(start, before)
            if scene.opens_line(operator):
                draft.after(operator - 1, between)
                draft.remove(operator)
            else:
                draft.replace(operator, between)
                draft.set_gap(operator, "")
                draft.space(operator + 1)
            draft.after(end - 1, after)
            last = strength
        return end

    def doubt(self, advice: str) -> None:
        if self._draft.is_clear:
            self._draft.is_clear, self._advice = False, advice

    def _operand(self, at: int) -> int:
        scene, draft = self._scene, self._draft
        if scene[at].word in MINUS:
            end = self._operand(at + 1)
            draft.report(at, at, "a number has no sign in Lanthorn", kind="sign")
            draft.replace(at, "sub(0, ")
            draft.space(at + 1, "")
            draft.after(end - 1, ")")
            return end
        if is_open_ended(scene, at):
            return expression_end(scene, at, self._compares)
        if scene[at].kind not in ATOMS or not starts_expression(scene, at):
            raise Unreadable
        if not self._compares and scene.is_binding_head(at):
            raise Unreadable
        callee_end = self._grouped(at) if scene[at].kind == "LPAR" else at + 1
        pieces = self._pieces(at, callee_end) if scene[at].kind in ("NAME", "LPAR") else []
        if pieces:
            self._call(at, pieces)
        return pieces[-1].end if pieces else callee_end

    def _pieces(self, callee: int, at: int) -> list[Piece]:
        scene = self._scene
        pieces: list[Piece] = []
        is_tight = scene[callee].kind == "NAME" and is_tight_call(scene, callee)
        while (is_tight and not pieces) or is_argument(scene, at, callee, self._compares, self._depth > 0):
            if scene[at].kind != "LPAR":
                if not takes_bare_arguments(scene, callee):
                    break
                pieces.append(Piece(at, after_atom(scene, at), 1, False))
                while not scene.gap(end := pieces[-1].end) and scene[end].kind == "LPAR":
                    pieces[-1] = Piece(at, self._calls_of_calls(at), 1, False)
            elif is_tight or not scene.gap(at):
                pieces.append(self._list(at))
            else:
                end, size = self._items(at)
                pieces.append(Piece(at, end, size, size != 1))
            at = pieces[-1].end
        return pieces

    def _calls_of_calls(self, callee: int) -> int:
        """`g(1)(2)` as a bare argument."""
        scene = self._scene
        if scene[callee].kind != "NAME":
            raise Unreadable
        pieces = [self._list(callee + 1)]
        while scene[end := pieces[-1].end].kind == "LPAR" and not scene.gap(end):
            pieces.append(self._list(end))
        self._call(callee, pieces)
        return end

    def _list(self, at: int) -> Piece:
        """Arguments in the parentheses of a call are left for errors of their own."""
        end = after_atom(self._scene, at)
        is_plain = self._scene[end].kind != "LPAR" and self._scene[at - 1].kind == "NAME"
        return Piece(at, end, 1 if is_plain else count_arguments(self._scene, at), True)

    def _items(self, opening: int) -> tuple[int, int]:
        """Read what stands in parentheses. Gives the index after them, and the number of items."""
        scene = self._scene
        at, size = opening + 1, 0
        self._depth += 1
        while scene[at].kind != "RPAR":
            first = at
            at = self._lisp_form(at) if self._is_lisp_form(at) else self.chain(at)
            at, end = after_where(scene, at, first, None), at
            self._fences.update([opening] if at > end else [])
            if scene[at].kind not in ("COMMA", "RPAR"):
                raise Unreadable
            at += scene[at].kind == "COMMA"
            size += 1
        self._depth -= 1
        return at + 1, size

    def _is_lisp_form(self, at: int) -> bool:
        scene = self._scene
        if scene[at].kind != "SYMBOL" or scene[at].word not in OPERATORS:
            return scene[at].word == "=" and scene[at - 1].kind == "LPAR"
        if scene[at].word not in MINUS:
            return True
        # `(- a b)` subtracts, and `(- a)` and `(-f a)` negate.
        return (
            bool(scene.gap(at + 1))
            and scene[at + 1].kind in ATOMS
            and scene[after_atom(scene, at + 1)].kind in ATOMS
        )

    def _lisp_form(self, operator: int) -> int:
        """`(+ a b c)`, from the operator on."""
        scene, draft = self._scene, self._draft
        word = scene[operator].word
        strength, form = OPERATORS[word]
        before, between, after = form or ("f(", ",", ")")
        draft.report(operator, operator, f"Lanthorn has no `{word}` operator", kind="operator")
        at, count = operator + 1, 0
        while scene[at].kind in ATOMS:
            if count:
                draft.after(at - 1, between)
            at = self._grouped(at) if scene[at].kind == "LPAR" else after_atom(scene, at)
            draft.after(at - 1, after if count else "")
            count += 1
        if count < 2:
            raise Unreadable
        if not form or (strength == _COMPARISON and count > 2):
            self.doubt(ONLY_OPERATIONS)
        draft.replace(operator, before * (count - 1))
        draft.space(operator + 1, "")
        return at

    def _grouped(self, at: int) -> int:
        end, size = self._items(at)
        if not size:
            raise Unreadable
        if size > 1:
            self._draft.report(at, at, "Lanthorn has no tuples", kind="tuple")
            self._draft.before(at, "f")
            self.doubt("Its values are integers, booleans and functions.")
        else:
            self._unwrap(at, end)
            self._group = at if self._group is None else min(at, self._group)
        return end

    def _unwrap(self, start: int, end: int) -> None:
        scene, draft = self._scene, self._draft
        if end == start + 3 and scene.shape(start + 1).arities[:1] == (0,):
            name = shortened(scene[start + 1].word)
            self.doubt(f"Write `{name}()` to call it, or `{name}` for the function itself.")
        if scene[end - 2].kind == "COMMA":
            raise Unreadable
        if start in self._fences:
            draft.pass_over(start)
            draft.pass_over(end - 1)
            return
        draft.replace(start, "")
        draft.space(start + 1, "")
        draft.replace(end - 1, "")
        draft.set_gap(end - 1, "")

    def _call(self, callee: int, pieces: list[Piece]) -> None:
        scene, draft = self._scene, self._draft
        first = pieces[0]
        is_named = scene[callee].kind == "NAME"
        if is_named and len(pieces) == 1 and scene[first.start].kind == "LPAR":
            # A correct call. In `add (a b)`, though, a comma is likelier missing than a call.
            if scene.gap(first.start) and draft.has("call"):
                self._calls(callee, pieces)
            if draft.has_problems and not is_tight_call(scene, callee):
                draft.space(first.start, "")
            return
        calls = self._calls(callee, pieces)
        if bare := next((piece for piece in pieces if not piece.is_list), None):
            is_lisp = scene[callee - 1].kind == "LPAR" and scene[callee - 2].kind != "NAME"
            foreign = "(f a b)" if is_lisp and scene[pieces[-1].end].kind == "RPAR" else "f a b"
            message = f"a call is written `f(a, b)`, with parentheses and commas, not `{foreign}`"
            draft.report(callee if is_named else bare.start, bare.start, message, kind="call")
            self.bare_calls += [] if self._depth else [(callee, pieces)]
        else:
            marked = pieces[is_named].start
            draft.report(marked, marked, "only a name can be called", kind="callee")

        names = [scene.fresh_name("g") for _ in calls[is_named:]]
        if names:
            draft.before(callee, f"let {names[0]} = ")
        for number, call in enumerate(calls, -is_named):
            if number >= 0:
                link = f"{names[number + 1]} =" if number + 1 < len(names) else "in"
                draft.after(call[0].start - 1, f" {link} {names[number]}")
            self._write_arguments(call)

    def _calls(self, callee: int, pieces: list[Piece]) -> list[list[Piece]]:
        """Share the pieces out among the calls that the function needs."""
        shape = self._shape(callee)
        calls: list[list[Piece]] = []
        given = 0
        for piece in pieces:
            wanted = shape.arities[len(calls) - 1] if 0 < len(calls) <= len(shape.arities) else None
            joins = (
                not piece.is_list and not calls[-1][-1].is_list
                if calls and wanted is None
                else given < (wanted or 0)
            )
            if joins and piece.size and given:
                calls[-1].append(piece)
                given += piece.size
            else:
                calls.append([piece])
                given = piece.size
        sizes = tuple(sum([piece.size for piece in call]) for call in calls)
        if sizes[: len(shape.arities)] != shape.arities[: len(sizes)] or (
            shape.ends and len(sizes) > len(shape.arities)
        ):
            name = (
                f"`{shortened(self._scene[callee].word)}`"
                if self._scene[callee].kind == "NAME"
                else "This function"
            )
            takes = counted(shape.arities[0], "argument") if shape.arities else "no arguments"
            self.doubt(f"{name} takes {takes}, all at once, as in `f(a, b)`.")
        elif len({piece.is_list for piece in pieces}) > 1 and len(calls) > len(shape.arities):
            self.doubt(_CALL_HINT)
        return calls

    def _shape(self, callee: int) -> Shape:
        scene = self._scene
        while scene[callee].kind == "LPAR" and not function_head(scene, callee):
            callee += 1
            if (
                scene[callee].kind == "NAME"
                and scene[callee + 1].kind != "RPAR"
                and not is_open_ended(scene, callee)
            ):
                return Shape()
        arities = []
        while head := function_head(scene, callee):
            arities.append(len(head.names))
            callee = body_start(scene, head)
        return Shape(tuple(arities)) if arities else scene.shape(callee)

    def _write_arguments(self, call: list[Piece]) -> None:
        scene, draft = self._scene, self._draft
        for piece in call:
            is_first, closer = piece is call[0], ")" if piece is call[-1] else ","
            if is_first or not scene.gap(piece.start):
                draft.space(piece.start, "" if is_first else " ")
            if piece.is_list:
                draft.replace(piece.start, "(" if is_first else "")
                draft.replace(piece.end - 1, closer)
                if scene[piece.end - 2].kind == "COMMA" and closer == ",":
                    draft.replace(piece.end - 2, "")
                continue
            if scene[piece.start].kind == "LPAR":
                self._unwrap(piece.start, piece.end)
            if is_first:
                draft.after(piece.start - 1, "(")
            draft.after(piece.end - 1, closer)


def count_arguments(scene: Scene, opening: int) -> int:
    """Of the call whose `(` is at an index."""
    at, count = opening + 1, 0
    while scene[at].kind != "RPAR":
        at = value_end(scene, at, None)
        if scene[at].kind not in ("COMMA", "RPAR"):
            raise Unreadable
        at += scene[at].kind == "COMMA"
        count += 1
    return count
