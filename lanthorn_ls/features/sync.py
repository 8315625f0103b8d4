"""Keeps the open files. The main loop publishes their diagnostics once it has caught up."""

from lsprotocol import types

from lanthorn.syntax.lines import Lines
from lanthorn_ls.documents import Document, OpenFile
from lanthorn_ls.positions import Positions
from lanthorn_ls.server import Server


def register(server: Server) -> None:
    def keep(file: OpenFile) -> None:
        server.files[file.uri] = file
        server.unpublished.add(file.uri)
        server.call_hooks(server.on_change, file)

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def did_open(params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        if not server.is_preview(item.uri):
            encoding = types.PositionEncodingKind(server.server_capabilities.position_encoding).value
            keep(_opened(item, Positions(Lines(item.text), encoding)))

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def did_change(params: types.DidChangeTextDocumentParams) -> None:
        if file := server.files.get(params.text_document.uri):
            if isinstance(file, Document):
                server.call_hooks(server.before_change, file, params.content_changes)
            keep(file.changed(params.text_document.version, params.content_changes))

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def did_close(params: types.DidCloseTextDocumentParams) -> None:
        uri = params.text_document.uri
        if server.files.pop(uri, None):
            server.unpublished.discard(uri)
            server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))
            server.call_hooks(server.on_close, uri)


def _opened(item: types.TextDocumentItem, positions: Positions) -> OpenFile:
    if item.language_id != "markdown":
        return Document(item.uri, item.version, positions)
    from lanthorn_ls.notes import Notes  # Only those who open Markdown pay for loading its parser.

    return Notes(item.uri, item.version, positions)
