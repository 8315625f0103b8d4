"""What the features share: open documents, settings, the client's abilities, and a few hooks."""

import logging
from collections.abc import Awaitable, Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from lsprotocol import types
from pygls.exceptions import FeatureRequestError, JsonRpcInvalidParams
from pygls.lsp.server import LanguageServer

from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Edit, Span
from lanthorn.version import __version__
from lanthorn_ls.diagnostics import diagnostic_json
from lanthorn_ls.documents import Changes, Document, OpenFile
from lanthorn_ls.evaluation.job import Outcome
from lanthorn_ls.faults import guarded
from lanthorn_ls.focus import Focus
from lanthorn_ls.host import Host
from lanthorn_ls.protocol import Protocol, Writer, create_converter
from lanthorn_ls.quick_runs import QuickRuns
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
        self.files: dict[str, OpenFile] = {}
        self._outcomes: WeakKeyDictionary[Document, Outcome] = WeakKeyDictionary()
        self.unpublished: set[str] = set()
        self.settings = Settings()
        self.focus = Focus()
        self.quick_runs = QuickRuns(host, self.has_text_of)
        self.client_name = ""
        self.is_preview: Callable[[str], bool] = lambda uri: False  # Such a document is left unopened.
        self.hint_sources: list[HintSource] = []
        self.hover_sources: list[HoverSource] = []
        self.before_change: list[Callable[[Document, Changes], object]] = []
        self.on_change: list[Callable[[OpenFile], object]] = []
        self.on_published: list[Callable[[OpenFile], object]] = []  # A burst of edits gives one call.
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

    def document_at(
        self, uri: str, position: types.Position | None = None, or_nearest: bool = False
    ) -> Document | None:
        """The program that a request is about. In notes, it is the fence that holds the position."""
        file = self.files.get(uri)
        return file.document_at(position, or_nearest) if file else None

    def documents_within(self, uri: str, shown: types.Range) -> Sequence[Document]:
        file = self.files.get(uri)
        return file.documents_within(shown) if file else []

    def is_current(self, document: Document) -> bool:
        file = self.files.get(document.uri)
        return file is not None and document in file.documents

    def has_text_of(self, document: Document) -> bool:
        """In notes, a program outlives an edit of the prose or of another fence."""
        file = self.files.get(document.uri)
        return file is not None and any(each.text == document.text for each in file.documents)

    def _document_of(self, params: Any) -> Document | None:
        """Notes answer only what is asked about one place. Their layout and outline are Markdown's."""
        if item := getattr(params, "item", None):
            return self.document_at(item.uri, item.selection_range.start)
        is_layout = isinstance(params, types.DocumentOnTypeFormattingParams)
        return self.document_at(
            params.text_document.uri, None if is_layout else getattr(params, "position", None)
        )

    async def query(self, document: Document, job: Callable[[], T]) -> T:
        document.analyse()
        return await self.worker.query(job)

    def _follow(self, method: str, params: Any) -> None:
        uri = getattr(getattr(params, "text_document", None), "uri", None)
        if uri and method != types.TEXT_DOCUMENT_DID_CLOSE and not self.is_preview(uri):
            self.focus.follow(uri, params)

    def subject_of(self, command: str, uri: Any, position: types.Position | None = None) -> Document:
        """The document that a command's arguments name, or with none, the one last asked about."""
        if uri is None:
            file = self.files.get(self.focus.uri or "") or next(reversed(self.files.values()), None)
        else:
            file = self.files.get(uri) if isinstance(uri, str) else None
        if not file:
            problem = (
                "no document is open" if uri is None else "the first argument must be an open document's URI"
            )
            raise JsonRpcInvalidParams(f"{command}: {problem}.")
        position = position or (self.focus.position if file.uri == self.focus.uri else None)
        if not (document := file.document_at(position, or_nearest=True)):
            raise JsonRpcInvalidParams(f"{command}: these notes have no lanthorn fence.")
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

    def mark_outcome(self, document: Document, outcome: Outcome | None) -> None:
        """Add to the diagnostics what a run found, or take it away, unless the text has changed since."""
        outcome = outcome or Outcome()
        if outcome.stopped or self._outcomes.get(document) == outcome or not self.is_current(document):
            return
        file = self.files[document.uri]
        before = file.diagnostics(self._outcomes)
        self._outcomes[document] = outcome
        if file.diagnostics(self._outcomes) != before:
            self._publish(file)

    def publish_pending(self, has_newer_text: Callable[[str], bool]) -> None:
        for uri in [uri for uri in self.unpublished if not has_newer_text(uri)]:
            file = self.files[uri]
            try:
                for document in file.documents:
                    document.analyse()
                if has_newer_text(uri):  # An edit came during the analysis.
                    continue
                self._publish(file)
                self.call_hooks(self.on_published, file)
            except Exception:
                logger.exception("Could not analyse %s", uri)
            self.unpublished.discard(uri)

    def _publish(self, file: OpenFile) -> None:
        items = [diagnostic_json(file, each) for each in file.diagnostics(self._outcomes)]
        params = {"uri": file.uri, "version": file.version, "diagnostics": items}
        self.protocol.send_json({"method": types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, "params": params})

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
