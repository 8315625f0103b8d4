"""Parts lines that arrive together, from a pipe or a paste, into entries."""

from collections.abc import Callable, Container, Iterator

from lanthorn.cli.repl.entries import Reader, after
from lanthorn.syntax.lexer import lex
from lanthorn.syntax.stack import EMPTY, Stack

# Gives the next line, or "" if there is none. Told not to be patient, it may give that if none is at hand.
NextLine = Callable[[bool], str]


def split_entries(next_line: NextLine, defined: Callable[[], Container[str]]) -> Iterator[str]:
    """As if typed, except that a program is not cut short where someone typing might have paused."""
    ahead: list[str] = []

    def line_at(index: int, patiently: bool) -> str:
        if index == len(ahead) and (line := next_line(patiently)):
            ahead.append(line)
        return ahead[index] if index < len(ahead) else ""

    while line_at(0, True):
        reader = Reader(defined())
        while (line := line_at(len(reader.lines), True)) and not reader.ends_with(line):
            pass
        count = len(reader.lines)
        if ahead[0].strip():
            count = max(count, _program_length(lambda index: line_at(index, False), reader.lines))
        entry = "".join(ahead[:count])
        del ahead[:count]
        yield entry


def _program_length(line_at: Callable[[int], str], typed: list[str]) -> int:
    """The lines that make one program, if it is all that is left or spans an empty line; else 0."""
    stack: Stack | None = EMPTY
    index = length = 0
    while stack and (line := line_at(index)):
        index += 1
        stack = after(stack, [token.kind for token in lex(line)])
        if line.strip() and after(stack, ["$END"]):
            length = index
            if index == len(typed) and not after(stack, ["LPAR"]):
                break  # Nothing could continue it, so there is no need to wait and see.
    is_all_that_is_left = after(stack, ["$END"]) is not None
    return length if is_all_that_is_left or not typed[-1].strip() else 0
