"""Operators, signs, grouping parentheses, `f a b`, `(f a b)` and `f(a)(b)`.

They bind to each other, so a whole expression of them is read at once, and has one quick fix.
"""

from lanthorn.diagnostic import Span, shortened
from lanthorn.syntax.recovery.habits.applications import Piece, count_arguments, share_out, write_calls
from lanthorn.syntax.recovery.habits.draft import Draft, Habit
from lanthorn.syntax.recovery.habits.extents import (
    ATOMS,
    COMPARISON,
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
)
from lanthorn.syntax.recovery.habits.lisp import lisp_form
from lanthorn.syntax.recovery.lexical import ONLY_OPERATIONS
from lanthorn.syntax.recovery.scene import Scene, Unreadable


class Reader:
    """Each method reads from an index, notes its changes in the draft, and returns the index after."""

    def __init__(self, scene: Scene, compares: bool) -> None:
        self._scene = scene
        self.draft = Draft(scene)
        self._compares = compares
        self._depth = 0  # In parentheses.
        self._fences: set[int] = set()  # Parentheses that a `where` needs until it is mended itself.
        self._group: int | None = None
        self.bare_calls: list[tuple[int, list[Piece]]] = []  # Those outside all parentheses.

    def habit(self, start: int, end: int, in_call: bool) -> Habit | None:
        scene, draft = self._scene, self.draft
        if not draft.has_problems:
            if self._group is None:
                return None
            if self._group not in self._fences:
                draft.report(self._group, self._group, "Lanthorn has no grouping parentheses")
        span = Span(scene[start].start, scene.end_before(end))
        habit = draft.habit(shown=(start, end))
        scene.invented.update(draft.invented)
        return habit._replace(call=span if draft.has("call") or in_call else None)

    @property
    def is_only_parentheses(self) -> bool:
        return not any([self.draft.has(kind) for kind in ("call", "operator", "sign", "lisp")])

    def chain(self, start: int, above: int = 0) -> int:
        scene, draft = self._scene, self.draft
        end = self._operand(start)
        last = 0
        while is_operator(scene, end, self._compares) and OPERATORS[scene[end].word][0] > above:
            operator, word = end, scene[end].word
            strength, form = OPERATORS[word]
            draft.report(operator, operator, f"Lanthorn has no `{word}` operator", kind="operator")
            end = self.chain(operator + 1, strength)
            if not form:
                draft.doubt(ONLY_OPERATIONS)
            elif strength == last == COMPARISON:
                draft.doubt("Compare two values at a time, with `eq(a, b)`.")
            elif operator == start + 1 and word in MINUS and scene.shape(start).arities:
                draft.doubt("For a negative argument, write `sub(0, n)`.")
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

    def _operand(self, at: int) -> int:
        scene, draft = self._scene, self.draft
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
            at = (at == opening + 1 and lisp_form(self.draft, at, self._atom)) or self.chain(at)
            at, end = after_where(scene, at, first, None), at
            self._fences.update([opening] if at > end else [])
            if scene[at].kind not in ("COMMA", "RPAR"):
                raise Unreadable
            at += scene[at].kind == "COMMA"
            size += 1
        self._depth -= 1
        return at + 1, size

    def _atom(self, at: int) -> int:
        return self._grouped(at) if self._scene[at].kind == "LPAR" else after_atom(self._scene, at)

    def _grouped(self, at: int) -> int:
        end, size = self._items(at)
        if not size:
            raise Unreadable
        if size > 1:
            self.draft.report(at, at, "Lanthorn has no tuples", kind="tuple")
            self.draft.before(at, "f")
            self.draft.doubt("Its values are integers, booleans and functions.")
        else:
            self._unwrap(at, end)
            self._group = at if self._group is None else min(at, self._group)
        return end

    def _unwrap(self, start: int, end: int) -> None:
        scene, draft = self._scene, self.draft
        if end == start + 3 and scene.shape(start + 1).arities[:1] == (0,):
            name = shortened(scene[start + 1].word)
            draft.doubt(f"Write `{name}()` to call it, or `{name}` for the function itself.")
        if scene[end - 2].kind == "COMMA":
            raise Unreadable
        if start in self._fences:
            draft.keep_group(start)
            return
        draft.replace(start, "")
        draft.space(start + 1, "")
        draft.replace(end - 1, "")
        draft.set_gap(end - 1, "")

    def _call(self, callee: int, pieces: list[Piece]) -> None:
        scene, draft = self._scene, self.draft
        opening = pieces[0].start
        if scene[callee].kind == "NAME" and len(pieces) == 1 and scene[opening].kind == "LPAR":
            # A correct call. In `add (a b)`, though, a comma is likelier missing than a call.
            if scene.gap(opening) and draft.has("call"):
                share_out(draft, callee, pieces)
            if draft.has_problems and not is_tight_call(scene, callee):
                draft.space(opening, "")
            return
        for piece in pieces:
            if not piece.is_list and scene[piece.start].kind == "LPAR":
                self._unwrap(piece.start, piece.end)
        write_calls(draft, callee, pieces)
        if not self._depth and not all([piece.is_list for piece in pieces]):
            self.bare_calls.append((callee, pieces))
