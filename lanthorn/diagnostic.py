"""What every layer reports in: problems and edits, placed by character offsets."""

from collections.abc import Iterable
from typing import Literal, NamedTuple, get_args

Severity = Literal["error", "warning", "hint"]

# Every code, under its severity. An error keeps a program from running, or tells why a run ended.
ErrorCode = Literal["syntax", "dollar-name", "shadowing", "unbound", "limit", "runtime", "expectation"]
WarningCode = Literal["arity", "type"]
HintCode = Literal["unused"]

Code = ErrorCode | WarningCode | HintCode
SEVERITIES: dict[Code, Severity] = {
    **dict.fromkeys(get_args(ErrorCode), "error"),
    **dict.fromkeys(get_args(WarningCode), "warning"),
    **dict.fromkeys(get_args(HintCode), "hint"),
}


class Span(NamedTuple):
    start: int
    end: int


class Edit(NamedTuple):
    start: int
    end: int
    text: str


class Fix(NamedTuple):
    title: str
    edits: tuple[Edit, ...]


class Related(NamedTuple):
    start: int
    end: int
    message: str


class Diagnostic(NamedTuple):
    code: Code
    start: int
    end: int
    message: str
    hint: str = ""
    related: tuple[Related, ...] = ()
    fix: Fix | None = None

    @property
    def severity(self) -> Severity:
        return SEVERITIES.get(self.code, "error")


class LanthornError(Exception):
    """A program cannot be read, transformed or run. `diagnostics` says where and why."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(diagnostic.message for diagnostic in self.diagnostics)


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Apply edits that do not overlap. Insertions at one place keep their order."""
    pieces = []
    position = 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        pieces += [text[position : edit.start], edit.text]
        position = edit.end
    return "".join(pieces) + text[position:]


def changed_span(old: str, new: str) -> Span:
    """The part of the old text outside the common prefix and suffix."""
    shorter = min(len(old), len(new))
    prefix = suffix = 0
    for step in (65536, 1024, 32, 1):
        while prefix + step <= shorter and old[prefix : prefix + step] == new[prefix : prefix + step]:
            prefix += step
    for step in (65536, 1024, 32, 1):
        while prefix + suffix + step <= shorter and old.endswith(
            new[len(new) - suffix - step : len(new) - suffix], 0, len(old) - suffix
        ):
            suffix += step
    return Span(prefix, len(old) - suffix)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def shortened(text: str, length: int = 60) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
