"""Formats a document or some of its lines, and indents lines as they are typed."""

from collections import defaultdict

from lsprotocol import types

from lanthorn.diagnostic import Edit, LanthornError, apply_edits
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.format_range import range_edits
from lanthorn.printing.format_source import formatting_edits
from lanthorn.printing.indenting.on_type import TRIGGERS, OnTypeIndenter
from lanthorn.syntax.lines import line_ending
from lanthorn_ls.documents import Changes, Document, after_changes
from lanthorn_ls.server import Server

_MOST_EDITS = 5_000  # Editors take long over more, so those go as one.
_MOST_TYPED = 200  # More changes in one message do not come from typing.
_WIDEST_TAB = 16


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_FORMATTING, slow=True)
    def formatting(document: Document, params: types.DocumentFormattingParams) -> list[types.TextEdit]:
        try:
            program = document.program.require_syntax()
        except LanthornError:
            return []
        return _sent(document, formatting_edits(program.parsed, _style(server, document, params.options)))

    @server.document_feature(types.TEXT_DOCUMENT_RANGE_FORMATTING, slow=True)
    def range_formatting(
        document: Document, params: types.DocumentRangeFormattingParams
    ) -> list[types.TextEdit]:
        span, style = document.positions.span(params.range), _style(server, document, params.options)
        return _sent(document, range_edits(document.program.parsed, span, style))

    indenters: defaultdict[str, OnTypeIndenter] = defaultdict(OnTypeIndenter)

    def follow(document: Document, changes: Changes) -> None:
        positions = document.positions
        for number, change in enumerate(changes):
            if len(changes) > _MOST_TYPED or not isinstance(change, types.TextDocumentContentChangePartial):
                indenters.pop(document.uri, None)
                return
            if number:  # Each change is to the text that the one before left.
                positions = after_changes(positions, [changes[number - 1]])
            edit = Edit(*positions.span(change.range), change.text)
            indenters[document.uri].note_change(positions.lines, edit)

    server.before_change.append(follow)
    server.on_close.append(lambda uri: indenters.pop(uri, None))

    triggers = types.DocumentOnTypeFormattingOptions(TRIGGERS[0], TRIGGERS[1:])

    @server.document_feature(types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, triggers)
    def on_type(document: Document, params: types.DocumentOnTypeFormattingParams) -> list[types.TextEdit]:
        positions = document.positions
        edits = indenters[document.uri].edits(
            positions.lines,
            positions.offset(params.position),
            params.ch,
            _style(server, document, params.options),
            lambda: document.program.parsed,
        )
        return document.text_edits(edits)


def _sent(document: Document, edits: list[Edit]) -> list[types.TextEdit]:
    if len(edits) > _MOST_EDITS:
        start, end = edits[0].start, edits[-1].end
        edits = [Edit(start, end, apply_edits(document.text[:end], edits)[start:])]
    return document.text_edits(edits)


def _style(server: Server, document: Document, options: types.FormattingOptions) -> Style:
    size = min(max(options.tab_size, 1), _WIDEST_TAB)
    indent = " " * size if options.insert_spaces else "\t"
    return Style(server.settings.width, indent, line_ending(document.text), size)
