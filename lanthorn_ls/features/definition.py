from lsprotocol import types

from lanthorn.analysis import lookup
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(document: Document, params: types.DefinitionParams) -> types.Location | None:
        binder = lookup.definition(document.site_at(params.position))
        return document.location_of(binder) if binder else None
