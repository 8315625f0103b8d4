from lsprotocol import types

from lanthorn.analysis.lookup import occurrences
from lanthorn.syntax.tree import Var
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_REFERENCES, slow=True)
    def references(document: Document, params: types.ReferenceParams) -> list[types.Location]:
        return [
            document.location_of(site)
            for site in server.worker.paced(occurrences(document.site_at(params.position)))
            if params.context.include_declaration or isinstance(site.node, Var)
        ]
