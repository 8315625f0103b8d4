"""What the checker finds, before it is put into words."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.diagnostic import Code
from lanthorn.syntax.builtins import BuiltinSignature

# What is known of a value: one of the words below, a built-in's signature, or a `fun`'s number of parameters.
ValueKind = str | BuiltinSignature | int
UNKNOWN, NUMBER, BOOLEAN = "unknown", "number", "boolean"


class Problem(NamedTuple):
    """It stands beside its offset in `Findings`. diagnostics.py puts it into words."""

    code: Code
    width: int
    name: str
    wanted: ValueKind = UNKNOWN
    found: ValueKind = UNKNOWN


class Unused(NamedTuple):
    """Bindings that nothing live uses. There may be thousands, of which an editor shows the first."""

    placed: Sequence[tuple[int, str]]  # In the order of the text.


# Offsets are relative, and a reused list is nested as it is, so that reuse costs nothing for each finding.
Findings = list[tuple[int, "Problem | Unused | Findings"]]


def flatten(
    findings: Findings, base: int, problems: list[tuple[int, Problem]], unused: list[tuple[int, Unused]]
) -> None:
    """Add each finding to the list for its kind, with its offset from `base`."""
    for offset, finding in findings:
        if isinstance(finding, list):
            flatten(finding, base + offset, problems, unused)
        elif isinstance(finding, Problem):
            problems.append((base + offset, finding))
        else:
            unused.append((base + offset, finding))
