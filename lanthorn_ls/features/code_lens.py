from lsprotocol import types

from lanthorn.analysis.lookup import letrecs
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_CODE_LENS, slow=True)
    def code_lens(document: Document, params: types.CodeLensParams) -> list[types.CodeLens]:
        root = document.program.site
        lenses = []
        if server.settings.run_lens and root.node.width:
            run = types.Command("Run", command="lanthorn.run", arguments=[document.uri])
            lenses.append(types.CodeLens(document.positions.range(root.start, root.start), run))
        for letrec in letrecs(root) if server.settings.preview_lens else []:
            keyword = document.positions.range(letrec.start, min(letrec.start + len("letrec"), letrec.end))
            lenses.append(types.CodeLens(keyword, preview_command(document, letrec.start)))
        return lenses


def preview_command(document: Document, offset: int) -> types.Command:
    arguments = [document.uri, document.positions.position(offset)]
    return types.Command("Preview desugaring", command="lanthorn.preview", arguments=arguments)
