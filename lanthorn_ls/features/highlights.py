from lsprotocol import types

from lanthorn.analysis.lookup import occurrences
from lanthorn.syntax.tree import Var
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server

_READ, _WRITE = types.DocumentHighlightKind.Read, types.DocumentHighlightKind.Write


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, slow=True)
    def highlights(
        document: Document, params: types.DocumentHighlightParams
    ) -> list[types.DocumentHighlight]:
        return [
            types.DocumentHighlight(document.range_of(site), _READ if isinstance(site.node, Var) else _WRITE)
            for site in server.worker.paced(occurrences(document.site_at(params.position)))
        ]
