"""What a typed key does to the indentation around it.

An editor throws an answer away when another key has come meanwhile. So a line that Enter opened stays ours to
place, at any later key, until it is right or the user indents it.
"""

import re
from collections.abc import Callable

from lanthorn.diagnostic import Edit
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.indenting.closers import PushedClosers
from lanthorn.printing.indenting.margins import margins
from lanthorn.printing.indenting.open_constructs import abridged_tokens
from lanthorn.syntax.lexer import lex
from lanthorn.syntax.lines import LINE_BREAK, Lines
from lanthorn.syntax.parsed import Parsed

# A new line; the last letters of `in`, `then` and `else`; and whatever can end a line's first word.
TRIGGERS = ("\n", "n", "e", " ", "(", ")", ",", "=")

_ENTER = re.compile(r"(?:(?:\r\n?|\n)[ \t]*){1,2}")
# The start of a line, just as it has shown where it belongs. `index` was moved when it was only `in`.
_CLOSING = re.compile(r"(?:in|then|else)[\w$]*[ (),]?|\)")
_TELLING = re.compile(rf"{_CLOSING.pattern}|let(?:rec)? |[\w$]+ ?=")
_CLOSING_WORDS = ("in", "then", "else", ")")

_EXACTLY_READ = 2_000  # Characters before a line. Nearer than that, the tree may be a guess.
_FARTHEST_MENDED = 1_000  # Lines from the cursor.


class OnTypeIndenter:
    """Follows the typing in one document."""

    def __init__(self) -> None:
        self._opened: dict[int, str] = {}  # The lines that are ours to place, with their indentation.
        self._answered: dict[int, str] = {}  # The indentation that each was last told to take.
        self._adjusted: int | None = None  # The line that the user has just indented.
        self._carried: str | None = None  # Just after Enter, the indentation of the line above.
        self._closers = PushedClosers()

    def note_change(self, lines: Lines, change: Edit) -> None:
        """`lines` are as they were before the change."""
        inserted = change.text
        first, last = lines.line_of(change.start), lines.line_of(change.end)
        column, end_column = change.start - lines.starts[first], change.end - lines.starts[last]
        head, *added = LINE_BREAK.split(inserted)
        is_enter = bool(_ENTER.fullmatch(inserted))
        self._closers.note_change(lines.text, change, is_enter)
        margin = self._opened.get(first)
        if margin is not None and column <= len(margin) and not is_enter:
            changed = margin[:column] + head + (margin[end_column:] if first == last and not added else "")
            changed = changed[: len(changed) - len(changed.lstrip())]
            # After Enter, Emacs copies the indentation from above in a change of its own.
            # VS Code moves a typed `)` under its `(`, whose own line may be waiting to be placed.
            if changed in (margin, self._answered.get(first), self._carried) or inserted.lstrip() == ")":
                self._opened[first] = changed
            else:
                del self._opened[first]
                self._adjusted = first
        if added or first < last:
            self._adjusted = None
            growth = len(added) - (last - first)
            self._opened = _moved(self._opened, first, last, growth)
            self._answered = _moved(self._answered, first, last, growth)
        if is_enter:
            self._opened.update(enumerate(added, first + 1))
            self._carried = None if added[0] else lines.margin_of(first)
        elif inserted.strip():
            self._carried = None

    def edits(
        self, lines: Lines, cursor: int, key: str, style: Style, parsed: Callable[[], Parsed]
    ) -> list[Edit]:
        """After a key, which left the cursor at an offset. The tree is asked for only far into a text."""
        here = lines.line_of(cursor)
        self._carried = None
        self._opened = {
            line: margin
            for line, margin in self._opened.items()
            if abs(line - here) <= _FARTHEST_MENDED and line < len(lines.starts)
        }
        doubled = self._closers.removals(lines, cursor, key)
        below = [] if doubled else [line for line in self._opened if _content(lines, line).startswith(")")]
        wanted = {*below, *[line for line in self._opened if line <= here]}
        wanted.update(self._moved_by_key(lines, cursor, key))
        if not wanted:
            return doubled

        start, end = lines.starts[min(wanted)] - _EXACTLY_READ, lines.end_of(max(wanted))
        tokens = abridged_tokens(parsed(), start, end) if start > 0 else lex(lines.text, 0, end)
        edits = []
        for line, margin in margins(lines, tokens, sorted(wanted), style, cursor).items():
            old, content = lines.margin_of(line), _content(lines, line)
            new = margin if content or line == here else ""
            if new != old:
                self._answered[line] = new
                edits.append(Edit(lines.starts[line], lines.starts[line] + len(old), new))
            elif line < here:
                self._opened.pop(line, None)
        self._answered = {line: margin for line, margin in self._answered.items() if line in self._opened}
        return edits + doubled

    def _moved_by_key(self, lines: Lines, cursor: int, key: str) -> list[int]:
        """The lines that are placed whoever opened them."""
        here = lines.line_of(cursor)
        if key != "\n":
            typed = lines.text[lines.starts[here] : cursor].lstrip()
            is_users = here == self._adjusted and typed not in _CLOSING_WORDS
            return [here] if _TELLING.fullmatch(typed) and not is_users else []
        left = _content(lines, here - 1).rstrip()
        is_unseen = here not in self._opened and _CLOSING.fullmatch(left)
        return [here - 1, here] if here and (not left or is_unseen) else [here]


def _content(lines: Lines, line: int) -> str:
    return lines.text[lines.starts[line] : lines.end_of(line)].lstrip()


def _moved(by_line: dict[int, str], first: int, last: int, growth: int) -> dict[int, str]:
    """After the lines from `first` to `last` were replaced."""
    return {
        line + growth * (line > last): margin for line, margin in by_line.items() if not first < line <= last
    }
