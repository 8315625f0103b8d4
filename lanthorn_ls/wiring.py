from importlib import import_module
from pkgutil import iter_modules

from lanthorn_ls import features
from lanthorn_ls.server import Server


def create_server() -> Server:
    """A server with every module of `features`, each of which has a `register(server)`."""
    server = Server()
    for module in iter_modules(features.__path__):
        server.call_hooks([_register], server, module.name)
    return server


def _register(server: Server, feature: str) -> None:
    import_module(f"{features.__name__}.{feature}").register(server)
