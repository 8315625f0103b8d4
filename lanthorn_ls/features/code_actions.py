"""Quick fixes, the preview and the refactorings.

An action's edit waits for `codeAction/resolve` where the client can ask for it, and is otherwise sent at
once. Where that would be slow, or the client takes only commands, a command has the server apply it.
"""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import attrs
from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcInvalidParams

from lanthorn.analysis.lookup import innermost_letrec
from lanthorn.diagnostic import Diagnostic, Edit, LanthornError, Span, apply_edits
from lanthorn.refactor.catalog import KINDS, REFACTORINGS
from lanthorn.refactor.quick_fixes import quick_fixes
from lanthorn.refactor.support.offer import Offer, edits_for
from lanthorn.syntax.lines import Lines
from lanthorn_ls.diagnostics import diagnostic_json
from lanthorn_ls.documents import Document
from lanthorn_ls.features.code_lens import preview_command
from lanthorn_ls.features.evaluate import EVALUATE_KIND, evaluate_command
from lanthorn_ls.positions import Positions
from lanthorn_ls.protocol import RequestFailed
from lanthorn_ls.server import Server

_QUICK_FIX, _PREVIEW = "quickfix", "refactor.preview.desugar"
_APPLY = "lanthorn.applyAction"
_START_RENAME = "lanthorn.startRename"  # The client's own, if it lists it.

# The edits that one list may work out, in characters of new code. A large document is allowed more.
_LEAST_ALLOWANCE = 30_000
_COST_OF_A_LEVEL = 30  # An edit writes again every node above its change.
_LARGE_DOCUMENT = 50_000  # Its edits are too slow to keep hovers waiting.


class _Action(NamedTuple):
    offer: Offer
    edits: Callable[[], Sequence[Edit]] | None
    mends: Diagnostic | None = None


class _Allowance:
    def __init__(self, document: Document) -> None:
        self._left = max(_LEAST_ALLOWANCE, 3 * len(document.text))
        self._each = _COST_OF_A_LEVEL * document.program.root.height

    def covers(self, offer: Offer) -> bool:
        """If it does, that much is spent."""
        cost = self._each + max(offer.added(), 0)
        if cost > self._left:
            return False
        self._left -= cost
        return True


def register(server: Server) -> None:
    options = types.CodeActionOptions([_QUICK_FIX, _PREVIEW, *KINDS, EVALUATE_KIND], resolve_provider=True)

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)
    async def code_actions(
        params: types.CodeActionParams,
    ) -> Sequence[types.CodeAction | types.Command] | None:
        document = server.documents.get(params.text_document.uri)
        if not document:
            return None
        listed = partial(_listed, server, document, document.positions.span(params.range), params.context)
        if not _takes_literals(server):
            return [action.command for action in await server.query(document, listed) if action.command]
        if not _can_resolve(server) and len(document.program.text) > _LARGE_DOCUMENT:
            return await server.worker.run(listed)
        return await server.query(document, listed)

    async def edit_of(ticket: Any) -> tuple[str, types.WorkspaceEdit]:
        """For an action that was listed earlier: its title and its edit."""
        match ticket:
            case [str(uri), int(version), int(start), int(end), int(place)] if (
                0 <= start <= end and place >= 0
            ):
                document = server.documents.get(uri)
            case _:
                raise JsonRpcInvalidParams("This is not an action that the server offered.")
        if not document or document.version != version:
            raise JsonRpcContentModified("The document has changed since this action was offered.")

        def worked_out() -> tuple[str, types.WorkspaceEdit]:
            for offer, edits, _ in _actions(server, document, Span(start, end))[place : place + 1]:
                if not edits:
                    raise RequestFailed(offer.refusal)
                return offer.title, server.workspace_edit(document, edits())
            raise JsonRpcInvalidParams("This is not an action that the server offered.")

        document.analyse()
        try:
            return await server.worker.run(worked_out)
        except LanthornError as error:
            raise RequestFailed(str(error)) from None

    @server.feature(types.CODE_ACTION_RESOLVE)
    async def resolve(action: types.CodeAction) -> types.CodeAction:
        return action if action.data is None else attrs.evolve(action, edit=(await edit_of(action.data))[1])

    @server.command(_APPLY)
    async def apply_action(*ticket: Any) -> None:
        try:
            title, edit = await edit_of(ticket)
        except JsonRpcContentModified as error:
            raise RequestFailed(error.message) from None  # Editors say nothing of that error.
        answer: Any = await server.workspace_apply_edit_async(types.ApplyWorkspaceEditParams(edit, title))
        if isinstance(answer, dict) and answer.get("applied") is False:
            reason = answer.get("failureReason")
            raise RequestFailed(f"The editor did not apply the edit{f': {reason}' if reason else '.'}")


