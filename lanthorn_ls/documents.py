"""One version of an open document. It never changes, so slow work can go on with it while the user types."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from lsprotocol import types

from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.cpython import collector_paused, exempt_from_collection
from lanthorn.diagnostic import Edit
from lanthorn.syntax.incremental.reparse import reparse
from lanthorn.syntax.lines import Lines
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.parser import parse
from lanthorn_ls.positions import Positions

Changes = Sequence[types.TextDocumentContentChangeEvent]


class Document:
    def __init__(self, uri: str, version: int, positions: Positions, earlier: Parsed | None = None) -> None:
        self.uri = uri
        self.version = version
        self.positions = positions
        self.text = positions.lines.text
        self._last_parsed = earlier

    @cached_property
    def program(self) -> Program:
        """Analysed when first asked for, so a burst of edits is analysed once."""
        with collector_paused():
            self._last_parsed = (
                reparse(self._last_parsed, self.text) if self._last_parsed else parse(self.text)
            )
            program = Program(self._last_parsed)
            program.check()
            exempt_from_collection()  # Or the collector would scan a large tree in the middle of a keystroke.
            return program

    def analyse(self) -> Program:
        """Call this on the main loop before a job reads `program`: analysis is not safe on two threads."""
        return self.program

    def changed(self, version: int, changes: Changes) -> "Document":
        positions = self.positions
        for change in changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                lines = positions.lines.edited(*positions.span(change.range), change.text)
            else:
                lines = Lines(change.text)
            positions = Positions(lines, positions.encoding)
        return Document(self.uri, version, positions, self._last_parsed)

    def site_at(self, position: types.Position) -> Site:
        return self.program.site.at(self.positions.offset(position))

    def range_of(self, site: Site) -> types.Range:
        return self.positions.range(site.start, site.end)

    def location_of(self, site: Site) -> types.Location:
        return types.Location(self.uri, self.range_of(site))

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        return [types.TextEdit(self.positions.range(edit.start, edit.end), edit.text) for edit in edits]
