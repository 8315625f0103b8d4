"""The parameters of the call that the cursor is in."""

from lsprotocol import types

from lanthorn.analysis.cursor import open_calls
from lanthorn.analysis.describe import parameter_names
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lines import Lines
from lanthorn_ls.documents import Document
from lanthorn_ls.positions import Json, Positions
from lanthorn_ls.server import Server


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(["(", ","]))
    def signature_help(document: Document, params: types.SignatureHelpParams) -> Json | None:
        calls = open_calls(document.program, document.positions.offset(params.position))
        callee, argument = next(calls, (None, 0))
        names = parameter_names(callee) if callee else None
        if not callee or names is None:
            return None
        label = f"{callee.name}({', '.join(names)})"
        parameters: list[Json] = [{"label": name} for name in names]
        if server.capability(
            "text_document.signature_help.signature_information.parameter_information.label_offset_support"
        ):
            # Given only its name, a client would mark the `a` of `add`.
            units = Positions(Lines(label), document.positions.encoding).locate
            start = len(callee.name) + 1
            for parameter, name in zip(parameters, names, strict=True):
                parameter["label"] = [units(start)[1], units(start + len(name))[1]]
                start += len(name) + len(", ")
        signature: Json = {"label": label, "parameters": parameters}
        if callee.name in BUILTINS:
            signature["documentation"] = BUILTINS[callee.name].description
        return {"signatures": [signature], "activeSignature": 0, "activeParameter": argument}
