import logging
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from lsprotocol import types

from lanthorn_ls import features
from lanthorn_ls.host import Host
from lanthorn_ls.server import Server

logger = logging.getLogger(__name__)


def create_server(host: Host) -> Server:
    """A server with every module of `features`, each of which has a `register(server)`."""
    server = Server(host)
    causes: dict[str, str] = {}
    for module in iter_modules(features.__path__):
        try:
            import_module(f"{features.__name__}.{module.name}").register(server)
        except Exception as error:
            logger.exception("Could not load %s", module.name)
            causes[module.name.replace("_", " ")] = f"{type(error).__name__}: {error}"

    def tell_the_user(method: str, params: Any) -> None:
        if method == types.INITIALIZED:
            server.say(
                f"This install of lanthorn-ls is broken, and runs without: {', '.join(causes)}. "
                f"Install it again. ({next(iter(causes.values()))})",
                types.MessageType.Error,
            )

    if causes:
        server.protocol.observers.append(tell_the_user)
    return server
