"""Lines of a text. Only LF, CRLF and CR end one, as in editors; `str.splitlines` knows more."""

import re
from bisect import bisect_right

LINE_BREAK = re.compile(r"\r\n?|\n")
_INDENT = re.compile(r"[^\S\r\n]*")


class Lines:
    def __init__(self, text: str, starts: list[int] | None = None) -> None:
        self.text = text
        self.starts = starts or [0, *[match.end() for match in LINE_BREAK.finditer(text)]]

    def edited(self, start: int, end: int, replacement: str) -> "Lines":
        text = self.text[:start] + replacement + self.text[end:]
        growth = len(text) - len(self.text)
        # Whole lines are read again, one more on each side, as an edit may join or part a CRLF.
        first = max(self.line_of(start) - 1, 0)
        last = self.line_of(end) + 2
        stop = self.starts[last] + growth if last < len(self.starts) else len(text)
        middle = [match.end() for match in LINE_BREAK.finditer(text, self.starts[first], stop)]
        return Lines(
            text, [*self.starts[: first + 1], *middle, *map(growth.__add__, self.starts[last + 1 :])]
        )

    def line_of(self, offset: int) -> int:
        """Counted from 0."""
        return bisect_right(self.starts, offset) - 1

    def end_of(self, line: int) -> int:
        """Where the line's text ends, before its line break."""
        if line + 1 == len(self.starts):
            return len(self.text)
        after = self.starts[line + 1]
        return after - (2 if self.text.endswith("\r\n", 0, after) else 1)

    def margin_of(self, line: int) -> str:
        """The white space that opens the line."""
        match = _INDENT.match(self.text, self.starts[line])
        return match[0] if match else ""

    def locate(self, offset: int) -> tuple[int, int]:
        """Line and column, counted from 1 and in characters, as people read them."""
        line = self.line_of(offset)
        return line + 1, offset - self.starts[line] + 1


def line_start(text: str, offset: int) -> int:
    after_newline = text.rfind("\n", 0, offset) + 1
    return text.rfind("\r", after_newline, offset) + 1 or after_newline


def indent_at(text: str, offset: int) -> str:
    """The white space that opens the line of this offset."""
    match = _INDENT.match(text, line_start(text, offset))
    return match[0] if match else ""


def has_line_break(text: str, start: int, end: int) -> bool:
    return LINE_BREAK.search(text, start, end) is not None


def line_ending(text: str) -> str:
    match = LINE_BREAK.search(text)
    return match[0] if match else "\n"
