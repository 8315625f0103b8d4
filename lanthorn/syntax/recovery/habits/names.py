"""Names with a prime or a hyphen: `x'` and `my-name`.

A use may come before its binder, and `a-b` subtracts unless something binds it. So these are joined into
single tokens before parsing starts. No reused token holds a `'` or a `-`.
"""

import re
from contextlib import suppress
from itertools import groupby
from math import inf

from lanthorn.diagnostic import Diagnostic, Edit, Fix, Span, shortened
from lanthorn.syntax.lexer import KEYWORDS, Token
from lanthorn.syntax.recovery.context import RecoveryContext, Unreadable
from lanthorn.syntax.recovery.habits.extents import ELIFS, OPERATORS, has_bare_parameters, stands_apart
from lanthorn.syntax.recovery.habits.heads import binding_head, definition_head, function_head
from lanthorn.syntax.recovery.habits.lisp import lisp_binders

_PRIMES = ("'", "’", "′")
_MARKS = ("-", *_PRIMES)
_BEFORE_A_BINDING = ("rec", "and", "where", "val")
_LONGEST_HEAD = 48  # In tokens.
_MOST_PARTS = 8
_HINT = "A name is a letter, then letters, digits or `_`."

_Run = tuple[int, int]  # From an index up to another.


def join_names(context: RecoveryContext) -> tuple[list[Diagnostic], list[Span]]:
    """An error for each binder, whose fix renames it and its uses; and where the names stand."""
    marks = [index for index, token in enumerate(context.tokens) if token.word in _MARKS]
    runs: list[list[_Run]] = []
    for mark in marks:
        context.focus = mark
        if (not runs or runs[-1][-1][1] <= mark) and (parts := _parts(context, mark)):
            runs.append(parts)
    if not runs:
        return [], []
    whole = [(parts[0][0], parts[-1][1]) for parts in runs if len(parts) <= _MOST_PARTS]
    bound = _binder_starts(context, whole)
    binders = {run for run in whole if context.tokens[run[0]].start in bound}
    known = {name for run in binders if "-" in (name := _spelling(context, run))}
    found = [run for parts in runs for run in _names(context, parts, known)]

    errors = []
    placed = sorted((_spelling(context, run), _span(context, run), run in binders) for run in found)
    for name, group in groupby(placed, key=lambda each: each[0]):
        places = list(group)
        new = context.fresh_name(re.sub("[-'’′]+", "_", name.rstrip("".join(_PRIMES))))
        edits = tuple(Edit(span.end - len(name), span.end, new) for _, span, _ in places)
        fix = Fix(f"Rename `{shortened(name)}` to `{shortened(new)}`", edits)
        message = f"a name cannot hold a {'hyphen' if '-' in name else 'prime'}: `{shortened(name)}`"
        for span in [span for _, span, binds in places if binds] or [places[0][1]]:
            errors.append(Diagnostic("syntax", *span, message, _HINT, fix=fix))

    context.tokens = _joined(context, found)
    context.recount()
    return errors, [span for _, span, _ in placed]


def _joined(context: RecoveryContext, runs: list[_Run]) -> list[Token]:
    tokens: list[Token] = []
    position = 0
    for run in runs:
        start, end = _span(context, run)
        tokens += [*context.tokens[position : run[0]], Token("NAME", context.text[start:end], start, end)]
        position = run[1]
    return tokens + context.tokens[position:]


def _is_word(token: Token) -> bool:
    return token.kind in ("NAME", "NUMBER") or token.word in KEYWORDS


def _parts(context: RecoveryContext, mark: int) -> list[_Run]:
    """The words, each with its primes, that hyphens join to the one before a mark."""
    at = mark - 1
    if not _is_word(context[at]) or context[at].kind == "NUMBER" or context.gap(mark):
        return []
    parts = []
    while True:
        context.focus = end = at + 1
        while not context.gap(end) and (context[end].word in _PRIMES or _is_word(context[end])):
            context.focus = end = end + 1
        parts.append((at, end))
        if (
            context[end].word != "-"
            or context.gap(end)
            or context.gap(end + 1)
            or not _is_word(context[end + 1])
        ):
            return parts if end > mark else []
        at = end + 1


def _names(context: RecoveryContext, parts: list[_Run], known: set[str]) -> list[_Run]:
    """In `my-n-1`, the longest run of parts that something binds is a name, and the rest is a subtraction."""
    names = []
    first = 0
    while first < len(parts):
        runs = [(parts[first][0], part[1]) for part in parts[first : first + (_MOST_PARTS if known else 1)]]
        count = max(
            [size for size, run in enumerate(runs, 1) if size == 1 or _spelling(context, run) in known]
        )
        start, end = runs[count - 1]
        names += [(start, end)] if end > start + 1 and context.tokens[start].kind != "NUMBER" else []
        first += count
    return names


def _span(context: RecoveryContext, run: _Run) -> Span:
    return Span(context.tokens[run[0]].start, context.tokens[run[1] - 1].end)


def _spelling(context: RecoveryContext, run: _Run) -> str:
    name = context.text[slice(*_span(context, run))]
    return name[1:] if name[0] == "λ" and name[1:2].isalpha() else name


def _binder_starts(context: RecoveryContext, runs: list[_Run]) -> set[int]:
    """Supposing each run to be one name: where the names start that the heads near them bind."""
    written, context.tokens = context.tokens, _joined(context, runs)
    bound = set()
    removed = searched = 0
    with context.guessing(reach=inf):
        for start, end in runs:
            context.focus = at = start - removed
            removed += end - start - 1
            for index in range(max(at - _LONGEST_HEAD, searched), at + 1):
                bound.update([context[name].start for name in _names_bound_from(context, index)])
            searched = at + 1
    context.tokens = written
    return bound


def _names_bound_from(context: RecoveryContext, at: int) -> list[int]:
    if head := definition_head(context, at):
        return [at + 1, *head.names]
    if head := function_head(context, at):
        return head.names
    with suppress(Unreadable):
        if names := lisp_binders(context, at):
            return names
    before = context[at - 1]
    if (
        before.kind in ("IF", "LPAR")
        or before.word in ELIFS
        or (before.kind != "NAME" and before.word in OPERATORS)
    ):
        return []  # As in `if n-1 = 0`.
    if not (head := binding_head(context, at)) or context[head.end + 2].kind == "THEN":
        return []
    if has_bare_parameters(context, at, head):
        is_new = before.kind != "NAME" or stands_apart(context, at) or before.word in _BEFORE_A_BINDING
        if not is_new or before.kind in ("THEN", "ELSE", "IN", "ARROW"):
            return []
    return [at, *head.names]
