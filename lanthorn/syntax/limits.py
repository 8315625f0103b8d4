"""How large a program may be."""

import sys

MAX_CHARACTERS = 16_000_000
MAX_DEPTH = 4_000

# A rewrite may triple a tree's depth, and a walk takes a few frames a level.
_FRAMES_PER_LEVEL = 25


def allow_deep_recursion() -> None:
    """Let plain Python recursion walk any tree that the parser accepts."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), MAX_DEPTH * _FRAMES_PER_LEVEL))
