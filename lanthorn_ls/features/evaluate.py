"""Evaluate selection: the values that an expression takes when the program runs."""

import asyncio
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
_EDITED = "no value. The run was cancelled, as the program was edited."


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
    running: dict[asyncio.Task[Outcome], Document] = {}

    def stop_outdated(_: object) -> None:
        for evaluation, document in running.items():
            if not server.has_text_of(document):
                evaluation.cancel()

    server.on_change.append(stop_outdated)
    server.on_close.append(stop_outdated)

    async def label_of(document: Document, span: Span) -> str:
        if errors := document.program.errors:
            return f"not run. {failure_text(document, Outcome(error=errors[0]))}"
        job = asked_budget(server.settings, "selection", span)
        evaluation = asyncio.create_task(server.host.evaluate(document.text, job))
        running[evaluation] = document
        try:
            await asyncio.wait([evaluation])
        finally:
            del running[evaluation]
            evaluation.cancel()
        if evaluation.cancelled() or not server.has_text_of(document):
            return _EDITED
        outcome = evaluation.result()
        return outcome.found or f"no value. {failure_text(document, outcome)}"

    @server.feature(_METHOD)
    async def on_request(params: EvaluateParams) -> Json | None:
        if not (document := _selected_program(server, params.text_document.uri, params.range)):
            return None
        return {"label": await label_of(document, document.positions.span(params.range))}

    @server.command(_COMMAND)
    async def on_command(uri: Any = None, selection: Any = None) -> Json:
        document = server.subject_of(_COMMAND, uri)
        span = document.program.site.span
        if selection is not None:
            asked = _range(selection)
            if not (holder := _selected_program(server, document.uri, asked)):
                raise JsonRpcInvalidParams(f"{_COMMAND}: select an expression in a lanthorn fence.")
            document, span = holder, holder.positions.span(asked)
        label = await label_of(document, span)
        code = " ".join(document.text[slice(*selected(document.program, span).span)].split())
        server.say(without_links(f"{shortened(code)} ⇒ {label}"))
        return {"label": label}


def _selected_program(server: Server, uri: str, selection: types.Range) -> Document | None:
    """In notes, a selection may begin above the fence."""
    within = server.documents_within(uri, selection)
    return server.document_at(uri, selection.start) or next(iter(within), None)


def _range(given: Any) -> types.Range:
    try:
        start, end = [types.Position(given[key]["line"], given[key]["character"]) for key in ("start", "end")]
    except (TypeError, KeyError, ValueError):
        raise JsonRpcInvalidParams(f"{_COMMAND}: the second argument must be a range.") from None
    return types.Range(start, end)
