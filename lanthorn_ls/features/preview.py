"""`lanthorn.preview`, for clients with no glue of their own: a read-only file, or else a message."""

import asyncio
import contextlib
import logging
import re
import shutil
import stat
import tempfile
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from lanthorn.analysis.scopes import is_letrec
from lanthorn.diagnostic import LanthornError, shortened
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.views.excerpt import MOST_LINES, group_excerpt
from lanthorn.views.expansion import covered, desugared_text
from lanthorn_ls.features.expand import failure
from lanthorn_ls.server import Server

logger = logging.getLogger(__name__)

_FOLDER_PREFIX = "lanthorn-preview-"
# Any server's: an editor may start another for the folder, or restore a preview from an earlier run.
_PREVIEW_URI = re.compile(rf"/{_FOLDER_PREFIX}\w+/\d+/[^/]*\.desugared\.lanthorn$")
_LONGEST_MESSAGE = 4_000
_SECONDS_TO_SHOW = 30


class _Files:
    """The newest preview of each document, in a folder that only this user can enter."""

    def __init__(self, announce: Callable[[Path], None]) -> None:
        self._announce = announce
        self._folder: Path | None = None
        self._numbers = count(1)
        self._newest: dict[str, Path] = {}

    def write(self, uri: str, text: str) -> Path:
        """Always to a new file, as some editors do not reload one that they have open."""
        if not self._folder or not self._folder.is_dir():
            self._folder = Path(tempfile.mkdtemp(prefix=_FOLDER_PREFIX))
            self._announce(self._folder)
        name = unquote(uri).rpartition("/")[2].removesuffix(".lanthorn")
        stem = re.sub(r"[^\w-]+", "-", name, flags=re.ASCII).strip("-")[:60] or "program"
        self.discard(uri)
        path = self._newest[uri] = self._folder / str(next(self._numbers)) / f"{stem}.desugared.lanthorn"
        path.parent.mkdir()
        path.write_bytes(text.encode())
        path.chmod(stat.S_IRUSR)
        return path

    def discard(self, uri: str) -> None:
        if path := self._newest.pop(uri, None):
            with contextlib.suppress(OSError):
                path.chmod(stat.S_IRUSR | stat.S_IWUSR)  # Windows removes no read-only file.
            shutil.rmtree(path.parent, ignore_errors=True)

    def remove(self) -> None:
        for uri in list(self._newest):
            self.discard(uri)
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)


def register(server: Server) -> None:
    files = _Files(lambda folder: server.call_hooks(server.on_temporary_folder, folder))
    server.on_exit.append(files.remove)
    server.is_preview = lambda uri: _PREVIEW_URI.search(uri) is not None

    async def shows(path: Path) -> bool:
        params = types.ShowDocumentParams(path.as_uri(), take_focus=True)
        try:
            answer: Any = await asyncio.wait_for(server.window_show_document_async(params), _SECONDS_TO_SHOW)
        except (JsonRpcException, TimeoutError):
            return False
        return isinstance(answer, dict) and answer.get("success") is True

    @server.command("lanthorn.preview")
    async def preview(uri: Any = None, position: Any = None, strategy: Any = "passing") -> None:
        if not isinstance(strategy, str) or strategy not in STRATEGIES:
            raise JsonRpcInvalidParams(f"lanthorn.preview: the strategies are {', '.join(STRATEGIES)}.")
        if position is not None:
            position = server.protocol.structure(position, types.Position)
        document = server.subject_of("lanthorn.preview", uri, position)
        if position is None and uri is None and document.uri == server.focus.uri:
            position = server.focus.position
        offset = document.positions.offset(position) if position else None
        program = document.program
        site, width = covered(program, offset), server.settings.width
        try:
            text = await server.worker.run(lambda: desugared_text(program, site, strategy, width))
        except LanthornError as error:
            server.say(failure(document, error).message, types.MessageType.Warning)
            return

        path = None
        # Helix can, and does not say so.
        can_show = server.capability("window.show_document.support") or server.client_name == "helix"
        is_short = len(text) <= _LONGEST_MESSAGE and text.count("\n") < MOST_LINES
        if can_show or not is_short:
            try:
                path = files.write(document.uri, text + "\n")
            except OSError as error:
                logger.warning("Could not write a preview: %s", error)
        if path and can_show and await shows(path):
            return
        if is_short:
            server.say(text)
        else:
            has_excerpt = strategy == "passing" and is_letrec(site.node)
            part = group_excerpt(program, site, width) if has_excerpt else shortened(text, _LONGEST_MESSAGE)
            whole = f"The whole is in {path}" if path else "`lanthorn desugar` prints the whole."
            server.say(f"{part}\n\n{whole}")
