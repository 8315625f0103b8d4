"""Formats some lines of a text, so that they fit in with the lines around them, which stay as they are."""

from lanthorn.diagnostic import Edit, Span
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.format_source import formatted, formatting_edits, word_of
from lanthorn.printing.indenting.margins import margins
from lanthorn.syntax.lexer import Token, lex
from lanthorn.syntax.lines import LINE_BREAK, Lines
from lanthorn.syntax.parsed import Parsed


def range_edits(parsed: Parsed, span: Span, style: Style) -> list[Edit]:
    """For each line that the span touches. Where the text has a syntax error, they are only indented."""
    text, lines = parsed.text, Lines(parsed.text)
    # A selection of whole lines ends at the start of the next.
    first, last = lines.line_of(span.start), lines.line_of(max(span.start, span.end - 1))
    start, end = lines.starts[first], lines.end_of(last)
    tokens = list(lex(text, 0, end))
    if not tokens or tokens[-1].start < start:
        return []
    if parsed.errors:
        return _indenting_edits(lines, tokens, range(first, last + 1), style)
    if start <= parsed.start and parsed.start + parsed.root.width <= end:
        return formatting_edits(parsed, style)

    edits = []
    # The formatted lines that later ones are indented from: each one's margin there, and its margin here.
    enclosing = [("", "")]
    previous_end = int(text.startswith("\ufeff"))
    for token, gap in zip(tokens, _gaps(formatted(parsed, style), tokens), strict=True):
        opens_line = token is tokens[0] or LINE_BREAK.search(gap)
        ideal = LINE_BREAK.split(gap)[-1]
        while opens_line and len(enclosing[-1][0]) > len(ideal):
            enclosing.pop()
        if token.start < start:
            if opens_line:
                enclosing.append((ideal, _margin_reaching(lines, token.start, style)))
        else:
            margin = enclosing[-1][1] + ideal[len(enclosing[-1][0]) :]
            if opens_line:
                enclosing.append((ideal, margin))
                gap = gap.removesuffix(ideal) + margin
            if previous_end < start:
                # The line above is not ours to change, even if the formatter would join this one to it.
                line = lines.line_of(token.start)
                gap = margin if opens_line else margins(lines, tokens, [line], style, -1)[line]
                previous_end = lines.starts[line]
            if text[previous_end : token.start] != gap:
                edits.append(Edit(previous_end, token.start, gap))
        previous_end = token.end
    return edits


def _gaps(text: str, tokens: list[Token]) -> list[str]:
    """The white space before each of the tokens, in a formatted text that starts with them."""
    gaps = []
    position = 0
    for token in tokens:
        word = word_of(token)
        start = text.index(word, position)
        gaps.append(text[position:start])
        position = start + len(word)
    return gaps


def _margin_reaching(lines: Lines, offset: int, style: Style) -> str:
    """The indentation that puts a line under a token, as a further binding goes under `a` in `let a = 1`."""
    line = lines.line_of(offset)
    margin = lines.margin_of(line)
    inset = offset - lines.starts[line] - len(margin) - (not line and lines.text.startswith("\ufeff"))
    return margin + ("\t" if inset and style.indent == "\t" else " " * inset)


def _indenting_edits(lines: Lines, tokens: list[Token], wanted: range, style: Style) -> list[Edit]:
    filled = [line for line in wanted if lines.text[lines.starts[line] : lines.end_of(line)].strip()]
    return [
        Edit(lines.starts[line], lines.starts[line] + len(lines.margin_of(line)), margin)
        for line, margin in margins(lines, tokens, filled, style, -1).items()
        if margin != lines.margin_of(line)
    ]
