"""What a closure captures, and parameter names at calls. Other features add hints through `hint_sources`."""

from inspect import isawaitable
from typing import Any

from lsprotocol import types

from lanthorn.analysis.describe import captures, parameter_names
from lanthorn.analysis.site import Site
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.tree import Call, Fun
from lanthorn_ls.documents import Document
from lanthorn_ls.positions import Json
from lanthorn_ls.server import Server

_MOST_CAPTURES = 6


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    async def inlay_hints(params: types.InlayHintParams) -> list[Json] | None:
        document = server.documents.get(params.text_document.uri)
        if not document:
            return None
        span = document.positions.span(params.range)
        settings = server.settings
        others: list[Any] = []
        server.call_hooks(
            [lambda source=source: others.append(source(document, span)) for source in server.hint_sources]
        )

        def own_hints() -> list[Json]:
            hints = []
            for site in server.worker.paced(document.program.site.within(*span)):
                if settings.capture_hints and isinstance(site.node, Fun):
                    hints += _capture_hints(document, site)
                elif settings.parameter_hints and isinstance(site.node, Call):
                    hints += _parameter_hints(site)
            return [
                {"position": document.positions.position(offset), **hint}
                for offset, hint in sorted(hints, key=lambda placed: placed[0])
                if span.start <= offset <= span.end
            ]

        hints: list[Json] = await server.off_the_loop(document, own_hints)
        for found in others:
            hints += await found if isawaitable(found) else found
        return hints


def _capture_hints(document: Document, fun: Site) -> list[tuple[int, Json]]:
    names = captures(fun)
    body = fun.child(-1)
    closing = document.text.rfind(")", fun.start, body.start)
    if not names or closing < 0:
        return []
    more = f" and {len(names) - _MOST_CAPTURES} more" if len(names) > _MOST_CAPTURES else ""
    return [
        (closing + 1, {"label": f"captures {', '.join(names[:_MOST_CAPTURES])}{more}", "paddingLeft": True})
    ]


def _parameter_hints(call: Site) -> list[tuple[int, Json]]:
    callee, *args = call.children()
    names = None if callee.name in BUILTINS else parameter_names(callee)
    return [
        (arg.start, {"label": f"{name}:", "kind": types.InlayHintKind.Parameter, "paddingRight": True})
        for name, arg in zip(names or (), args, strict=False)
        if name and arg.node.width and arg.name != name
    ]
