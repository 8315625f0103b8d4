"""Colours each name by what binds it. Keywords and numbers are left to the editor's own grammar."""

from lsprotocol import types

from lanthorn.analysis.lookup import binding_of, definition, function_of, scope_of
from lanthorn.analysis.scopes import is_letrec
from lanthorn.analysis.site import Site
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.tree import Binder
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server

_LEGEND = types.SemanticTokensLegend(
    ["variable", "parameter", "function"], ["declaration", "defaultLibrary", "recursive"]
)
_VARIABLE, _PARAMETER, _FUNCTION = range(3)
_DECLARATION, _BUILT_IN, _RECURSIVE = 1, 2, 4


def register(server: Server) -> None:
    def tokens(document: Document, start: int, end: int) -> types.SemanticTokens:
        may_shadow = any(error.code == "shadowing" for error in document.program.errors)
        data: list[int] = []
        last_line = last_column = 0
        for site in server.worker.paced(document.program.site.within(start, end)):
            if site.name and site.start < end and site.end > start and (kind := _classify(site, may_shadow)):
                line, column = document.positions.locate(site.start)
                length = document.positions.locate(site.end)[1] - column
                data += (line - last_line, column - (last_column if line == last_line else 0), length, *kind)
                last_line, last_column = line, column
        return types.SemanticTokens(data)

    @server.document_feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _LEGEND, slow=True)
    def in_full(document: Document, params: types.SemanticTokensParams) -> types.SemanticTokens:
        return tokens(document, 0, len(document.text))

    @server.document_feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _LEGEND, slow=True)
    def in_range(document: Document, params: types.SemanticTokensRangeParams) -> types.SemanticTokens:
        return tokens(document, *document.positions.span(params.range))


def _classify(site: Site, may_shadow: bool) -> tuple[int, int] | None:
    builtin = BUILTINS.get(site.name)
    binder = definition(site) if may_shadow or not builtin else None
    if not binder:
        return builtin and (_VARIABLE if builtin.params is None else _FUNCTION, _BUILT_IN)
    modifiers = _DECLARATION if isinstance(site.node, Binder) else 0
    if function_of(binder):
        return _FUNCTION, modifiers | (_RECURSIVE if is_letrec(scope_of(binder).node) else 0)
    return _VARIABLE if binding_of(binder) else _PARAMETER, modifiers
