"""Finds the `lanthorn` fences of a Markdown text, and maps places and edits between the two.

    > - ```lanthorn value=3      the margin is ">   "
    >   add(1,                   the prefix is ">   ", and the program's line is "add(1,"
    >                            the prefix is ">"
    >     2)                     the prefix is ">   ", and the program's line is "  2)"
    >   ```

A program is the file's own characters, line breaks included, less the prefix of each line.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token

from lanthorn.diagnostic import Diagnostic, Edit, Span, apply_edits, changed_span
from lanthorn.syntax.lines import LINE_BREAK, Lines

# Only blocks are parsed: the prose itself would take most of the time.
_MARKDOWN = MarkdownIt("commonmark", {"maxNesting": 100}).disable(["inline", "text_join"])
_WORD = re.compile(r"""(?=\S)([^\s=]*)(=(?:"([^"]*)"|'([^']*)'|(\S*)))?""")
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


class Option(NamedTuple):
    """A word after the language, such as `ignore` or `value=3`."""

    name: str
    value: str | None  # Without its quotes. None if there is no `=`.
    span: Span  # In the file.


class Fence:
    """Line `n` of the program is line `first_line + n` of the file, after `prefixes[n]`. Both count from 0.

    When `text` is empty or ends in a line break, its last line is empty and has no prefix: it stands at the
    start of the closing line.
    """

    def __init__(self, file: Lines, token: Token) -> None:
        assert token.map
        opening, after = token.map
        self._file = file
        self.first_line = opening + 1
        marker = file.text.index(token.markup, file.starts[opening])
        self.opening = Span(marker, file.end_of(opening))  # From the backticks to the end of their line.
        self.margin = _margin(file.text[file.starts[opening] : marker])  # The prefix for a new line.
        self.newline = file.text[self.opening.end : self._line_start(self.first_line)] or "\n"
        _, *self.options = _words(file.text, marker + len(token.markup), self.opening.end)

        contents = _LINE.findall(token.content)
        rest = file.text[self._line_start(self.first_line + len(contents)) : self._line_start(after)]
        self.is_closed = token.markup in rest
        self.prefixes: list[str] = []
        pieces = []
        for number, content in enumerate(contents, self.first_line):
            start = file.starts[number]
            self.prefixes.append(_prefix(file.text[start : file.end_of(number)], content.rstrip("\n")))
            pieces.append(file.text[start + len(self.prefixes[-1]) : self._line_start(number + 1)])
        self.text = "".join(pieces)
        self._lines = Lines(self.text)
        self.prefixes += [""] * (len(self._lines.starts) - len(pieces))
        self.body = Span(self._line_start(self.first_line), self._line_start(self.first_line + len(pieces)))

    @property
    def is_ignored(self) -> bool:
        return any(option.name == "ignore" and option.value is None for option in self.options)

    def options_named(self, name: str) -> list[Option]:
        """Those of the form `name=…`."""
        return [option for option in self.options if option.name == name and option.value is not None]

    def file_offset(self, offset: int) -> int:
        line = self._lines.line_of(offset)
        column = offset - self._lines.starts[line]
        return self._line_start(self.first_line + line) + len(self.prefixes[line]) + column

    def program_offset(self, file_offset: int) -> int | None:
        """None outside the program's lines. A place within a prefix gives the start of its line."""
        if not self.body.start <= file_offset < self.body.end + (not self.is_closed):
            return None
        line = min(self._file.line_of(file_offset) - self.first_line, len(self.prefixes) - 1)
        if line < 0:
            return None
        start = self._lines.starts[line]
        return start + max(file_offset - self.file_offset(start), 0)

    def file_diagnostic(self, diagnostic: Diagnostic) -> Diagnostic:
        at, fix = self.file_offset, diagnostic.fix
        return diagnostic._replace(
            start=at(diagnostic.start),
            end=at(diagnostic.end),
            related=tuple(
                each._replace(start=at(each.start), end=at(each.end)) for each in diagnostic.related
            ),
            fix=fix and fix._replace(edits=tuple(self.file_edits(fix.edits))),
        )

    def file_edits(self, edits: Iterable[Edit]) -> list[Edit]:
        """Edits of the program as edits of the file, which keep every line within its list or quotation."""
        line_of = self._lines.line_of
        groups: list[list[Edit]] = []  # The edits of a group share lines.
        for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
            if not groups or self._last_line(groups[-1][-1]) < line_of(edit.start):
                groups.append([])
            groups[-1].append(edit)
        mapped = []
        for group in groups:
            if all(map(self._needs_no_prefix, group)):
                mapped += [Edit(self.file_offset(a), self.file_offset(b), text) for a, b, text in group]
            else:
                mapped.append(self._lines_rewritten(group))
        return mapped

    def _last_line(self, edit: Edit) -> int:
        return self._lines.line_of(edit.end)

    def _needs_no_prefix(self, edit: Edit) -> bool:
        line = self._lines.line_of(edit.start)
        return (
            line == self._last_line(edit)
            and edit.end < len(self.text)
            and not LINE_BREAK.search(edit.text)
            and (self.prefixes[line] == self.margin or edit.start > self._lines.starts[line])
        )

    def _lines_rewritten(self, edits: list[Edit]) -> Edit:
        first, last = self._lines.line_of(edits[0].start), self._last_line(edits[-1])
        starts = self._lines.starts
        start, end = starts[first], starts[last + 1] if last + 1 < len(starts) else len(self.text)
        text = apply_edits(self.text[start:end], [Edit(a - start, b - start, new) for a, b, new in edits])
        file_start = self._line_start(self.first_line + first)
        file_end = min(self._line_start(self.first_line + last + 1), self.body.end)
        if text and text[-1] not in "\r\n" and file_end < len(self._file.text):
            text += self.newline  # Or the closing backticks would join the program's last line.
        new = "".join(
            (self.margin if line.strip("\r\n") else self.margin.rstrip()) + line
            for line in _LINE.findall(text)
        )
        if file_start == self.opening.end:
            new = self.newline + new
        return _narrowed(self._file.text[file_start:file_end], new, file_start)

    def _line_start(self, number: int) -> int:
        starts = self._file.starts
        return starts[number] if number < len(starts) else len(self._file.text)


