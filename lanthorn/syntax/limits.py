"""How large a program may be."""

import sys

MAX_CHARACTERS = 16_000_000  # Spaces aside: the text of a deep tree is nearly all indentation.
MAX_LENGTH = 64_000_000
MAX_DEPTH = 4_000

# A rewrite may triple a tree's depth, and a walk takes a few frames a level.
_FRAMES_PER_LEVEL = 25


def is_too_long(text: str) -> bool:
    return len(text) > MAX_LENGTH or (
        len(text) > MAX_CHARACTERS and len(text) - text.count(" ") > MAX_CHARACTERS
    )


def allow_deep_recursion() -> None:
    """Let plain Python recursion walk any tree that the parser accepts."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), MAX_DEPTH * _FRAMES_PER_LEVEL))
