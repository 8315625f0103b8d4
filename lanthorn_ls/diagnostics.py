"""Our diagnostics in LSP's form."""

from lsprotocol import types

from lanthorn.diagnostic import Diagnostic
from lanthorn_ls.documents import Document

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "hint": types.DiagnosticSeverity.Hint,
}


def lsp_diagnostic(document: Document, diagnostic: Diagnostic) -> types.Diagnostic:
    positions = document.positions
    related = [
        types.DiagnosticRelatedInformation(types.Location(document.uri, positions.range(start, end)), message)
        for start, end, message in diagnostic.related
    ]
    return types.Diagnostic(
        range=positions.range(diagnostic.start, diagnostic.end),
        message=f"{diagnostic.message}\n{diagnostic.hint}" if diagnostic.hint else diagnostic.message,
        # The program as written is free to start, so a failure in running it is no error.
        severity=_SEVERITIES["warning" if diagnostic.code == "runtime" else diagnostic.severity],
        code=diagnostic.code,
        source="lanthorn",
        tags=[types.DiagnosticTag.Unnecessary] if diagnostic.code == "unused" else None,
        related_information=related or None,
    )
