from lsprotocol import types

from lanthorn.diagnostic import Edit, LanthornError, apply_edits
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.format_source import formatting_edits
from lanthorn.syntax.lines import line_ending
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server

_MOST_EDITS = 5_000  # Editors take long over more, so those go as one.
_WIDEST_TAB = 16


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_FORMATTING, slow=True)
    def formatting(document: Document, params: types.DocumentFormattingParams) -> list[types.TextEdit]:
        try:
            program = document.program.require_syntax()
        except LanthornError:
            return []
        size = min(max(params.options.tab_size, 1), _WIDEST_TAB)
        indent = " " * size if params.options.insert_spaces else "\t"
        edits = formatting_edits(
            program.parsed, Style(server.settings.width, indent, line_ending(program.text), size)
        )
        if len(edits) > _MOST_EDITS:
            edits = [Edit(0, len(program.text), apply_edits(program.text, edits))]
        return document.text_edits(edits)
