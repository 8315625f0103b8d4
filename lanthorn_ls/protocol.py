"""Where we depart from pygls, through its public hooks: every request is answered, and we keep documents."""

import inspect
import json
import logging
from collections.abc import Callable, Generator
from enum import Enum, EnumType
from typing import Any, NamedTuple

from cattrs import Converter, transform_error
from lsprotocol import converters, types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import (
    JsonRPCNotification,
    JsonRPCRequestMessage,
    JsonRPCResponseMessage,
    LanguageServerProtocol,
    lsp_method,
)

from lanthorn_ls.lenient import readable_part

logger = logging.getLogger(__name__)
# It logs a traceback for each request that we refuse on purpose. Real faults are logged by `Server`.
logging.getLogger("pygls").setLevel(logging.CRITICAL)

_REPLACED = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
    types.EXIT,
)


class RequestFailed(JsonRpcException):
    """A sound request that cannot be met. The message is for the user."""

    CODE = types.LSPErrorCodes.RequestFailed.value


class Writer(NamedTuple):
    write: Callable[[bytes], None]

    def close(self) -> None:
        """The connection is the host's to close."""


def create_converter() -> Converter:
    converter: Converter = converters.get_converter()
    for kind in types.ALL_TYPES_MAP.values():
        if isinstance(kind, EnumType):
            converter.register_structure_hook(kind, _known_or_as_given)
    # A result that is JSON already needs no copy.
    converter.register_unstructure_hook(
        JsonRPCResponseMessage, lambda sent: {"jsonrpc": sent.jsonrpc, "id": sent.id, "result": sent.result}
    )
    converter.register_unstructure_hook(types.ResponseError, _error_json)
    return converter


def _error_json(error: types.ResponseError) -> dict[str, Any]:
    # Editors may show this message, and pygls's own is about the request's id.
    is_cancelled = error.code == types.LSPErrorCodes.RequestCancelled
    fields = {"code": error.code, "message": "The request was cancelled." if is_cancelled else error.message}
    return fields if error.data is None else fields | {"data": error.data}


def _known_or_as_given(value: Any, kind: type[Enum]) -> Any:
    """A newer client may know more values than we do. Left as they are, these equal none of ours."""
    try:
        return kind(value)
    except ValueError:
        return value


class Protocol(LanguageServerProtocol):
    def __init__(self, server: Any, converter: Converter) -> None:
        super().__init__(server, converter)
        self.converter = converter
        self.own_params: dict[str, type] = {}  # The type of the params of each request that LSP lacks.
        self.observers: list[Callable[[str, Any], None]] = []  # Each sees every method and its params.
        self.experimental: dict[str, Any] = {}  # What `initialize` tells of, beyond LSP.
        self.was_initialized = self.was_shut_down = False
        for method in _REPLACED:
            del self.fm.builtin_features[method]
        # pygls's version does not pass a cancellation on to the command.
        self.fm.add_builtin_feature(types.WORKSPACE_EXECUTE_COMMAND, self._execute_command)

    @lsp_method(types.INITIALIZE)
    def lsp_initialize(self, params: types.InitializeParams) -> Generator[Any, Any, types.InitializeResult]:
        """pygls builds the capabilities after the features' handlers, so they cannot add to them."""
        result: types.InitializeResult = yield from super().lsp_initialize(params)
        result.capabilities.experimental = {"lanthorn": self.experimental}
        return result

    def structure(self, value: Any, wanted: Any) -> Any:
        """JSON as an lsprotocol type, or an error for the client."""
        try:
            return self.converter.structure(value, wanted)
        except Exception as error:
            fault = transform_error(error, "params")[0].replace(" @ ", " at ")
            raise JsonRpcInvalidParams(f"Expected a valid {wanted.__name__}: {fault}.") from error

    def receive(self, message: Any) -> None:
        is_request = isinstance(message, dict) and "id" in message and "method" in message
        try:
            self._dispatch(message, is_request)
        except JsonRpcException as error:
            logger.warning("Refused a message: %s", error.message)
            if is_request or not isinstance(message, dict):
                self.send_error(message["id"] if is_request else None, error)

    def send_error(self, request_id: Any, error: JsonRpcException) -> None:
        """For a message that never reaches pygls."""
        self.send_json({"id": request_id, "error": _error_json(error.to_response_error())})

    def send_json(self, message: dict[str, Any]) -> None:
        assert self.writer
        self.writer.write(json.dumps({"jsonrpc": self.VERSION, **message}).encode())

    def _dispatch(self, message: Any, is_request: bool) -> None:
        if not isinstance(message, dict) or not isinstance(message.get("id"), str | int | None):
            raise JsonRpcInvalidRequest("Expected a JSON-RPC message.")
        method = message.get("method")
        if method is None and not is_request:
            self._receive_response(message)
            return
        if not isinstance(method, str) or self.was_shut_down:
            raise JsonRpcInvalidRequest(
                "The server has shut down." if self.was_shut_down else "Expected a method."
            )
        if not self.was_initialized and method != types.INITIALIZE:
            raise JsonRpcServerNotInitialized("The first request must be `initialize`.")

        params = self._params(method, message.get("params"))
        self.was_initialized = True
        self.was_shut_down = method == types.SHUTDOWN
        for observe in self.observers:
            observe(method, params)
        if is_request:
            self.handle_message(JsonRPCRequestMessage(message["id"], method, self.VERSION, params))
        else:
            self.handle_message(JsonRPCNotification(method, self.VERSION, params))

    def _params(self, method: str, given: Any) -> Any:
        if method == types.INITIALIZED:
            given = {}
        elif method == types.INITIALIZE and isinstance(given, dict):
            given = readable_part(self.converter, given, types.InitializeParams) or given
        elif method == types.WORKSPACE_DID_CHANGE_CONFIGURATION and isinstance(given, dict):
            given = {"settings": given.get("settings")}
        wanted = self.own_params.get(method) or types.METHOD_TO_TYPES.get(method, (None, None, None))[2]
        return self.structure(given, wanted) if wanted else given

    def _receive_response(self, message: dict[str, Any]) -> None:
        """The client's result is left as JSON."""
        request_id = message.get("id", "")
        if error := message.get("error"):
            self.handle_message(
                self.structure({"id": request_id, "error": error}, types.ResponseErrorMessage)
            )
        else:
            self.handle_message(JsonRPCResponseMessage(request_id, self.VERSION, message.get("result")))

    async def _execute_command(self, params: types.ExecuteCommandParams) -> Any:
        """Commands get their arguments as JSON."""
        handler = self.fm.commands.get(params.command)
        if handler is None:
            raise JsonRpcInvalidParams(f"There is no command {params.command!r}.")
        arguments = params.arguments or ()
        try:
            inspect.signature(handler).bind(*arguments)
        except TypeError as error:
            raise JsonRpcInvalidParams(f"{params.command}: {error}.") from error
        result = handler(*arguments)
        return await result if inspect.isawaitable(result) else result
