"""What the features share: open documents, settings, the client's abilities, and a few hooks."""

import logging
from collections.abc import Awaitable, Callable, Iterable, Sequence
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from lanthorn.diagnostic import Diagnostic, Edit, Span
from lanthorn.version import __version__
from lanthorn_ls.diagnostics import diagnostic_json
from lanthorn_ls.documents import Document
from lanthorn_ls.positions import Json
from lanthorn_ls.protocol import Protocol
from lanthorn_ls.settings import Settings
from lanthorn_ls.worker import Worker

logger = logging.getLogger(__name__)

Handler = Callable[[Document, Any], Any]
HintSource = Callable[[Document, Span], Iterable[Json] | Awaitable[Iterable[Json]]]

_SMALL_DOCUMENT = 5_000  # In characters: for these, even whole-document work is quicker than a handover.


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self) -> None:
        super().__init__("lanthorn-ls", __version__, protocol_cls=Protocol)
        self.documents: dict[str, Document] = {}
        self.unpublished: set[str] = set()
        self.settings = Settings()
        self.worker = Worker()
        self.is_preview: Callable[[str], bool] = lambda uri: False  # Such a document is left unopened.
        self.hint_sources: list[HintSource] = []
        self.on_change: list[Callable[[Document], object]] = []
        self.on_close: list[Callable[[str], object]] = []
        self.on_settings: list[Callable[[], object]] = []
        self.on_exit: list[Callable[[], object]] = []

    def document_feature(
        self, method: str, options: Any = None, slow: bool = False
    ) -> Callable[[Handler], Handler]:
        """Register `handler(document, params)`. A `slow` one takes time in proportion to the text."""

        def register(handler: Handler) -> Handler:
            def at_once(params: Any) -> Any:
                document = self._document_of(params)
                return document and handler(document, params)

            async def in_turn(params: Any) -> Any:
                document = self._document_of(params)
                return document and await self.off_the_loop(document, lambda: handler(document, params))

            self.feature(method, options)(in_turn if slow else at_once)
            return handler

        return register

    def _document_of(self, params: Any) -> Document | None:
        return self.documents.get((getattr(params, "text_document", None) or params.item).uri)

    async def off_the_loop(self, document: Document, job: Callable[[], Any]) -> Any:
        if len(document.program.text) < _SMALL_DOCUMENT:
            return job()
        return await self.worker.run(job)

    def capability(self, path: str) -> Any:
        """As in "workspace.workspace_edit.document_changes"; None if the client did not say."""
        value: Any = self.client_capabilities
        for name in path.split("."):
            value = getattr(value, name, None)
        return value

    def workspace_edit(self, document: Document, edits: Iterable[Edit]) -> Json:
        text_edits = document.text_edits(edits)
        if not self.capability("workspace.workspace_edit.document_changes"):
            return {"changes": {document.uri: text_edits}}
        identifier = {"uri": document.uri, "version": document.version}
        return {"documentChanges": [{"textDocument": identifier, "edits": text_edits}]}

    def publish(self, document: Document, extra: Sequence[Diagnostic] = ()) -> None:
        """Send a document's diagnostics, unless it has changed or closed since."""
        if self.documents.get(document.uri) is document:
            items = [diagnostic_json(document, each) for each in [*document.program.diagnostics, *extra]]
            params = {"uri": document.uri, "version": document.version, "diagnostics": items}
            self.protocol.notify_json(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def publish_pending(self, has_newer_text: Callable[[str], bool]) -> None:
        for uri in [uri for uri in self.unpublished if not has_newer_text(uri)]:
            document = self.documents[uri]
            try:
                # An edit may arrive during the analysis, and makes its result stale.
                if document.program and has_newer_text(uri):
                    continue
                self.publish(document)
            except Exception:
                logger.exception("Could not analyse %s", uri)
            self.unpublished.discard(uri)

    def refresh(self, capability: str, method: str) -> None:
        """Ask a client that can to fetch its hints or lenses again."""
        if self.capability(f"workspace.{capability}.refresh_support"):
            self.protocol.send_request(method)

    def call_hooks(self, hooks: Iterable[Callable[..., object]], *args: Any) -> None:
        for hook in hooks:
            try:
                hook(*args)
            except Exception:
                logger.exception("A feature failed")

    def report_server_error(self, error: Exception, source: Any) -> None:
        logger.warning("%s", error)
