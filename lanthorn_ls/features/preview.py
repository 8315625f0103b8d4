"""`lanthorn.preview`, for clients with no glue of their own: a read-only file, or else a message."""

import asyncio
import logging
import os
import re
import shutil
import stat
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from lanthorn.analysis.scopes import is_letrec
from lanthorn.diagnostic import LanthornError, shortened
from lanthorn.printing.original_layout import pretty
from lanthorn.transform.desugar.excerpt import MOST_LINES, excerpt
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.views.expansion import covered, desugaring_of
from lanthorn_ls.features.expand import failure
from lanthorn_ls.server import Server

logger = logging.getLogger(__name__)

_FOLDER_PREFIX = "lanthorn-preview-"
# Any server's: an editor may start another for the folder, or restore a preview from an earlier run.
_PREVIEW_URI = re.compile(rf"/{_FOLDER_PREFIX}\w+/\d+/[^/]*\.desugared\.lanthorn$")
_LONGEST_MESSAGE = 4_000
_SECONDS_TO_SHOW = 30


class _Files:
    """One preview for each document, in a folder that only this user can enter."""

    def __init__(self) -> None:
        self._folder: Path | None = None
        self._numbers: dict[str, int] = {}

    def write(self, uri: str, text: str) -> Path:
        if not self._folder or not self._folder.is_dir():
            self._folder = Path(tempfile.mkdtemp(prefix=_FOLDER_PREFIX))
        folder = self._folder / str(self._numbers.setdefault(uri, len(self._numbers) + 1))
        folder.mkdir(exist_ok=True)
        name = unquote(uri).rpartition("/")[2].removesuffix(".lanthorn")
        stem = re.sub(r"[^\w-]+", "-", name, flags=re.ASCII).strip("-")[:60] or "program"
        path, draft = folder / f"{stem}.desugared.lanthorn", folder / "draft"
        # Swapped in whole, as an editor may be watching the last one.
        draft.write_bytes(text.encode())
        if path.exists():
            path.chmod(stat.S_IRUSR | stat.S_IWUSR)  # Windows replaces no read-only file.
        os.replace(draft, path)
        path.chmod(stat.S_IRUSR)
        return path

    def remove(self) -> None:
        if self._folder:
            for path in self._folder.glob("*/*.lanthorn"):
                path.chmod(stat.S_IRUSR | stat.S_IWUSR)
            shutil.rmtree(self._folder, ignore_errors=True)


def register(server: Server) -> None:
    files = _Files()
    server.on_exit.append(files.remove)
    server.is_preview = lambda uri: _PREVIEW_URI.search(uri) is not None

    def say(message: str, kind: types.MessageType = types.MessageType.Info) -> None:
        server.window_show_message(types.ShowMessageParams(kind, message))

    async def shows(path: Path) -> bool:
        params = types.ShowDocumentParams(path.as_uri(), take_focus=True)
        try:
            answer: Any = await asyncio.wait_for(server.window_show_document_async(params), _SECONDS_TO_SHOW)
        except (JsonRpcException, TimeoutError):
            return False
        return isinstance(answer, dict) and answer.get("success") is True

    @server.command("lanthorn.preview")
    async def preview(uri: Any, position: Any = None, strategy: Any = "passing") -> None:
        document = server.documents.get(uri) if isinstance(uri, str) else None
        if not document:
            raise JsonRpcInvalidParams("lanthorn.preview: the first argument must be an open document's URI.")
        if not isinstance(strategy, str) or strategy not in STRATEGIES:
            raise JsonRpcInvalidParams(f"lanthorn.preview: the strategies are {', '.join(STRATEGIES)}.")
        offset = None
        if position is not None:
            offset = document.positions.offset(server.protocol.structure(position, types.Position))
        program = document.program
        site = covered(program, offset)
        try:
            text = await server.worker.run(lambda: pretty(desugaring_of(program, site, strategy).result()))
        except LanthornError as error:
            say(failure(document, error).message, types.MessageType.Warning)
            return

        path = None
        can_show = server.capability("window.show_document.support")
        is_short = len(text) <= _LONGEST_MESSAGE and text.count("\n") < MOST_LINES
        if can_show or not is_short:
            try:
                path = files.write(uri, text + "\n")
            except OSError as error:
                logger.warning("Could not write a preview: %s", error)
        if path and can_show and await shows(path):
            return
        if is_short:
            say(text)
        else:
            has_excerpt = strategy == "passing" and is_letrec(site.node)
            part = excerpt(site) if has_excerpt else shortened(text, _LONGEST_MESSAGE)
            whole = f"The whole is in {path}" if path else "`lanthorn desugar` prints the whole."
            say(f"{part}\n\n{whole}")
