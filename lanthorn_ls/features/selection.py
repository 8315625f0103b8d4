"""Growing a selection along the tree."""

from lsprotocol import types

from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server

_MOST_STEPS = 100  # Clients' JSON readers give up on deep nesting, so the last step takes all the rest.


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_SELECTION_RANGE)
    def selection(document: Document, params: types.SelectionRangeParams) -> list[types.SelectionRange]:
        return [_growing_from(document, document.positions.offset(position)) for position in params.positions]


def _growing_from(document: Document, offset: int) -> types.SelectionRange:
    around = document.program.site.at(offset).outward()
    spans = list(dict.fromkeys(site.span for site in around if site.start <= offset <= site.end))
    if not spans:
        return types.SelectionRange(document.positions.range(0, len(document.text)))
    selection = types.SelectionRange(document.positions.range(*spans[-1]))
    for span in reversed(spans[:-1][:_MOST_STEPS]):
        selection = types.SelectionRange(document.positions.range(*span), selection)
    return selection
