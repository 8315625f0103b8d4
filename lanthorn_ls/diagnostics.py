"""Our diagnostics in LSP's form."""

from lsprotocol.types import DiagnosticSeverity, DiagnosticTag

from lanthorn.diagnostic import Diagnostic
from lanthorn_ls.documents import Document
from lanthorn_ls.positions import Json

_SEVERITIES = {
    "error": DiagnosticSeverity.Error,
    "warning": DiagnosticSeverity.Warning,
    "hint": DiagnosticSeverity.Hint,
}


def diagnostic_json(document: Document, diagnostic: Diagnostic) -> Json:
    positions = document.positions
    # The program as written is free to start, so a failure in running it is no error.
    severity = "warning" if diagnostic.code == "runtime" else diagnostic.severity
    item: Json = {
        "range": positions.range(diagnostic.start, diagnostic.end),
        "severity": _SEVERITIES[severity].value,
        "code": diagnostic.code,
        "source": "lanthorn",
        "message": diagnostic.message,
    }
    if diagnostic.code == "unused":
        item["tags"] = [DiagnosticTag.Unnecessary.value]
    if diagnostic.related:
        item["relatedInformation"] = [
            {"location": {"uri": document.uri, "range": positions.range(start, end)}, "message": message}
            for start, end, message in diagnostic.related
        ]
    return item
