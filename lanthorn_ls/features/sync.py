"""Keeps the open documents. The main loop publishes their diagnostics once it has caught up."""

from lsprotocol import types

from lanthorn.syntax.lines import Lines
from lanthorn_ls.documents import Document
from lanthorn_ls.positions import Positions
from lanthorn_ls.server import Server


def register(server: Server) -> None:
    def keep(document: Document) -> None:
        server.documents[document.uri] = document
        server.unpublished.add(document.uri)
        server.call_hooks(server.on_change, document)

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def did_open(params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        if not server.is_preview(item.uri):
            encoding = types.PositionEncodingKind(server.server_capabilities.position_encoding).value
            keep(Document(item.uri, item.version, Positions(Lines(item.text), encoding)))

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def did_change(params: types.DidChangeTextDocumentParams) -> None:
        if document := server.documents.get(params.text_document.uri):
            server.call_hooks(server.before_change, document, params.content_changes)
            keep(document.changed(params.text_document.version, params.content_changes))

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def did_close(params: types.DidCloseTextDocumentParams) -> None:
        uri = params.text_document.uri
        if server.documents.pop(uri, None):
            server.unpublished.discard(uri)
            server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))
            server.call_hooks(server.on_close, uri)