def _takes_literals(server: Server) -> bool:
    return server.capability("text_document.code_action.code_action_literal_support") is not None


def _can_resolve(server: Server) -> bool:
    return "edit" in (server.capability("text_document.code_action.resolve_support.properties") or ())


def _can_start_rename(server: Server) -> bool:
    match server.capability("experimental"):
        case {"commands": {"commands": list(commands)}}:
            return _START_RENAME in commands
    return False


def _listed(
    server: Server, document: Document, span: Span, context: types.CodeActionContext
) -> list[types.CodeAction]:
    prefixes = tuple(f"{getattr(kind, 'value', kind)}." for kind in context.only or ())
    is_unasked = context.trigger_kind == types.CodeActionTriggerKind.Automatic

    def is_wanted(kind: str) -> bool:
        return not prefixes or "." in prefixes or f"{kind}.".startswith(prefixes)

    allowance = _Allowance(document)
    listed = [
        _literal(server, document, action, allowance, [document.uri, document.version, *span, place])
        for place, action in enumerate(_actions(server, document, span))
        if is_wanted(action.offer.kind) and not (is_unasked and action.offer.only_if_asked)
    ]
    if not server.capability("text_document.code_action.disabled_support"):
        listed = [action for action in listed if not action.disabled]

    letrec = innermost_letrec(document.program.site.at(span.start))
    if letrec and letrec.start <= span.end and span.start <= letrec.end and is_wanted(_PREVIEW):
        command = preview_command(document, max(span.start, letrec.start))
        after_fixes = sum(action.kind == _QUICK_FIX for action in listed)
        listed.insert(after_fixes, types.CodeAction(command.title, _PREVIEW, command=command))
    if is_wanted(EVALUATE_KIND) and (evaluate := evaluate_command(document, span)):
        listed.append(types.CodeAction(evaluate.title, EVALUATE_KIND, command=evaluate))
    return listed


def _actions(server: Server, document: Document, span: Span) -> list[_Action]:
    program, width = document.program, server.settings.width
    actions = []

    def edits_of(offer: Offer) -> Callable[[], Sequence[Edit]] | None:
        rewrite = offer.rewrite
        return rewrite and (lambda: edits_for(program, rewrite(), width))

    def add_fixes() -> None:
        for fix in quick_fixes(program, span, width):
            actions.append(_Action(Offer(_QUICK_FIX, fix.title, None, fix.refusal), fix.edits, fix.mends))

    def add_offers(offers: Callable[..., list[Offer]]) -> None:
        actions.extend([_Action(offer, edits_of(offer)) for offer in offers(program, span)])

    # As hooks, so that a fault in one refactoring leaves the others on offer.
    server.call_hooks([add_fixes, *[partial(add_offers, offers) for offers in REFACTORINGS]])
    return actions


def _literal(
    server: Server, document: Document, action: _Action, allowance: _Allowance, ticket: list[Any]
) -> types.CodeAction:
    offer = action.offer
    literal = types.CodeAction(offer.title, offer.kind)
    if action.mends:
        literal.diagnostics = [
            server.protocol.structure(diagnostic_json(document, action.mends), types.Diagnostic)
        ]
    # A client need not take a command from `codeAction/resolve`, so this one cannot wait for it.
    renames = offer.new_name and _can_start_rename(server)
    if not action.edits:
        literal.disabled = types.CodeActionDisabled(offer.refusal)
    elif _takes_literals(server) and _can_resolve(server) and not renames:
        literal.data = ticket
    elif not _takes_literals(server) or not (renames or allowance.covers(offer)):
        literal.command = types.Command(offer.title, command=_APPLY, arguments=ticket)
    else:
        try:
            edits = action.edits()
        except LanthornError as error:
            literal.disabled = types.CodeActionDisabled(str(error))
        else:
            literal.edit = server.workspace_edit(document, edits)
            literal.command = _rename_command(document, edits, offer.new_name) if renames else None
    return literal


def _rename_command(document: Document, edits: Sequence[Edit], name: str) -> types.Command | None:
    text = apply_edits(document.text, edits)
    binder = re.compile(rf"{re.escape(name)}(?<=\s.{{{len(name)}}}) =").search(text)
    if not binder:
        return None
    position = Positions(Lines(text), document.positions.encoding).position(binder.start())
    return types.Command(f"Rename `{name}`", command=_START_RENAME, arguments=[document.uri, position])
