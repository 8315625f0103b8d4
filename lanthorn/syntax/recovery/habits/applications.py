"""Writes `f a b` and `f(a)(b)` as the calls that `f` needs: one of two arguments, or two in turn."""

from typing import NamedTuple

from lanthorn.diagnostic import counted, shortened
from lanthorn.syntax.foreign_names import FOREIGN_KEYWORDS
from lanthorn.syntax.recovery.context import RecoveryContext, Unreadable
from lanthorn.syntax.recovery.habits.correction import Correction
from lanthorn.syntax.recovery.habits.extents import expression_end, is_open_ended
from lanthorn.syntax.recovery.habits.heads import body_start, function_head
from lanthorn.syntax.recovery.lexical import ONLY_OPERATIONS
from lanthorn.syntax.recovery.signatures import Signature

_WIDEST_MARK = 40  # In characters. Of a longer call only the start is underlined.


class Piece(NamedTuple):
    """What follows a function: one bare argument, or a list of them in parentheses."""

    start: int
    end: int
    size: int
    is_list: bool


def write_calls(correction: Correction, callee: int, pieces: list[Piece]) -> None:
    is_named = correction.context[callee].kind == "NAME"
    calls = share_out(correction, callee, pieces)
    _report(correction, callee, pieces)
    for at in (callee, *[piece.start for piece in pieces]):
        if correction.context.is_foreign_word(at, *FOREIGN_KEYWORDS):
            correction.withhold_fix(f"Lanthorn has no `{correction.context[at].word}`. {ONLY_OPERATIONS}")
    # Only a name can be called, so each other function is bound to one.
    names = [correction.context.fresh_name("g") for _ in calls[is_named:]]
    if names:
        correction.before(callee, f"let {names[0]} = ")
    for number, call in enumerate(calls, -is_named):
        if number >= 0:
            link = f"{names[number + 1]} =" if number + 1 < len(names) else "in"
            correction.after(call[0].start - 1, f" {link} {names[number]}")
        _write_arguments(correction, call)


def share_out(correction: Correction, callee: int, pieces: list[Piece]) -> list[list[Piece]]:
    """The pieces of each call. Where arities are unknown, bare arguments go together and lists apart."""
    context = correction.context
    arities, ends, *_ = _signature(context, callee)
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
        name = f"`{shortened(context[callee].word)}`" if context[callee].kind == "NAME" else "This"
        wanted = f"takes {counted(arities[0], 'argument')}, all at once" if arities else "is no function"
        correction.withhold_fix(f"{name} {wanted}. A call is written `f(a, b)`.")
    elif len({piece.is_list for piece in pieces}) > 1 and len(calls) > len(arities):
        correction.withhold_fix("A call is a name, then all its arguments in parentheses: `f(a, b)`.")
    return calls


def count_arguments(context: RecoveryContext, opening: int) -> int:
    """Of the call whose `(` is at an index."""
    at, count = opening + 1, 0
    while context[at].kind != "RPAR":
        at = expression_end(context, at)
        if context[at].kind not in ("COMMA", "RPAR"):
            raise Unreadable
        at += context[at].kind == "COMMA"
        count += 1
    return count


def _report(correction: Correction, callee: int, pieces: list[Piece]) -> None:
    context = correction.context
    is_named = context[callee].kind == "NAME"
    bare = next((piece for piece in pieces if not piece.is_list), None)
    if not bare:
        correction.report(
            pieces[is_named].start, pieces[is_named].start, "only a name can be called", kind="callee"
        )
        return
    end = pieces[-1].end
    is_lisp = (
        context[callee - 1].kind == "LPAR"
        and context[callee - 2].kind != "NAME"
        and context[end].kind == "RPAR"
    )
    message = (
        f"a call is written `f(a, b)`, with parentheses and commas, not `{'(f a b)' if is_lisp else 'f a b'}`"
    )
    first = callee if is_named else bare.start
    is_short = context[end - 1].end - context[first].start <= _WIDEST_MARK
    correction.report(first, end - 1 if is_short else bare.start, message, kind="call")


def _signature(context: RecoveryContext, callee: int) -> Signature:
    while context[callee].kind == "LPAR" and not function_head(context, callee):
        callee += 1
        is_call = context[callee].kind == "NAME" and context[callee + 1].kind != "RPAR"
        if is_call and not is_open_ended(context, callee):
            return Signature()
    arities = []
    while head := function_head(context, callee):
        arities.append(len(head.names))
        callee = body_start(context, head)
    return Signature(tuple(arities)) if arities else context.signature(callee)


def _write_arguments(correction: Correction, call: list[Piece]) -> None:
    context = correction.context
    for piece in call:
        is_first, closer = piece is call[0], ")" if piece is call[-1] else ","
        if is_first or not context.gap(piece.start):
            correction.space(piece.start, "" if is_first else " ")
        if piece.is_list:
            correction.replace(piece.start, "(" if is_first else "")
            correction.replace(piece.end - 1, closer)
            if context[piece.end - 2].kind == "COMMA" and closer == ",":
                correction.replace(piece.end - 2, "")
        else:
            if is_first:
                correction.after(piece.start - 1, "(")
            correction.after(piece.end - 1, closer)
