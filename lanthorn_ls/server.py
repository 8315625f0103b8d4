"""What the features share: open documents, settings, the client's abilities, and a few hooks."""

import logging
from collections.abc import Awaitable, Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import FeatureRequestError, JsonRpcInvalidParams
from pygls.lsp.server import LanguageServer

from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Diagnostic, Edit, Span
from lanthorn.version import __version__
from lanthorn_ls.diagnostics import diagnostic_json
from lanthorn_ls.documents import Changes, Document
from lanthorn_ls.faults import guarded
from lanthorn_ls.focus import Focus
from lanthorn_ls.hosts.host import Host
from lanthorn_ls.protocol import Protocol, Writer, create_converter
from lanthorn_ls.settings import Settings

logger = logging.getLogger(__name__)

T = TypeVar("T")
Handler = Callable[[Document, Any], Any]
Hints = Iterable[types.InlayHint]
HintSource = Callable[[Document, Span], Hints | Awaitable[Hints]]
HoverSource = Callable[[Document, Site], Iterable[str]]  # Paragraphs, with code between backticks.


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self, host: Host) -> None:
        super().__init__(
            "lanthorn-ls", __version__, protocol_cls=Protocol, converter_factory=create_converter
        )
        self.host = host
        self.worker = host.worker
        self.protocol.set_writer(Writer(host.send), include_headers=False)
        self.protocol.observers.append(self._follow)
        self.documents: dict[str, Document] = {}
        self.unpublished: set[str] = set()
        self.settings = Settings()
        self.focus = Focus()
        self.client_name = ""
        self.is_preview: Callable[[str], bool] = lambda uri: False  # Such a document is left unopened.
        self.hint_sources: list[HintSource] = []
        self.hover_sources: list[HoverSource] = []
        self.before_change: list[Callable[[Document, Changes], object]] = []
        self.on_change: list[Callable[[Document], object]] = []
        self.on_close: list[Callable[[str], object]] = []
        self.on_settings: list[Callable[[], object]] = []
        self.on_temporary_folder: list[Callable[[Path], object]] = []
        self.on_exit: list[Callable[[], object]] = []

    def feature(self, feature_name: str, options: Any = None) -> Callable[[Any], Any]:
        register = super().feature(feature_name, options)
        return lambda handler: register(guarded(handler))

    def command(self, command_name: str) -> Callable[[Any], Any]:
        register = super().command(command_name)
        return lambda handler: register(guarded(handler))

    def document_feature(
        self, method: str, options: Any = None, slow: bool = False
    ) -> Callable[[Handler], Handler]:
        """Register `handler(document, params)`. A `slow` one walks the tree, and so leaves the loop."""

        def register(handler: Handler) -> Handler:
            def at_once(params: Any) -> Any:
                document = self._document_of(params)
                return document and handler(document, params)

            async def in_turn(params: Any) -> Any:
                document = self._document_of(params)
                return document and await self.query(document, lambda: handler(document, params))

            self.feature(method, options)(in_turn if slow else at_once)
            return handler

        return register

    def document_at(self, uri: str, position: types.Position | None = None) -> Document | None:
        """The program that a request is about."""
        return self.documents.get(uri)

    def _document_of(self, params: Any) -> Document | None:
        return self.documents.get((getattr(params, "text_document", None) or params.item).uri)

    async def query(self, document: Document, job: Callable[[], T]) -> T:
        document.analyse()
        return await self.worker.query(job)

    def _follow(self, method: str, params: Any) -> None:
        uri = getattr(getattr(params, "text_document", None), "uri", None)
        if uri and method != types.TEXT_DOCUMENT_DID_CLOSE and not self.is_preview(uri):
            self.focus.follow(uri, params)

    def subject_of(self, command: str, uri: Any) -> Document:
        """The document that a command's first argument names, or with none, the one last asked about."""
        if uri is None:
            document = self.documents.get(self.focus.uri or "") or next(
                reversed(self.documents.values()), None
            )
        else:
            document = self.documents.get(uri) if isinstance(uri, str) else None
        if not document:
            problem = (
                "no document is open" if uri is None else "the first argument must be an open document's URI"
            )
            raise JsonRpcInvalidParams(f"{command}: {problem}.")
        return document

    def say(self, message: str, kind: types.MessageType = types.MessageType.Info) -> None:
        self.window_show_message(types.ShowMessageParams(kind, message))

    def capability(self, path: str) -> Any:
        """As in "workspace.workspace_edit.document_changes"; None if the client did not say."""
        value: Any = self.client_capabilities
        for name in path.split("."):
            value = getattr(value, name, None)
        return value

    def workspace_edit(self, document: Document, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        text_edits = document.text_edits(edits)
        if not self.capability("workspace.workspace_edit.document_changes"):
            return types.WorkspaceEdit(changes={document.uri: text_edits})
        identifier = types.OptionalVersionedTextDocumentIdentifier(document.uri, document.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(identifier, text_edits)])

    def publish(self, document: Document, extra: Sequence[Diagnostic] = ()) -> None:
        """Send a document's diagnostics, unless it has changed or closed since."""
        if self.documents.get(document.uri) is document:
            # Someone who has typed nothing yet has made no mistake.
            is_blank = not document.text or document.text.isspace()
            found = [] if is_blank else [*document.program.diagnostics, *extra]
            items = [diagnostic_json(document, each) for each in found]
            params = {"uri": document.uri, "version": document.version, "diagnostics": items}
            self.protocol.send_json({"method": types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, "params": params})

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
        if source is not FeatureRequestError:  # The client has that as its answer.
            logger.warning("%s", error)
