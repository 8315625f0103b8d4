"""What a closure captures, and parameter names at calls. Other features add hints through `hint_sources`."""

from inspect import isawaitable
from typing import Any

from lsprotocol import types

from lanthorn.analysis.describe import KnownParameters, captures, parameter_names
from lanthorn.analysis.lookup import binder_starts
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.tree import Call, Fun
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server

_MOST_CAPTURES = 6


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    async def inlay_hints(params: types.InlayHintParams) -> list[types.InlayHint] | None:
        if params.text_document.uri not in server.files:
            return None
        hints = []
        for document in server.documents_within(params.text_document.uri, params.range):
            hints += await hints_within(document, document.positions.span(params.range))
        return hints

    async def hints_within(document: Document, span: Span) -> list[types.InlayHint]:
        settings = server.settings
        others: list[Any] = []
        server.call_hooks(
            [lambda source=source: others.append(source(document, span)) for source in server.hint_sources]
        )

        def own_hints() -> list[types.InlayHint]:
            hints = []
            known: KnownParameters = {}
            for site in server.worker.paced(document.program.site.within(*span)):
                if settings.capture_hints and isinstance(site.node, Fun):
                    hints += _capture_hints(document, site, span)
                elif settings.parameter_hints and isinstance(site.node, Call):
                    hints += _parameter_hints(document, site, span, known)
            return sorted(hints, key=lambda hint: (hint.position.line, hint.position.character))

        hints = await server.query(document, own_hints)
        for found in others:
            hints += await found if isawaitable(found) else found
        return hints


def _capture_hints(document: Document, fun: Site, span: Span) -> list[types.InlayHint]:
    closing = document.text.rfind(")", fun.start, fun.child(-1).start)
    if closing < 0 or not span.start <= closing + 1 <= span.end or not (names := _local_captures(fun)):
        return []
    more = f" and {len(names) - _MOST_CAPTURES} more" if len(names) > _MOST_CAPTURES else ""
    label = f"captures {', '.join(names[:_MOST_CAPTURES])}{more}"
    return [types.InlayHint(document.positions.position(closing + 1), label, padding_left=True)]


def _local_captures(fun: Site) -> list[str]:
    """A name bound outside every function is the same in each closure, so it says as little as a built-in."""
    around = [outer for _, outer in fun.inside(Fun)]
    if not around:
        return []
    names, outermost = captures(fun), around[-1]
    starts = binder_starts(fun, set(names))
    return [name for name in names if outermost.start <= starts[name] < outermost.end]


def _parameter_hints(
    document: Document, call: Site, span: Span, known: KnownParameters
) -> list[types.InlayHint]:
    callee, *args = call.children()
    names = None if callee.name in BUILTINS else parameter_names(callee, known)
    kind = types.InlayHintKind.Parameter
    return [
        types.InlayHint(document.positions.position(arg.start), f"{name}:", kind, padding_right=True)
        for name, arg in zip(names or (), args, strict=False)
        if name and arg.node.width and arg.name != name and span.start <= arg.start <= span.end
    ]
