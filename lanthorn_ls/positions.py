"""Offsets to LSP positions and back, in the encoding that the client chose."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import partial
from itertools import chain
from operator import sub
from typing import Any, TypedDict

from lsprotocol import types

from lanthorn.diagnostic import Span
from lanthorn.syntax.lines import Lines

Json = dict[str, Any]  # For our own requests, which lsprotocol has no types for.

# The characters that take more than one unit.
_WIDE = {"utf-8": re.compile(r"[^\x00-\x7f]"), "utf-16": re.compile("[\U00010000-\U0010ffff]")}


class _PositionJson(TypedDict):
    line: int
    character: int


class RangeJson(TypedDict):
    start: _PositionJson
    end: _PositionJson


class Positions:
    def __init__(self, lines: Lines, encoding: str) -> None:
        self.lines = lines
        self.encoding = encoding
        self._wide = None if lines.text.isascii() else _WIDE.get(encoding)
        self._wide_by_line: dict[int, tuple[list[int], list[int]]] = {}

    def locate(self, offset: int) -> tuple[int, int]:
        starts = self.lines.starts
        line = bisect_right(starts, offset) - 1
        column = offset - starts[line]
        if self._wide:
            columns, units = self._after_wide(line)
            index = bisect_right(columns, column) - 1
            column += units[index] - columns[index]
        return line, column

    def flat(self, offsets: Sequence[int]) -> list[int]:
        """The line and the character of each offset, by turns."""
        if self._wide:
            return list(chain.from_iterable(map(self.locate, offsets)))
        # The same, with no call of Python code for each of thousands of offsets.
        starts = self.lines.starts
        lines = list(map(partial(bisect_right, starts[1:]), offsets))
        numbers = lines * 2
        numbers[::2], numbers[1::2] = lines, map(sub, offsets, map(starts.__getitem__, lines))
        return numbers

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.locate(offset))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def range_json(self, start: int, end: int) -> RangeJson:
        """Converting thousands of lsprotocol's ranges would hold up the main loop."""
        (line, character), (end_line, end_character) = self.locate(start), self.locate(end)
        return {
            "start": {"line": line, "character": character},
            "end": {"line": end_line, "character": end_character},
        }

    def offset(self, position: types.Position) -> int:
        """A position past the end of its line, or of the text, means that end."""
        line, column = position.line, position.character
        if line >= len(self.lines.starts):
            return len(self.lines.text)
        if self._wide:
            columns, units = self._after_wide(line)
            index = bisect_right(units, column) - 1
            column -= units[index] - columns[index]
            if index + 1 < len(columns):  # A position inside a wide character means its start.
                column = min(column, columns[index + 1] - 1)
        return min(self.lines.starts[line] + column, self.lines.end_of(line))

    def span(self, lsp_range: types.Range) -> Span:
        return Span(*sorted((self.offset(lsp_range.start), self.offset(lsp_range.end))))

    def _after_wide(self, line: int) -> tuple[list[int], list[int]]:
        """The start of a line and the end of each wide character in it: in characters, and in units."""
        if line not in self._wide_by_line:
            assert self._wide
            start = self.lines.starts[line]
            columns, units = [0], [0]
            for match in self._wide.finditer(self.lines.text, start, self.lines.end_of(line)):
                size = len(match[0].encode("utf-8", "surrogatepass")) if self.encoding == "utf-8" else 2
                units.append(units[-1] + match.start() - start - columns[-1] + size)
                columns.append(match.end() - start)
            self._wide_by_line[line] = columns, units
        return self._wide_by_line[line]
