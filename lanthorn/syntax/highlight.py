"""Lanthorn for Pygments. It follows our own lexer, so both agree on what a name is in any script."""

from collections.abc import Iterator
from itertools import chain, pairwise

from pygments.lexer import Lexer
from pygments.token import Error, Keyword, Name, Number, Operator, Punctuation, Whitespace, _TokenType

from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lexer import KEYWORDS, Token, lex

_BY_WORD = {
    **dict.fromkeys(KEYWORDS, Keyword),
    **{name: Name.Builtin if builtin.params else Keyword.Constant for name, builtin in BUILTINS.items()},
    **dict.fromkeys(["=", "->"], Operator),
    **dict.fromkeys("(),", Punctuation),
}


class LanthornLexer(Lexer):
    """Chris Pressey's Lanthorn language, with the `$` names of a desugaring."""

    name = "Lanthorn"
    aliases = ["lanthorn"]  # noqa: RUF012
    filenames = ["*.lanthorn"]  # noqa: RUF012
    mimetypes = ["text/x-lanthorn"]  # noqa: RUF012

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, _TokenType, str]]:
        end = 0
        for token, following in pairwise(chain(lex(text), [None])):
            assert token
            if token.start > end:
                yield end, Whitespace, text[end : token.start]
            yield token.start, _type_of(token, following), token.word
            end = token.end
        if end < len(text):
            yield end, Whitespace, text[end:]


def _type_of(token: Token, following: Token | None) -> _TokenType:
    if token.word in _BY_WORD:
        return _BY_WORD[token.word]
    if token.kind != "NAME":
        return Number.Integer if token.kind == "NUMBER" else Error
    after = following and following.word
    return Name.Function if after == "(" else Name.Variable if after == "=" else Name
