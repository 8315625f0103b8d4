"""One version of an open program. It never changes, so slow work can go on with it while the user types."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Protocol

from lsprotocol import types

from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.cpython import collector_paused, exempt_from_collection
from lanthorn.diagnostic import Diagnostic, Edit, apply_edits
from lanthorn.syntax.incremental.reparse import reparse
from lanthorn.syntax.lines import Lines
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.parser import parse
from lanthorn_ls.evaluation.job import Outcome
from lanthorn_ls.positions import Positions

Changes = Sequence[types.TextDocumentContentChangeEvent]


class OpenFile(Protocol):
    """One version of what the editor has open: a `Document`, or `Notes`, which hold any number of them."""

    uri: str
    version: int
    positions: Positions

    @property
    def documents(self) -> Sequence["Document"]: ...

    def changed(self, version: int, changes: Changes) -> "OpenFile": ...

    def document_at(self, position: types.Position | None, or_nearest: bool) -> "Document | None": ...

    def documents_within(self, shown: types.Range) -> Sequence["Document"]: ...

    def diagnostics(self, outcomes: Mapping["Document", Outcome]) -> list[Diagnostic]:
        """With the file's offsets. `outcomes` are those of the runs that have ended."""


def after_changes(positions: Positions, changes: Changes) -> Positions:
    for change in changes:
        if isinstance(change, types.TextDocumentContentChangePartial):
            lines = positions.lines.edited(*positions.span(change.range), change.text)
        else:
            lines = Lines(change.text)
        positions = Positions(lines, positions.encoding)
    return positions


class Document:
    def __init__(self, uri: str, version: int, positions: Positions, earlier: Parsed | None = None) -> None:
        self.uri = uri
        self.version = version
        self.positions = positions
        self.text = positions.lines.text
        self.last_parsed = earlier

    @cached_property
    def program(self) -> Program:
        """Analysed when first asked for, so a burst of edits is analysed once."""
        with collector_paused():
            self.last_parsed = reparse(self.last_parsed, self.text) if self.last_parsed else parse(self.text)
            program = Program(self.last_parsed)
            program.check()
            exempt_from_collection()  # Or the collector would scan a large tree in the middle of a keystroke.
            return program

    def analyse(self) -> Program:
        """Call this on the main loop before a job reads `program`: analysis is not safe on two threads."""
        return self.program

    @property
    def is_blank(self) -> bool:
        return not self.text or self.text.isspace()

    @property
    def documents(self) -> Sequence["Document"]:
        return [self]

    def changed(self, version: int, changes: Changes) -> "Document":
        return Document(self.uri, version, after_changes(self.positions, changes), self.last_parsed)

    def document_at(self, position: types.Position | None, or_nearest: bool) -> "Document":
        return self

    def documents_within(self, shown: types.Range) -> Sequence["Document"]:
        return [self]

    def diagnostics(self, outcomes: Mapping["Document", Outcome]) -> list[Diagnostic]:
        if self.is_blank:
            return []  # Someone who has typed nothing yet has made no mistake.
        if failure := outcomes.get(self, Outcome()).error:
            return [*self.program.diagnostics, failure._replace(code="runtime")]
        return self.program.diagnostics

    def site_at(self, position: types.Position) -> Site:
        return self.program.site.at(self.positions.offset(position))

    def range_of(self, site: Site) -> types.Range:
        return self.positions.range(site.start, site.end)

    def location_of(self, site: Site) -> types.Location:
        return types.Location(self.uri, self.range_of(site))

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        return [types.TextEdit(self.positions.range(edit.start, edit.end), edit.text) for edit in edits]

    def positions_after(self, edits: Iterable[Edit]) -> Positions:
        """Those of the text that the edits give."""
        return Positions(Lines(apply_edits(self.text, list(edits))), self.positions.encoding)
