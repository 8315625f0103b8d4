"""Quick fixes, the preview and the refactorings.

An action's edit waits for `codeAction/resolve` where the client can ask for it, and is otherwise sent at
once. Where that would be slow, or the client takes only commands, a command has the server apply it.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import attrs
from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcInvalidParams

from lanthorn.analysis.lookup import innermost_letrec
from lanthorn.diagnostic import Diagnostic, Edit, LanthornError, Span
from lanthorn.refactor.catalog import KINDS, REFACTORINGS
from lanthorn.refactor.quick_fixes import quick_fixes
from lanthorn.refactor.support.offer import Offer, edits_for
from lanthorn_ls.diagnostics import diagnostic_json
from lanthorn_ls.documents import Document
from lanthorn_ls.features.code_lens import preview_command
from lanthorn_ls.features.evaluate import EVALUATE_KIND, evaluate_command
from lanthorn_ls.follow_up import SHOW_RANGE, follow_up, follow_up_name
from lanthorn_ls.protocol import RequestFailed
from lanthorn_ls.server import Server

_QUICK_FIX, _PREVIEW = "quickfix", "refactor.preview.desugar"
_APPLY = "lanthorn.applyAction"

# The edits that one list may work out, in characters of new code. A large document is allowed more.
_LEAST_BUDGET = 30_000
_COST_OF_A_LEVEL = 30  # An edit writes again every node above its change.
_LARGE_DOCUMENT = 50_000  # Its edits are too slow to keep hovers waiting.


class _Action(NamedTuple):
    offer: Offer
    edits: Callable[[], Sequence[Edit]] | None
    mends: Diagnostic | None = None


class _EditBudget:
    def __init__(self, document: Document) -> None:
        self._left = max(_LEAST_BUDGET, 3 * len(document.text))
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
        document = server.document_at(params.text_document.uri, params.range.start)
        if not document:
            return None
        listed = partial(_listed, server, document, document.positions.span(params.range), params.context)
        if not _takes_literals(server):
            return [action.command for action in await server.query(document, listed) if action.command]
        if not _can_resolve(server) and len(document.program.text) > _LARGE_DOCUMENT:
            return await server.worker.run(listed)
        return await server.query(document, listed)

    async def worked_out(ticket: Any) -> types.CodeAction:
        """An action that was listed earlier, with its edit and the command that follows that."""
        match ticket:
            case [str(uri), int(version), *numbers] if len(numbers) == 5 and all(map(_is_count, numbers)):
                start, end, place, line, character = numbers
                document = server.document_at(uri, types.Position(line, character))
            case _:
                raise JsonRpcInvalidParams("This is not an action that the server offered.")
        if not document or document.version != version:
            raise JsonRpcContentModified("The document has changed since this action was offered.")

        def job() -> types.CodeAction:
            actions = _actions(server, document, Span(start, end)) if start <= end else []
            for offer, edits_of, _ in actions[place : place + 1]:
                if not edits_of:
                    raise RequestFailed(offer.refusal)
                edits = edits_of()
                edit, command = (
                    server.workspace_edit(document, edits),
                    follow_up(server, document, offer, edits),
                )
                return types.CodeAction(offer.title, edit=edit, command=command)
            raise JsonRpcInvalidParams("This is not an action that the server offered.")

        document.analyse()
        try:
            return await server.worker.run(job)
        except LanthornError as error:
            raise RequestFailed(str(error)) from None

    @server.feature(types.CODE_ACTION_RESOLVE)
    async def resolve(action: types.CodeAction) -> types.CodeAction:
        if action.data is None:
            return action
        done = await worked_out(action.data)
        return attrs.evolve(action, edit=done.edit, command=done.command)

    @server.command(_APPLY)
    async def apply_action(*ticket: Any) -> None:
        try:
            action = await worked_out(ticket)
        except JsonRpcContentModified as error:
            raise RequestFailed(error.message) from None  # Editors say nothing of that error.
        assert action.edit
        answer: Any = await server.workspace_apply_edit_async(
            types.ApplyWorkspaceEditParams(action.edit, action.title)
        )
        if isinstance(answer, dict) and answer.get("applied") is False:
            reason = answer.get("failureReason")
            raise RequestFailed(f"The editor did not apply the edit{f': {reason}' if reason else '.'}")
        if action.command and action.command.command == SHOW_RANGE:
            arguments: Any = action.command.arguments
            show(*arguments)

    def show(uri: str, selection: types.Range) -> None:
        server.window_show_document(types.ShowDocumentParams(uri, take_focus=True, selection=selection))

    @server.command(SHOW_RANGE)
    def show_range(*arguments: Any) -> None:
        match arguments:
            case [str(uri), {"start": {"line": a, "character": b}, "end": {"line": c, "character": d}}] if (
                all(map(_is_count, (a, b, c, d))) and server.document_at(uri, types.Position(a, b))
            ):
                show(uri, types.Range(types.Position(a, b), types.Position(c, d)))
            case _:
                raise JsonRpcInvalidParams(f"{SHOW_RANGE} takes an open document's URI and a range.")


def _is_count(value: Any) -> bool:
    """Whether LSP could hold it as a line or a column."""
    return isinstance(value, int) and 0 <= value < 2**31


def _takes_literals(server: Server) -> bool:
    return server.capability("text_document.code_action.code_action_literal_support") is not None


def _can_resolve(server: Server, part: str = "edit") -> bool:
    return part in (server.capability("text_document.code_action.resolve_support.properties") or ())


def _listed(
    server: Server, document: Document, span: Span, context: types.CodeActionContext
) -> list[types.CodeAction]:
    prefixes = tuple(f"{getattr(kind, 'value', kind)}." for kind in context.only or ())
    is_unasked = context.trigger_kind == types.CodeActionTriggerKind.Automatic

    def is_wanted(kind: str) -> bool:
        return not prefixes or "." in prefixes or f"{kind}.".startswith(prefixes)

    budget = _EditBudget(document)
    position = document.positions.locate(span.start)  # Says which fence of a Markdown file is meant.
    listed = [
        _literal(server, document, action, budget, [document.uri, document.version, *span, place, *position])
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
            offer = Offer(_QUICK_FIX, fix.title, None, fix.refusal, placeholder=fix.placeholder)
            actions.append(_Action(offer, fix.edits, fix.mends))

    def add_offers(offers: Callable[..., list[Offer]]) -> None:
        actions.extend([_Action(offer, edits_of(offer)) for offer in offers(program, span)])

    # As hooks, so that a fault in one refactoring leaves the others on offer.
    server.call_hooks([add_fixes, *[partial(add_offers, offers) for offers in REFACTORINGS]])
    return actions


def _literal(
    server: Server, document: Document, action: _Action, budget: _EditBudget, ticket: list[Any]
) -> types.CodeAction:
    offer = action.offer
    literal = types.CodeAction(offer.title, offer.kind)
    if action.mends:
        literal.diagnostics = [
            server.protocol.structure(diagnostic_json(document, action.mends), types.Diagnostic)
        ]
    # The command holds a place in the edited text, so where it cannot wait, nor can the edit.
    is_urgent = follow_up_name(server, offer) and not _can_resolve(server, "command")
    if not action.edits:
        literal.disabled = types.CodeActionDisabled(offer.refusal)
    elif _takes_literals(server) and _can_resolve(server) and not is_urgent:
        literal.data = ticket
    elif not _takes_literals(server) or not (is_urgent or budget.covers(offer)):
        literal.command = types.Command(offer.title, command=_APPLY, arguments=ticket)
    else:
        try:
            edits = action.edits()
        except LanthornError as error:
            literal.disabled = types.CodeActionDisabled(str(error))
        else:
            literal.edit = server.workspace_edit(document, edits)
            literal.command = follow_up(server, document, offer, edits)
    return literal
