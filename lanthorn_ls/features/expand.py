"""`lanthorn/expand`: one step of a view of the program, or its result with all the steps."""

from collections.abc import Iterable
from functools import cache

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from lanthorn.cpython import collector_paused
from lanthorn.diagnostic import LanthornError, Span
from lanthorn.syntax.lines import Lines
from lanthorn.transform.steps import plain
from lanthorn.views.expansion import VIEWS, Expansion, expand, view_of
from lanthorn.views.page import Pace, Page
from lanthorn_ls.documents import Document
from lanthorn_ls.positions import Json, Positions
from lanthorn_ls.protocol import RequestFailed
from lanthorn_ls.server import Server
from lanthorn_ls.stepping import RUN_VIEWS, ExpandParams, encoded, listed_views

_METHOD = "lanthorn/expand"


def register(server: Server) -> None:
    server.protocol.own_params[_METHOD] = ExpandParams

    def list_views(method: str, params: object) -> None:
        if method == types.INITIALIZE:  # By now every feature has added its views.
            server.protocol.experimental["views"] = listed_views()

    server.protocol.observers.append(list_views)

    @server.feature(_METHOD)
    async def on_expand(params: ExpandParams) -> Json | None:
        view = checked_view(params)
        place = params.position or params.cursor
        document = server.document_at(params.text_document.uri, place, or_nearest=True)
        if not document:
            return None
        if document.is_blank:
            raise RequestFailed(
                "There is no program yet. Write one to see it here.", data={"reason": "empty"}
            )
        document.analyse()
        try:
            if view in RUN_VIEWS:
                shown = await RUN_VIEWS[view].show(server, document, params)
                return await server.worker.run(lambda: encoded(document, view, params, shown))
            # However small the document, its expansion may be large.
            return await server.worker.run(lambda: _answer(document, view, params, server.worker.paced))
        except LanthornError as error:
            raise failure(document, error) from None


def checked_view(params: ExpandParams) -> str:
    """The name of the view, if the parameters make sense."""
    view = params.view or "passing"
    if view not in VIEWS and view not in RUN_VIEWS:
        raise JsonRpcInvalidParams(
            f"There is no view {view!r}. The views are {', '.join([*VIEWS, *RUN_VIEWS])}."
        )
    if view in RUN_VIEWS and params.step is None:
        raise JsonRpcInvalidParams(f"The view {view!r} needs a step.")
    if params.width is not None and params.width < 1:
        raise JsonRpcInvalidParams(f"The width must be at least 1, not {params.width}.")
    if params.step is not None and params.step < -1:
        raise JsonRpcInvalidParams(f"The step must be 0 or more, or -1 for the result, not {params.step}.")
    return view


def failure(document: Document, error: LanthornError) -> RequestFailed:
    first = error.diagnostics[0]
    if first.code == "limit":
        message = first.message[0].upper() + first.message[1:]
        return RequestFailed(f"{message}.", data={"reason": "too-large"})
    line, _ = document.positions.lines.locate(first.start)
    return RequestFailed(
        f"The source has an error on line {line}: {first.message}", data={"reason": "broken"}
    )


@collector_paused()
def _answer(document: Document, view: str, params: ExpandParams, pace: Pace) -> Json:
    offset = document.positions.offset(params.position) if params.position else None
    if params.step is None:
        return _with_every_step(
            document, view, expand(document.program, view, offset, params.width, pace), pace
        )
    cursor = document.positions.offset(params.cursor) if params.cursor else None
    shown = view_of(document.program, view, offset, params.width, pace, cursor).shown(params.step)
    return encoded(document, view, params, shown)


def _with_every_step(document: Document, view: str, expansion: Expansion, pace: Pace) -> Json:
    in_source = cache(document.positions.range_json)

    def as_json(page: Page, changed: Iterable[Span] = ()) -> Json:
        in_text = cache(Positions(Lines(page.text), document.positions.encoding).range_json)
        return {
            "text": page.text,
            "mappings": [
                {"source": in_source(*source), "target": in_text(*target)}
                for source, target in pace(page.links)
            ],
            "generated": [in_text(*span) for span in pace(page.generated)],
            "notes": [{"range": in_text(*span), "text": text} for span, text in pace(page.notes)],
            "changed": [in_text(*span) for span in pace(changed)],
        }

    steps = [
        {"rule": step.rule, "explanation": plain(step.explanation)} | as_json(step.page, step.changed)
        for step in expansion.steps
    ]
    is_last_step = steps and expansion.steps[-1].page is expansion.page
    result = steps[-1] if is_last_step else as_json(expansion.page)
    return {key: result[key] for key in ("text", "mappings", "generated", "notes")} | {
        "view": view,
        "version": document.version,
        "source": in_source(*expansion.source),
        "steps": steps,
    }