def read_fences(text: str) -> list[Fence]:
    """In the order of the text, with those marked `ignore`."""
    if "lanthorn" not in text.lower():
        return []
    file = Lines(text)
    return [
        Fence(file, token)
        for token in _MARKDOWN.parse(text.removeprefix("\ufeff"))
        if token.type == "fence" and token.info.lower().split()[:1] == ["lanthorn"]
    ]


def _words(text: str, start: int, end: int) -> list[Option]:
    return [
        Option(word[1], word[2] and (word[3] or word[4] or word[5] or ""), Span(*word.span()))
        for word in _WORD.finditer(text, start, end)
    ]


def _margin(before_backticks: str) -> str:
    """A list's marker becomes as many spaces. `>` takes one space after it for its own, so each gets one."""
    margin = before_backticks.removeprefix("\ufeff")
    if re.fullmatch(r"[ \t]*(> )*", margin):
        return margin
    return re.sub(r"[^>]", " ", re.sub(r">(?! )", "> ", margin.expandtabs(4)))


def _prefix(line: str, content: str) -> str:
    """Markdown turns a tab that is only partly indentation into spaces. Here it stays with the program."""
    read = line.replace("\0", "\ufffd")
    rest = content
    while not read.endswith(rest):
        rest = rest[1:]
    prefix = line[: len(line) - len(rest)]
    return prefix if rest == content else prefix.removesuffix("\t")


def _narrowed(old: str, new: str, start: int) -> Edit:
    """Less what both start and end with, so that cursors keep their places. A CRLF is never parted."""
    first, last = changed_span(old, new)
    first -= old.endswith("\r", 0, first)
    last += old.endswith("\r", 0, last) and old.startswith("\n", last)
    return Edit(start + first, start + last, new[first : len(new) - len(old) + last])
