"""Where we depart from pygls: every request is answered, and documents are kept by our own code."""

import inspect
import logging
from concurrent.futures import Future
from typing import Any

from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInternalError,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcRequestCancelled,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import LanguageServerProtocol

logger = logging.getLogger(__name__)

_REPLACED = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
    types.EXIT,
)


class RequestFailed(JsonRpcException):
    """A sound request that cannot be met. The message is for the user."""

    CODE = types.LSPErrorCodes.RequestFailed.value


class Protocol(LanguageServerProtocol):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.own_params: dict[str, type] = {}  # The type of the params of each request that LSP lacks.
        for method in _REPLACED:
            del self.fm.builtin_features[method]
        # pygls's version does not pass a cancellation on to the command.
        self.fm.builtin_features[types.WORKSPACE_EXECUTE_COMMAND] = self._execute_command

    @property
    def was_shut_down(self) -> bool:
        return self._shutdown

    def structure(self, value: Any, wanted: Any) -> Any:
        """JSON as an lsprotocol type, or an error for the client."""
        try:
            return self._converter.structure(value, wanted)
        except Exception as error:
            raise JsonRpcInvalidParams(f"Expected a valid {wanted.__name__}.") from error

    def receive(self, message: Any) -> None:
        is_request = isinstance(message, dict) and "id" in message and "method" in message
        try:
            self._dispatch(message, is_request)
        except JsonRpcException as error:
            logger.warning("Refused a message: %s", error.message)
            if is_request or not isinstance(message, dict):
                self.send_error(message["id"] if is_request else None, error)

    def _dispatch(self, message: Any, is_request: bool) -> None:
        if not isinstance(message, dict) or not isinstance(message.get("id"), str | int | None):
            raise JsonRpcInvalidRequest("Expected a JSON-RPC message.")
        method = message.get("method")
        if method is None and not is_request:
            self._receive_response(message)
            return
        if not isinstance(method, str) or self._shutdown:
            raise JsonRpcInvalidRequest(
                "The server has shut down." if self._shutdown else "Expected a method."
            )
        if self._workspace is None and method != types.INITIALIZE:
            raise JsonRpcServerNotInitialized("The first request must be `initialize`.")

        wanted = self.own_params.get(method) or types.METHOD_TO_TYPES.get(method, (None, None, None))[2]
        params = message.get("params")
        if method == types.INITIALIZED:
            params = {}
        elif method == types.WORKSPACE_DID_CHANGE_CONFIGURATION and isinstance(params, dict):
            params = {"settings": params.get("settings")}
        params = self.structure(params, wanted) if wanted else params
        if is_request:
            self._handle_request(message["id"], method, params)
        else:
            self._handle_notification(method, params)

    def _receive_response(self, message: dict[str, Any]) -> None:
        # The client's result is left as JSON.
        error = message.get("error") and self.structure(message["error"], types.ResponseError)
        self._handle_response(message.get("id", ""), message.get("result"), error or None)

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

    def _send_handler_result(self, future: Future[Any], *, msg_id: str | int) -> None:
        self._request_futures.pop(msg_id, None)
        if future.cancelled():
            self.send_error(msg_id, JsonRpcRequestCancelled("The request was cancelled."))
        elif (error := future.exception()) is None:
            self._send_data({"jsonrpc": self.VERSION, "id": msg_id, "result": future.result()})
        elif isinstance(error, JsonRpcException):
            self.send_error(msg_id, error)
        else:
            logger.error("A request failed", exc_info=error)
            self.send_error(msg_id, JsonRpcInternalError(f"A fault in lanthorn-ls; see its log. {error!r}"))

    def _check_handler_result(self, future: Future[Any]) -> None:
        if not future.cancelled() and (error := future.exception()):
            logger.error("A notification failed", exc_info=error)

    def send_error(self, request_id: Any, error: JsonRpcException) -> None:
        self._send_data({"jsonrpc": self.VERSION, "id": request_id, "error": error.to_response_error()})

    def notify_json(self, method: str, params: dict[str, Any]) -> None:
        self._send_data({"jsonrpc": self.VERSION, "method": method, "params": params})
