"""What an editor is asked to do after an action's edit: rename a new name, or select a placeholder.

LSP has no word for either. A client lists the commands of its own that we may use among its `experimental`
capabilities.
"""

import re
from collections.abc import Sequence

from lsprotocol import types

from lanthorn.diagnostic import Edit
from lanthorn.refactor.support.offer import Offer
from lanthorn_ls.documents import Document
from lanthorn_ls.server import Server

SHOW_RANGE = "lanthorn.showRange"  # The server's own, for clients that have only `window/showDocument`.
_START_RENAME, _SELECT = "lanthorn.startRename", "lanthorn.select"


def client_has_command(server: Server, command: str) -> bool:
    match server.capability("experimental"):
        case {"commands": {"commands": list(commands)}}:
            return command in commands
    return False


def follow_up_name(server: Server, offer: Offer) -> str:
    """The command that follows the offer's edit in this client, if any does."""
    if offer.new_name and client_has_command(server, _START_RENAME):
        return _START_RENAME
    if offer.placeholder and client_has_command(server, _SELECT):
        return _SELECT
    return SHOW_RANGE if offer.placeholder and server.capability("window.show_document.support") else ""


def follow_up(
    server: Server, document: Document, offer: Offer, edits: Sequence[Edit]
) -> types.Command | None:
    command = follow_up_name(server, offer)
    if not command:
        return None
    # Both kinds of name are new to the text, so their spelling finds them.
    name, after = offer.new_name or offer.placeholder, document.positions_after(edits)
    pattern = rf"(?<=\s){re.escape(name)}" + (" =" if offer.new_name else r"(?!\w)")
    found = re.search(pattern, after.lines.text)
    if not found:
        return None
    start, end = after.position(found.start()), after.position(found.start() + len(name))
    if offer.new_name:
        return types.Command(f"Rename `{name}`", command=command, arguments=[document.uri, start])
    return types.Command(
        f"Select `{name}`", command=command, arguments=[document.uri, types.Range(start, end)]
    )
