"""Our diagnostics in LSP's form.

Hundreds may follow each keystroke, and lsprotocol's types would take longer than finding them: see
benchmarks/answers.py. So these are dicts, with their fields declared.
"""

from typing import NotRequired, TypedDict

from lsprotocol import types

from lanthorn.diagnostic import Diagnostic
from lanthorn_ls.documents import OpenFile
from lanthorn_ls.positions import RangeJson

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "hint": types.DiagnosticSeverity.Hint,
}


class _Location(TypedDict):
    uri: str
    range: RangeJson


class _Related(TypedDict):
    location: _Location
    message: str


class DiagnosticJson(TypedDict):
    range: RangeJson
    severity: types.DiagnosticSeverity
    code: str
    source: str
    message: str
    tags: NotRequired[list[types.DiagnosticTag]]
    relatedInformation: NotRequired[list[_Related]]


def diagnostic_json(file: OpenFile, diagnostic: Diagnostic) -> DiagnosticJson:
    positions = file.positions
    item: DiagnosticJson = {
        "range": positions.range_json(diagnostic.start, diagnostic.end),
        # The program as written is free to start, so a failure in running it is no error.
        "severity": _SEVERITIES["warning" if diagnostic.code == "runtime" else diagnostic.severity],
        "code": diagnostic.code,
        "source": "lanthorn",
        "message": f"{diagnostic.message}\n{diagnostic.hint}" if diagnostic.hint else diagnostic.message,
    }
    if diagnostic.code == "unused":
        item["tags"] = [types.DiagnosticTag.Unnecessary]
    if diagnostic.related:
        item["relatedInformation"] = [
            {"location": {"uri": file.uri, "range": positions.range_json(start, end)}, "message": message}
            for start, end, message in diagnostic.related
        ]
    return item
