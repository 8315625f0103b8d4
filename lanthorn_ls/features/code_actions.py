"""Quick fixes, the preview and the refactorings. Edits wait for `codeAction/resolve` where the client can."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcInvalidParams

from lanthorn.analysis.lookup import innermost_letrec
from lanthorn.diagnostic import Diagnostic, Edit, LanthornError, Span
from lanthorn.refactor.quick_fixes import quick_fixes
from lanthorn.refactor.support.catalog import KINDS, REFACTORINGS
from lanthorn.refactor.support.offer import Offer, edits_for
from lanthorn_ls.diagnostics import lsp_diagnostic
from lanthorn_ls.documents import Document
from lanthorn_ls.features.code_lens import preview_command
from lanthorn_ls.positions import Json
from lanthorn_ls.protocol import RequestFailed
from lanthorn_ls.server import Server

_QUICK_FIX, _PREVIEW = "quickfix", "refactor.preview.desugar"


class _Action(NamedTuple):
    kind: str
    title: str
    edits: Callable[[], Sequence[Edit]] | None
    refusal: str = ""
    mends: Diagnostic | None = None


def register(server: Server) -> None:
    options = types.CodeActionOptions([_QUICK_FIX, _PREVIEW, *KINDS], resolve_provider=True)

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)
    async def code_actions(params: types.CodeActionParams) -> list[Json] | None:
        document = server.documents.get(params.text_document.uri)
        if not document:
            return None
        listed = partial(
            _listed, server, document, document.positions.span(params.range), params.context.only
        )
        return listed() if _can_resolve(server) else await server.worker.run(listed)

    @server.feature(types.CODE_ACTION_RESOLVE)
    async def resolve(action: types.CodeAction) -> types.CodeAction | Json:
        if action.data is None:
            return action
        try:
            uri, version, start, end, place = action.data
            document = server.documents.get(uri)
            if not document or document.version != version:
                raise JsonRpcContentModified("The document has changed since this action was offered.")
            chosen = _actions(server, document, Span(start, end))[place]
        except (TypeError, ValueError, IndexError):
            raise JsonRpcInvalidParams("This is not an action that the server offered.") from None
        try:
            edit = await server.worker.run(lambda: server.workspace_edit(document, _edits(chosen)))
        except LanthornError as error:
            raise RequestFailed(str(error)) from None
        return _as_json(document, chosen) | {"edit": edit, "data": action.data}


def _can_resolve(server: Server) -> bool:
    return "edit" in (server.capability("text_document.code_action.resolve_support.properties") or ())


def _edits(action: _Action) -> Sequence[Edit]:
    if not action.edits:
        raise RequestFailed(action.refusal)
    return action.edits()


def _listed(server: Server, document: Document, span: Span, only: Sequence[Any] | None) -> list[Json]:
    prefixes = tuple(f"{getattr(kind, 'value', kind)}." for kind in only or ())

    def is_wanted(kind: str) -> bool:
        return not prefixes or "." in prefixes or f"{kind}.".startswith(prefixes)

    listed = []
    for place, action in enumerate(_actions(server, document, span)):
        if not is_wanted(action.kind):
            continue
        item = _as_json(document, action)
        if action.edits and _can_resolve(server):
            item["data"] = [document.uri, document.version, *span, place]
        elif action.edits:
            try:
                item["edit"] = server.workspace_edit(document, action.edits())
            except LanthornError as error:
                item["disabled"] = {"reason": str(error)}
        if "disabled" not in item or server.capability("text_document.code_action.disabled_support"):
            listed.append(item)

    letrec = innermost_letrec(document.program.site.at(span.start))
    if letrec and letrec.start <= span.end and span.start <= letrec.end and is_wanted(_PREVIEW):
        command = preview_command(document, max(span.start, letrec.start))
        after_fixes = sum(item["kind"] == _QUICK_FIX for item in listed)
        listed.insert(after_fixes, {"title": command.title, "kind": _PREVIEW, "command": command})
    return listed


def _actions(server: Server, document: Document, span: Span) -> list[_Action]:
    program = document.program

    def edits_of(offer: Offer) -> Callable[[], Sequence[Edit]] | None:
        rewrite = offer.rewrite
        return rewrite and (lambda: edits_for(program, rewrite(), server.settings.width))

    actions = []

    def add_fixes() -> None:
        for fix in quick_fixes(program, span):
            actions.append(_Action(_QUICK_FIX, fix.title, fix.edits, fix.refusal, fix.mends))

    def add_offers(offers: Callable[..., list[Offer]]) -> None:
        for offer in offers(program, span):
            actions.append(_Action(offer.kind, offer.title, edits_of(offer), offer.refusal))

    # As hooks, so that a fault in one refactoring leaves the others on offer.
    server.call_hooks([add_fixes, *[partial(add_offers, offers) for offers in REFACTORINGS]])
    return actions


def _as_json(document: Document, action: _Action) -> Json:
    item: Json = {"title": action.title, "kind": action.kind}
    if action.mends:
        item["diagnostics"] = [lsp_diagnostic(document, action.mends)]
    if not action.edits:
        item["disabled"] = {"reason": action.refusal}
    return item
