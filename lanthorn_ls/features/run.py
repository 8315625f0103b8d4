"""`lanthorn.run`: evaluates the open text, with progress that the user can cancel."""

import asyncio
import uuid
from typing import Any, NamedTuple
from urllib.parse import unquote

import attrs
from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from lanthorn.runtime.values import abridged
from lanthorn_ls.documents import Document, OpenFile
from lanthorn_ls.evaluation.job import Job, Outcome
from lanthorn_ls.evaluation.reporting import failure_text
from lanthorn_ls.positions import Json
from lanthorn_ls.server import Server

_LONGEST_SHOWN = 900
_CANCELLED = Outcome(stopped="The run was cancelled.")
_EDITED = Outcome(stopped="The run was cancelled, as the program was edited.")


@attrs.define
class RunOptions:
    show_message: bool = True
    position: types.Position | None = None  # In notes, it picks the fence.


class _Run(NamedTuple):
    document: Document
    evaluation: asyncio.Task[Outcome]


def register(server: Server) -> None:
    running: dict[str, _Run] = {}

    def stop(uri: str) -> None:
        if run := running.pop(uri, None):
            run.evaluation.cancel()

    def stop_if_edited(file: OpenFile) -> None:
        """Or the old program's value would appear under the new text."""
        if (run := running.get(file.uri)) and not server.has_text_of(run.document):
            stop(file.uri)

    server.on_close.append(stop)
    server.on_change.append(stop_if_edited)

    async def outcome_of(document: Document) -> Outcome:
        stop(document.uri)  # Or each impatient click would keep a process busy.
        job = Job(server.settings.timeout_seconds, server.settings.memory_megabytes)
        evaluation = asyncio.create_task(server.host.evaluate(document.text, job))
        run = running[document.uri] = _Run(document, evaluation)
        progress = asyncio.create_task(_show_progress(server, document, evaluation))
        try:
            await asyncio.wait([evaluation])
        finally:
            progress.cancel()
            if running.get(document.uri) is run:
                stop(document.uri)
        # Helix clears its status line when progress ends, so that must come before the outcome.
        await asyncio.wait([progress])
        if document.uri in server.files and not server.has_text_of(document):
            return _EDITED
        outcome = _CANCELLED if evaluation.cancelled() else evaluation.result()
        server.mark_outcome(document, outcome)
        return outcome

    @server.command("lanthorn.run")
    async def run(uri: Any = None, options: Any = None) -> Json:
        if not isinstance(options, dict | None):
            raise JsonRpcInvalidParams("lanthorn.run: the second argument must be an object of options.")
        asked = server.protocol.structure(options or {}, RunOptions)
        document = server.subject_of("lanthorn.run", uri, asked.position)
        errors = document.program.errors
        outcome = Outcome(error=errors[0]) if errors else await outcome_of(document)
        text = abridged(outcome.value, _LONGEST_SHOWN) or failure_text(document, outcome)
        if asked.show_message:
            is_fault = not outcome.value and outcome not in (_CANCELLED, _EDITED)
            kind = types.MessageType.Warning if is_fault else types.MessageType.Info
            server.say(f"{_name(document)}: {text}", kind)
        return {"value": outcome.value} if outcome.value else {"error": text}


async def _show_progress(server: Server, document: Document, evaluation: asyncio.Task[Outcome]) -> None:
    """Goes on until it is cancelled: by the user, which ends the evaluation, or because that has ended."""
    if not server.capability("window.work_done_progress"):
        return
    progress, token = server.work_done_progress, str(uuid.uuid4())
    try:
        await server.window_work_done_progress_create_async(types.WorkDoneProgressCreateParams(token))
    except JsonRpcException:
        return
    progress.begin(token, types.WorkDoneProgressBegin(title=f"Running {_name(document)}", cancellable=True))
    try:
        await asyncio.wrap_future(progress.tokens[token])
    finally:
        evaluation.cancel()
        progress.end(token, types.WorkDoneProgressEnd())


def _name(document: Document) -> str:
    # VS Code makes a link of `[text](target)` in a notification, even one that runs a command.
    return unquote(document.uri).rpartition("/")[2].replace("](", "] (")
