"""How large a program may be."""

import sys

# In a browser, too deep a program kills the interpreter, and nothing can interrupt slow work.
_IN_BROWSER = sys.platform == "emscripten"

# Spaces aside: the text of a deep tree is nearly all indentation.
MAX_CHARACTERS = 2_000_000 if _IN_BROWSER else 16_000_000
MAX_LENGTH = 4 * MAX_CHARACTERS
MAX_DEPTH = 400 if _IN_BROWSER else 4_000


def is_too_long(text: str) -> bool:
    return len(text) > MAX_LENGTH or (
        len(text) > MAX_CHARACTERS and len(text) - text.count(" ") > MAX_CHARACTERS
    )
