"""The bindings of a document, nested as they are in each other's values."""

from lsprotocol import types

from lanthorn.analysis.describe import function_head
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.syntax.tree import Binding, Fun
from lanthorn_ls.documents import Document
from lanthorn_ls.positions import Json
from lanthorn_ls.server import Server

_DEEPEST = 40  # Clients' JSON readers give up on deep nesting, so deeper symbols are listed at this level.


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, slow=True)
    def outline(document: Document, params: types.DocumentSymbolParams) -> list[Json]:
        nested = server.capability("text_document.document_symbol.hierarchical_document_symbol_support")
        top: list[Json] = []
        holders: list[tuple[int, Json]] = []  # The symbols around the current one, each with its end.
        for site in server.worker.paced(document.program.site.descend(_may_hold_bindings)):
            if not isinstance(site.node, Binding) or not site.node.name:
                continue
            while holders and holders[-1][0] <= site.start:
                holders.pop()
            holder = holders[-1][1] if holders else None
            value = site.node.value
            kind = types.SymbolKind.Function if isinstance(value, Fun) else types.SymbolKind.Variable
            symbol: Json = {"name": site.node.name, "kind": kind}
            if nested:
                symbol |= {
                    "range": document.range_of(site),
                    "selectionRange": document.range_of(site.child(0)),
                }
                symbol |= {"detail": function_head(value)} if isinstance(value, Fun) else {}
            else:
                symbol["location"] = document.location_of(site)
                symbol |= {"containerName": holder["name"]} if holder else {}
            (holder.setdefault("children", []) if holder and nested else top).append(symbol)
            if len(holders) < _DEEPEST:
                holders.append((site.end, symbol))
        return top


def _may_hold_bindings(site: Site) -> bool:
    if not isinstance(site.node, Binding):
        return True
    return summarize(site.node).has_group
