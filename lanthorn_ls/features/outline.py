"""The bindings of a document, nested as they are in each other's values."""

from collections.abc import Iterable, Iterator

from lsprotocol import types

from lanthorn.analysis.describe import function_head
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.syntax.tree import Binding, Fun
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server

_DEEPEST = 40  # Clients' JSON readers give up on deep nesting, so deeper symbols are listed at this level.


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, slow=True)
    def outline(
        document: Document, params: types.DocumentSymbolParams
    ) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
        symbols = _symbols(document, server.worker.paced(document.program.site.descend(_may_hold_bindings)))
        if not server.capability("text_document.document_symbol.hierarchical_document_symbol_support"):
            return [
                types.SymbolInformation(
                    types.Location(document.uri, symbol.range),
                    symbol.name,
                    symbol.kind,
                    container_name=holder.name if holder else None,
                )
                for holder, symbol in symbols
            ]
        top = []
        for holder, symbol in symbols:
            if not holder:
                top.append(symbol)
            elif isinstance(holder.children, list):
                holder.children.append(symbol)
            else:
                holder.children = [symbol]
        return top


def _symbols(
    document: Document, sites: Iterable[Site]
) -> Iterator[tuple[types.DocumentSymbol | None, types.DocumentSymbol]]:
    """Each binding's symbol, after that of the binding which holds it."""
    holders: list[tuple[int, types.DocumentSymbol]] = []  # Those around the current one, each with its end.
    for site in sites:
        if not isinstance(site.node, Binding) or not site.node.name:
            continue
        while holders and holders[-1][0] <= site.start:
            holders.pop()
        value = site.node.value
        symbol = types.DocumentSymbol(
            site.node.name,
            types.SymbolKind.Function if isinstance(value, Fun) else types.SymbolKind.Variable,
            range=document.range_of(site),
            selection_range=document.range_of(site.child(0)),
            detail=function_head(value) if isinstance(value, Fun) else None,
        )
        yield holders[-1][1] if holders else None, symbol
        if len(holders) < _DEEPEST:
            holders.append((site.end, symbol))


def _may_hold_bindings(site: Site) -> bool:
    if not isinstance(site.node, Binding):
        return True
    return summarize(site.node).has_group
