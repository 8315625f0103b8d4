"""The program that is debugged: its text, the code that runs, and where that code stands in the text."""

import os
from functools import cached_property
from typing import NamedTuple

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn.runtime.tracing.code import Loaded, Routine
from lanthorn.runtime.tracing.places import Places
from lanthorn.runtime.tracing.terms import heading
from lanthorn.syntax.lines import Lines
from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.tree import Binding, Node
from lanthorn_dap.arguments import Refused
from lanthorn_dap.files import first_difference, read_text, stamp_of
from lanthorn_dap.wire import Json

_MOST_DIAGNOSTICS = 20


class Numbering(NamedTuple):
    """The client's first line and column. Its columns count UTF-16 units."""

    line: int = 1
    column: int = 1


class Target:
    """Making one raises Refused, with the diagnostics, if the program cannot run."""

    def __init__(self, path: str, text: str, numbering: Numbering, strategy: str | None = None) -> None:
        self.path = path
        self.source: Json = {"name": os.path.basename(path), "path": path}
        self.lines = Lines(text)
        self.numbering = numbering
        self.first_changed_line: int | None = None  # From here on, the file is not the text that runs.
        self._stamp = stamp_of(path)
        self.program = program = Program.of(text)
        try:
            root = program.require_no_errors().root
            if strategy:
                from lanthorn.transform.desugar.strategies import STRATEGIES, desugar_program

                if strategy not in STRATEGIES:
                    raise Refused(f"There is no strategy {strategy!r}. Choose from {', '.join(STRATEGIES)}.")
                root = desugar_program(program, strategy)
        except LanthornError as error:
            shown = [self.described(diagnostic) for diagnostic in error.diagnostics[:_MOST_DIAGNOSTICS]]
            raise Refused("\n".join(shown)) from None
        self.loaded = Loaded.of(program, root)

    def is_at(self, path: str) -> bool:
        try:
            return path == self.path or os.path.samefile(path, self.path)
        except (OSError, ValueError):
            return False

    def look_for_changes(self, is_modified: bool = False) -> bool:
        """Whether `first_changed_line` has moved. With no file, only the client knows if it `is_modified`."""
        before, stamp = self.first_changed_line, stamp_of(self.path)
        if stamp != self._stamp or is_modified:
            self._stamp = stamp
            try:
                line = first_difference(self.lines, Lines(read_text(self.path)))
            except Refused:
                line = 0
            self.first_changed_line = None if line is None else line + self.numbering.line
        return self.first_changed_line != before

    def described(self, diagnostic: Diagnostic) -> str:
        line, column = self.lines.locate(diagnostic.start)
        hint = f"\n  hint: {diagnostic.hint}" if diagnostic.hint else ""
        return f"{self.path}:{line}:{column}: error[{diagnostic.code}]: {diagnostic.message}{hint}"

    def place(self, node: Node) -> Json:
        """Of the user's code that a node is, or was made for."""
        source = source_of(node)
        start = self.program.starts[source]
        (line, column), (end_line, end_column) = self._position(start), self._position(start + source.width)
        return {"line": line, "column": column, "endLine": end_line, "endColumn": end_column}

    def _position(self, offset: int) -> tuple[int, int]:
        line = self.lines.line_of(offset)
        units = utf16_length(self.lines.text[self.lines.starts[line] : offset])
        return line + self.numbering.line, units + self.numbering.column

    def offset(self, line: int, column: int | None = None) -> int:
        return offset_in(self.lines, self.numbering, line, column)

    @cached_property
    def bindings(self) -> dict[Node, Binding]:
        """The user's, by their value."""
        return {node.value: node for node in self.program.starts if isinstance(node, Binding)}

    @cached_property
    def places(self) -> Places:
        return Places(self.loaded, self.program.starts)

    def name_of(self, routine: Routine) -> str:
        if routine is self.loaded.main:
            return "<program>"
        binding = routine.binding or self.bindings.get(source_of(routine.node))
        return binding.name if binding else heading(routine)


def offset_in(lines: Lines, numbering: Numbering, line: int, column: int | None) -> int:
    """A line that the text does not have is at its end."""
    line -= numbering.line
    if not 0 <= line < len(lines.starts):
        return len(lines.text)
    start = lines.starts[line]
    units = 0 if column is None else max(column - numbering.column, 0)
    before = _utf16(lines.text[start : lines.end_of(line)])[: 2 * units]
    return start + len(before.decode("utf-16-le", "ignore"))


def utf16_length(text: str) -> int:
    return len(_utf16(text)) // 2


def _utf16(text: str) -> bytes:
    return text.encode("utf-16-le", "surrogatepass")
