"""Who calls a named function, and whom it calls. Code outside any such function is "the program"."""

from collections.abc import Iterable

from lsprotocol import types

from lanthorn.analysis.describe import function_head
from lanthorn.analysis.lookup import definition, function_of, uses
from lanthorn.analysis.site import Site
from lanthorn.syntax.tree import Binding, Call, Fun, Node
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server

_Group = tuple[types.CallHierarchyItem, list[types.Range]]


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
    def prepare(
        document: Document, params: types.CallHierarchyPrepareParams
    ) -> list[types.CallHierarchyItem] | None:
        function = _function_named_at(document.site_at(params.position))
        return [_item(document, function)] if function else None

    @server.document_feature(types.CALL_HIERARCHY_INCOMING_CALLS, slow=True)
    def incoming(
        document: Document, params: types.CallHierarchyIncomingCallsParams
    ) -> list[types.CallHierarchyIncomingCall]:
        function = _subject(document, params.item)
        if not function or not function.parent:
            return []
        calls = [use for use in uses(function.child(0)) if _is_callee(use)]
        groups = _grouped(document, [(_holder(call), call) for call in calls])
        return [types.CallHierarchyIncomingCall(caller, ranges) for caller, ranges in groups]

    @server.document_feature(types.CALL_HIERARCHY_OUTGOING_CALLS, slow=True)
    def outgoing(
        document: Document, params: types.CallHierarchyOutgoingCallsParams
    ) -> list[types.CallHierarchyOutgoingCall]:
        function = _subject(document, params.item)
        if not function:
            return []
        own_code = function.descend(lambda site: site is function or not _is_function(site))
        calls = [(_function_named_at(site), site) for site in own_code if _is_callee(site)]
        groups = _grouped(document, [(callee, call) for callee, call in calls if callee])
        return [types.CallHierarchyOutgoingCall(callee, ranges) for callee, ranges in groups]


def _is_function(site: Site) -> bool:
    return isinstance(site.node, Binding) and isinstance(site.node.value, Fun) and bool(site.node.name)


def _is_callee(site: Site) -> bool:
    return site.index == 0 and site.parent is not None and isinstance(site.parent.node, Call)


def _holder(site: Site) -> Site:
    return next(outer for outer in site.outward() if _is_function(outer) or not outer.parent)


def _function_named_at(site: Site) -> Site | None:
    binder = definition(site)
    return binder.parent if binder and function_of(binder) else None


def _subject(document: Document, item: types.CallHierarchyItem) -> Site | None:
    if item.kind == types.SymbolKind.File:
        return document.program.site
    site = document.site_at(item.selection_range.start)
    return _function_named_at(site) if site.name == item.name else None


def _item(document: Document, site: Site) -> types.CallHierarchyItem:
    if isinstance(site.node, Binding) and isinstance(site.node.value, Fun):
        name, kind, detail = site.node.name, types.SymbolKind.Function, function_head(site.node.value)
        selection = document.range_of(site.child(0))
    else:
        name, kind, detail = "the program", types.SymbolKind.File, None
        selection = document.positions.range(site.start, site.start)
    return types.CallHierarchyItem(
        name, kind, document.uri, document.range_of(site), selection, detail=detail
    )


def _grouped(document: Document, calls: Iterable[tuple[Site, Site]]) -> Iterable[_Group]:
    groups: dict[Node, _Group] = {}
    for function, call in calls:
        if function.node not in groups:
            groups[function.node] = _item(document, function), []
        groups[function.node][1].append(document.range_of(call))
    return groups.values()
