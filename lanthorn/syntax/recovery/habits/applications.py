"""Writes `f a b` and `f(a)(b)` as the calls that `f` needs: one of two arguments, or two in turn."""

from typing import NamedTuple

from lanthorn.diagnostic import counted, shortened
from lanthorn.syntax.recovery.habits.draft import Draft
from lanthorn.syntax.recovery.habits.extents import is_open_ended, value_end
from lanthorn.syntax.recovery.habits.heads import body_start, function_head
from lanthorn.syntax.recovery.scene import Scene, Unreadable
from lanthorn.syntax.recovery.shapes import Shape

_WIDEST_MARK = 40  # In characters. Of a longer call only the start is underlined.


class Piece(NamedTuple):
    """What follows a function: one bare argument, or a list of them in parentheses."""

    start: int
    end: int
    size: int
    is_list: bool


def write_calls(draft: Draft, callee: int, pieces: list[Piece]) -> None:
    is_named = draft.scene[callee].kind == "NAME"
    calls = share_out(draft, callee, pieces)
    _report(draft, callee, pieces)
    # Only a name can be called, so each other function is bound to one.
    names = [draft.scene.fresh_name("g") for _ in calls[is_named:]]
    if names:
        draft.before(callee, f"let {names[0]} = ")
    for number, call in enumerate(calls, -is_named):
        if number >= 0:
            link = f"{names[number + 1]} =" if number + 1 < len(names) else "in"
            draft.after(call[0].start - 1, f" {link} {names[number]}")
        _write_arguments(draft, call)


def share_out(draft: Draft, callee: int, pieces: list[Piece]) -> list[list[Piece]]:
    """The pieces of each call. Where arities are unknown, bare arguments go together and lists apart."""
    scene = draft.scene
    arities, ends, *_ = _shape(scene, callee)
    calls, sizes = [[pieces[0]]], [pieces[0].size]
    for piece in pieces[1:]:
        if len(calls) <= len(arities):
            joins = piece.size > 0 and 0 < sizes[-1] < arities[len(calls) - 1]
        else:
            joins = not piece.is_list and not calls[-1][-1].is_list
        if not joins:
            calls.append([])
            sizes.append(0)
        calls[-1].append(piece)
        sizes[-1] += piece.size
    if tuple(sizes[: len(arities)]) != arities[: len(sizes)] or (ends and len(sizes) > len(arities)):
        name = f"`{shortened(scene[callee].word)}`" if scene[callee].kind == "NAME" else "This"
        wanted = f"takes {counted(arities[0], 'argument')}, all at once" if arities else "is no function"
        draft.doubt(f"{name} {wanted}. A call is written `f(a, b)`.")
    elif len({piece.is_list for piece in pieces}) > 1 and len(calls) > len(arities):
        draft.doubt("A call is a name, then all its arguments in parentheses: `f(a, b)`.")
    return calls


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


def _report(draft: Draft, callee: int, pieces: list[Piece]) -> None:
    scene = draft.scene
    is_named = scene[callee].kind == "NAME"
    bare = next((piece for piece in pieces if not piece.is_list), None)
    if not bare:
        draft.report(
            pieces[is_named].start, pieces[is_named].start, "only a name can be called", kind="callee"
        )
        return
    end = pieces[-1].end
    is_lisp = (
        scene[callee - 1].kind == "LPAR" and scene[callee - 2].kind != "NAME" and scene[end].kind == "RPAR"
    )
    message = (
        f"a call is written `f(a, b)`, with parentheses and commas, not `{'(f a b)' if is_lisp else 'f a b'}`"
    )
    first = callee if is_named else bare.start
    is_short = scene[end - 1].end - scene[first].start <= _WIDEST_MARK
    draft.report(first, end - 1 if is_short else bare.start, message, kind="call")


def _shape(scene: Scene, callee: int) -> Shape:
    while scene[callee].kind == "LPAR" and not function_head(scene, callee):
        callee += 1
        is_call = scene[callee].kind == "NAME" and scene[callee + 1].kind != "RPAR"
        if is_call and not is_open_ended(scene, callee):
            return Shape()
    arities = []
    while head := function_head(scene, callee):
        arities.append(len(head.names))
        callee = body_start(scene, head)
    return Shape(tuple(arities)) if arities else scene.shape(callee)


def _write_arguments(draft: Draft, call: list[Piece]) -> None:
    scene = draft.scene
    for piece in call:
        is_first, closer = piece is call[0], ")" if piece is call[-1] else ","
        if is_first or not scene.gap(piece.start):
            draft.space(piece.start, "" if is_first else " ")
        if piece.is_list:
            draft.replace(piece.start, "(" if is_first else "")
            draft.replace(piece.end - 1, closer)
            if scene[piece.end - 2].kind == "COMMA" and closer == ",":
                draft.replace(piece.end - 2, "")
        else:
            if is_first:
                draft.after(piece.start - 1, "(")
            draft.after(piece.end - 1, closer)
