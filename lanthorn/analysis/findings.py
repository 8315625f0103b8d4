"""What the checker finds, before it is put into words."""

from typing import NamedTuple

from lanthorn.syntax.tree import Let

# What is known of a value: one of the words below, or for a `fun` its number of parameters.
Shape = str | int
UNKNOWN, NUMBER, BOOLEAN, ARITHMETIC, EQUALITY = "unknown", "number", "boolean", "arithmetic", "equality"


class Problem(NamedTuple):
    code: str
    width: int
    name: str
    wanted: Shape = UNKNOWN
    found: Shape = UNKNOWN


class Unused(NamedTuple):
    let: Let
    names: frozenset[str]


# Offsets are relative, and a reused list is nested as it is, so that reuse costs nothing for each finding.
Findings = list[tuple[int, "Problem | Unused | Findings"]]
