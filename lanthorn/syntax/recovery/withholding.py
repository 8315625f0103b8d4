"""Takes the quick fix from an error when something near it could not be read.

In `a + b ** 2` a fix for the `+` would have to know what `**` does. And where a text has statements, as
Python and JavaScript do, each fix loses some of the layout that tells how to read the rest. So there, one
part that is in doubt withholds every fix.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from operator import attrgetter

from lanthorn.diagnostic import Diagnostic, Span
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.lines import LINE_BREAK, Lines, has_line_break, line_start

# A number that runs into letters: `1e3`, `0x1f`, `10n` or `2x`. In `1else` it only lacks a space.
_LETTERED = re.compile(r"(?<!\w)[0-9]++(?!(?:in|then|else)\b)\w")
# `010` is ten in Lanthorn, and eight in some languages.
_LETTERED_OR_OCTAL = re.compile(rf"{_LETTERED.pattern}|(?<![\w.])0[0-9]")


def doubtful_numbers(
    text: str, errors: Sequence[Diagnostic], foreign: Sequence[Token], everywhere: bool, has_habits: bool
) -> list[Span]:
    """Those that another language reads otherwise, outside the `foreign` tokens, such as comments."""
    edits = [edit for error in errors if error.fix for edit in error.fix.edits]
    if not edits:
        return []
    start, end = 0, len(text)
    if not everywhere:  # The text may be long, and only the lines of a fix count.
        start = line_start(text, min([edit.start for edit in edits]))
        line_break = LINE_BREAK.search(text, max([edit.end for edit in edits]))
        end = line_break.start() if line_break else end
    found = []
    for number in (_LETTERED_OR_OCTAL if has_habits else _LETTERED).finditer(text, start, end):
        before = bisect_right(foreign, number.start(), key=attrgetter("start"))
        if not before or foreign[before - 1].end <= number.start():
            found.append(Span(*number.span()))
    return found


def without_doubtful_fixes(
    text: str, errors: Sequence[Diagnostic], doubts: Sequence[Span], everywhere: bool
) -> list[Diagnostic]:
    checked = []
    for error in errors:
        if error.fix and doubts:
            start, end = error.fix.edits[0].start, error.fix.edits[-1].end
            near = (each for each in doubts if everywhere or _share_a_line(text, each, Span(start, end)))
            if doubt := next(near, None):
                error = error._replace(hint=_hint(text, error, doubt), fix=None)
        checked.append(error)
    return checked


def _share_a_line(text: str, one: Span, other: Span) -> bool:
    return not has_line_break(text, min(one.end, other.end), max(one.start, other.start))


def _hint(text: str, error: Diagnostic, doubt: Span) -> str:
    """A hint that only quotes the fix goes with it."""
    advice = "" if error.hint.startswith("Write `") else f"{error.hint} "
    is_here = _share_a_line(text, doubt, Span(error.start, error.end))
    place = (
        "the rest of this line" if is_here else f"line {Lines(text[: doubt.start]).locate(doubt.start)[0]}"
    )
    return f"{advice}There is no quick fix until {place} is mended."
