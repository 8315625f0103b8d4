"""One version of an open Markdown file. Each `lanthorn` fence is a `Document`, with the file's positions."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from lsprotocol import types

from lanthorn.diagnostic import Diagnostic, Edit, apply_edits
from lanthorn.notes.expectations import counted_diagnostics, wrong_values
from lanthorn.notes.fences import Fence, read_fences
from lanthorn.syntax.lines import Lines
from lanthorn.syntax.parsed import Parsed
from lanthorn_ls.documents import Changes, Document, after_changes
from lanthorn_ls.evaluation.job import Outcome
from lanthorn_ls.positions import Positions


class Notes:
    def __init__(
        self, uri: str, version: int, positions: Positions, earlier: Sequence["_FenceDocument"] = ()
    ) -> None:
        self.uri = uri
        self.version = version
        self.positions = positions
        self._earlier = earlier

    @cached_property
    def documents(self) -> Sequence["_FenceDocument"]:
        """Read when first asked for. A fence whose text has not changed is not parsed again."""
        parsed = {each.text: each.last_parsed for each in self._earlier}
        fences = [fence for fence in read_fences(self.positions.lines.text) if not fence.is_ignored]
        self._earlier = [_FenceDocument(self, fence, parsed.get(fence.text)) for fence in fences]
        return self._earlier

    def changed(self, version: int, changes: Changes) -> "Notes":
        return Notes(self.uri, version, after_changes(self.positions, changes), self._earlier)

    def document_at(self, position: types.Position | None, or_nearest: bool) -> Document | None:
        offset = self.positions.offset(position) if position else 0

        def distance(document: _FenceDocument) -> int:
            return max(document.fence.opening.start - offset, offset - document.fence.body.end, 0)

        nearest = min(self.documents, key=distance, default=None)
        if nearest and (or_nearest or nearest.fence.program_offset(offset) is not None):
            return nearest
        return None

    def documents_within(self, shown: types.Range) -> Sequence[Document]:
        start, end = self.positions.span(shown)
        return [
            each for each in self.documents if each.fence.body.start <= end and start < each.fence.body.end
        ]

    def diagnostics(self, outcomes: Mapping[Document, Outcome]) -> list[Diagnostic]:
        found: list[Diagnostic] = []
        for document in self.documents:
            found += counted_diagnostics(document.fence, document.diagnostics(outcomes))
            if printed := outcomes.get(document, Outcome()).printed:
                found += wrong_values(document.fence, printed)
        return found


class _FenceDocument(Document):
    def __init__(self, notes: Notes, fence: Fence, earlier: Parsed | None) -> None:
        super().__init__(notes.uri, notes.version, _FencePositions(notes.positions, fence), earlier)
        self.fence = fence
        self._file = notes.positions

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        in_file = self.fence.file_edits(edits)
        return [types.TextEdit(self._file.range(start, end), text) for start, end, text in in_file]

    def positions_after(self, edits: Iterable[Edit]) -> Positions:
        text = apply_edits(self._file.lines.text, self.fence.file_edits(edits))
        file = Positions(Lines(text), self._file.encoding)
        fence = next((each for each in read_fences(text) if each.first_line == self.fence.first_line), None)
        return _FencePositions(file, fence or self.fence)


class _FencePositions(Positions):
    """Between the offsets of a fence's program and the positions of its file."""

    def __init__(self, file: Positions, fence: Fence) -> None:
        super().__init__(_FenceLines(file.lines, fence), file.encoding)
        self._file = file
        self._fence = fence

    def locate(self, offset: int) -> tuple[int, int]:
        return self._file.locate(self._fence.file_offset(offset))

    def flat(self, offsets: Sequence[int]) -> list[int]:
        return self._file.flat(list(map(self._fence.file_offset, offsets)))

    def offset(self, position: types.Position) -> int:
        """A position outside the fence means its nearer end."""
        in_file = self._file.offset(position)
        if (offset := self._fence.program_offset(in_file)) is not None:
            return offset
        return 0 if in_file < self._fence.body.start else len(self._fence.text)


class _FenceLines(Lines):
    """The program's lines, which messages number as the file does."""

    def __init__(self, file: Lines, fence: Fence) -> None:
        super().__init__(fence.text)
        self._file = file
        self._fence = fence

    def locate(self, offset: int) -> tuple[int, int]:
        return self._file.locate(self._fence.file_offset(offset))
