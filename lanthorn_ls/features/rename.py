from lsprotocol import types

from lanthorn.refactor.rename import CannotRename, rename, renamed_binder
from lanthorn_ls.documents import Document
from lanthorn_ls.protocol import RequestFailed
from lanthorn_ls.server import Server


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
    def prepare(document: Document, params: types.PrepareRenameParams) -> types.PrepareRenamePlaceholder:
        offset = document.positions.offset(params.position)
        try:
            name = renamed_binder(document.program, offset).name
        except CannotRename as refusal:
            raise RequestFailed(str(refusal)) from None
        return types.PrepareRenamePlaceholder(document.range_of(document.program.site.at(offset)), name)

    @server.document_feature(types.TEXT_DOCUMENT_RENAME, slow=True)
    def perform(document: Document, params: types.RenameParams) -> types.WorkspaceEdit:
        positions = document.positions
        try:
            edits = rename(
                document.program, positions.offset(params.position), params.new_name, positions.lines
            )
        except CannotRename as refusal:
            raise RequestFailed(str(refusal)) from None
        return server.workspace_edit(document, edits)
