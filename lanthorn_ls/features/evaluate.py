"""Evaluate selection: the values that an expression takes when the program runs."""

from typing import Any

import attrs
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from lanthorn.diagnostic import Span, shortened
from lanthorn_ls.documents import Document
from lanthorn_ls.evaluation.budget import asked_budget
from lanthorn_ls.evaluation.job import Outcome
from lanthorn_ls.evaluation.reporting import failure_text, without_links
from lanthorn_ls.evaluation.values import selected
from lanthorn_ls.positions import Json
from lanthorn_ls.server import Server

_METHOD, _COMMAND = "lanthorn/evaluate", "lanthorn.evaluate"
EVALUATE_KIND = "source.evaluate"


@attrs.define
class EvaluateParams:
    text_document: types.TextDocumentIdentifier
    range: types.Range


def evaluate_command(document: Document, span: Span) -> types.Command | None:
    """For a code action, where the selection is one whole expression."""
    text = document.text[span.start : span.end].strip()
    if not text or document.program.errors:
        return None
    site = selected(document.program, span)
    if site.node.width != len(text):
        return None
    return types.Command(
        "Evaluate selection", command=_COMMAND, arguments=[document.uri, document.range_of(site)]
    )


def register(server: Server) -> None:
    server.protocol.own_params[_METHOD] = EvaluateParams

    async def label_of(document: Document, span: Span) -> str:
        if errors := document.program.errors:
            return f"not run. {failure_text(document, Outcome(error=errors[0]))}"
        outcome = await server.host.evaluate(document.text, asked_budget(server.settings, "selection", span))
        return outcome.found or f"no value. {failure_text(document, outcome)}"

    @server.feature(_METHOD)
    async def on_request(params: EvaluateParams) -> Json | None:
        document = server.documents.get(params.text_document.uri)
        return (
            {"label": await label_of(document, document.positions.span(params.range))} if document else None
        )

    @server.command(_COMMAND)
    async def on_command(uri: Any = None, selection: Any = None) -> Json:
        document = server.subject_of(_COMMAND, uri)
        span = document.program.site.span if selection is None else document.positions.span(_range(selection))
        label = await label_of(document, span)
        code = " ".join(document.text[slice(*selected(document.program, span).span)].split())
        server.say(without_links(f"{shortened(code)} ⇒ {label}"))
        return {"label": label}


def _range(given: Any) -> types.Range:
    try:
        start, end = [types.Position(given[key]["line"], given[key]["character"]) for key in ("start", "end")]
    except (TypeError, KeyError, ValueError):
        raise JsonRpcInvalidParams(f"{_COMMAND}: the second argument must be a range.") from None
    return types.Range(start, end)
