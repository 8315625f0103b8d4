"""Takes the quick fix from an error when something near it could not be read.

In `a + b ** 2` a fix for the `+` would have to know what `**` does. And where a text has statements, as
Python and JavaScript do, each fix loses some of the layout that tells how to read the rest. So there, one
part that is in doubt withholds every fix.
"""

from collections.abc import Sequence

from lanthorn.diagnostic import Diagnostic, Span
from lanthorn.syntax.lines import Lines, has_line_break


def without_doubtful_fixes(
    text: str, errors: Sequence[Diagnostic], doubts: Sequence[Span], everywhere: bool
) -> list[Diagnostic]:
    checked = []
    for error in errors:
        if error.fix and doubts:
            start, end = error.fix.edits[0].start, error.fix.edits[-1].end
            near = [each for each in doubts if everywhere or _share_a_line(text, each, Span(start, end))]
            if near:
                error = error._replace(hint=_hint(text, error, near[0]), fix=None)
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
