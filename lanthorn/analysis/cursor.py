"""What the user is in the middle of typing."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import chain

from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.syntax.lexer import continues_name
from lanthorn.syntax.tree import Call


def word_start(text: str, offset: int) -> int:
    while offset and continues_name(text[offset - 1]):
        offset -= 1
    return offset


def word_at(text: str, offset: int) -> str:
    end = offset
    while end < len(text) and continues_name(text[end]):
        end += 1
    return text[word_start(text, offset) : end]


def _end_of_last_token(text: str, offset: int) -> int:
    """Recovery puts what is missing here, however much white space lies between it and the cursor."""
    while offset and text[offset - 1].isspace():
        offset -= 1
    return offset


def expression_site(program: Program, offset: int) -> Site:
    """A site that has the scope of an expression typed at an offset."""
    anchor = _end_of_last_token(program.text, offset)
    site = program.site.at(anchor)
    if site.start >= anchor or not site.node.offsets:
        return site
    index = min(bisect_left(site.node.offsets, anchor - site.start), len(site.node.offsets) - 1)
    return site.child(index)


def open_calls(program: Program, offset: int) -> Iterator[tuple[Site, int]]:
    """For each call whose parentheses hold an offset, innermost first: its callee, and which argument."""
    text = program.text
    anchor = _end_of_last_token(text, offset)
    innermost = program.site.at(anchor)
    for _, site in chain([(innermost, innermost)], innermost.inside(Call)):
        if not isinstance(site.node, Call) or not site.node.callee.name:
            continue
        callee, *args = site.children()
        lacks_closing = args[-1].end == site.end if args else text[site.end - 1] != ")"
        if callee.end < anchor < site.end + lacks_closing:
            ends = [arg.start for arg in args[1:]] + [site.end]
            gaps = [
                text[arg.end : min(following, anchor)] for arg, following in zip(args, ends, strict=False)
            ]
            yield callee, sum("," in gap for gap in gaps)
