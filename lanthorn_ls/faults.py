"""A fault in a handler is logged, and the client gets a plain error in place of a traceback."""

import inspect
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from pygls.exceptions import JsonRpcException, JsonRpcInternalError

logger = logging.getLogger(__name__)


def guarded(handler: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(handler)
    def at_once(*args: Any) -> Any:
        with _reported():
            return handler(*args)

    @wraps(handler)
    async def awaited(*args: Any) -> Any:
        with _reported():
            return await handler(*args)

    return awaited if inspect.iscoroutinefunction(handler) else at_once


@contextmanager
def _reported() -> Iterator[None]:
    try:
        yield
    except JsonRpcException:
        raise
    except Exception as error:
        logger.exception("A feature failed")
        raise JsonRpcInternalError(f"A fault in lanthorn-ls; see its log. {error!r}") from None
