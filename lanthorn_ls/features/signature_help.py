"""The parameters of the call that the cursor is in."""

from itertools import accumulate

from lsprotocol import types

from lanthorn.analysis.cursor import open_calls
from lanthorn.analysis.describe import parameter_names
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lines import Lines
from lanthorn_ls.documents import Document
from lanthorn_ls.positions import Positions
from lanthorn_ls.server import Server

_Mark = str | tuple[int, int]


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(["(", ","]))
    def signature_help(document: Document, params: types.SignatureHelpParams) -> types.SignatureHelp | None:
        calls = open_calls(document.program, document.positions.offset(params.position))
        callee, argument = next(calls, (None, 0))
        names = parameter_names(callee) if callee else None
        if not callee or names is None:
            return None
        label = f"{callee.name}({', '.join(names)})"
        marks: list[_Mark] = list(names)
        if server.capability(
            "text_document.signature_help.signature_information.parameter_information.label_offset_support"
        ):
            starts = accumulate([len(name) + len(", ") for name in names], initial=len(callee.name) + 1)
            marks = [
                _mark(label, start, start + len(name), document.positions.encoding)
                for start, name in zip(starts, names, strict=False)
            ]
        signature = types.SignatureInformation(
            label,
            documentation=BUILTINS[callee.name].description if callee.name in BUILTINS else None,
            parameters=[types.ParameterInformation(mark) for mark in marks],
            active_parameter=argument,  # Otherwise it is sent as null, which means that none is active.
        )
        return types.SignatureHelp([signature], active_signature=0, active_parameter=argument)


def _mark(label: str, start: int, end: int, encoding: str) -> _Mark:
    """Helix counts a label's offsets in UTF-16 and Neovim in bytes, though both negotiate UTF-8.

    So where the counts differ, they get a piece of the label whose first occurrence is the right one.
    """
    if encoding == "utf-16" or label.isascii():
        units = Positions(Lines(label), "utf-16").locate
        return units(start)[1], units(end)[1]
    pieces = [(start, end), (start - 1, end), (start, end + 1)]
    first, last = next(
        ((first, last) for first, last in pieces if label.find(label[first:last]) == first),
        (start - 1, end + 1),
    )
    return label[first:last]
