"""The stack has moved to `lanthorn.syntax.stack`."""

from lanthorn.syntax.stack import EMPTY, Stack, advance

__all__ = ["EMPTY", "Stack", "advance"]
