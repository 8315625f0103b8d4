"""What one types at the prompt: an expression, bindings, or a `:command`, on one line or several."""

import re
from collections.abc import Container
from typing import NamedTuple

from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_function
from lanthorn.syntax.lexer import Token, lex
from lanthorn.syntax.parser import parse_tokens
from lanthorn.syntax.stack import EMPTY, Stack, advance
from lanthorn.syntax.tree import Let
from lanthorn.transform.desugar.strategies import STRATEGIES

TAKE_A_STRATEGY = (":desugar", ":trace")
_TAKE_AN_EXPRESSION = (*TAKE_A_STRATEGY, ":lift")
_COMMAND = re.compile(r"\s*(:\S*)\s*")
_STRATEGY = re.compile(rf"({'|'.join(STRATEGIES)})(?:\s+|$)")
_NO_BODY = (("IN", "in"), ("NUMBER", "0"))


class Command(NamedTuple):
    name: str  # Empty for plain code.
    strategy: str
    argument: str


class Entry(NamedTuple):
    name: str
    program: Program
    has_body: bool = True


def split_command(text: str) -> Command:
    command = _COMMAND.match(text)
    if not command:
        return Command("", "", text)
    strategy = _STRATEGY.match(text, command.end()) if command[1] in TAKE_A_STRATEGY else None
    return Command(command[1], strategy[1] if strategy else "", text[(strategy or command).end() :])


def parse_entry(name: str, text: str) -> Entry:
    """Bindings become a `let` with a dummy body, or a `letrec` if they are all functions."""
    tokens = _code_tokens(text)
    is_bare = _is_bare(tokens)

    def program(keyword: str) -> Program:
        opener = [Token(keyword.upper(), keyword, 0, 0)] if is_bare else []
        closers = [] if has_body else [Token(kind, word, len(text), len(text)) for kind, word in _NO_BODY]
        return Program(parse_tokens(text, [*opener, *tokens, *closers]))

    has_body = not _lacks_only_body(after(EMPTY, ["LET"] * is_bare + [token.kind for token in tokens]))
    parsed = program("let")
    if is_bare and isinstance(parsed.root, Let) and all(map(is_function, parsed.root.bindings)):
        parsed = program("letrec")
    return Entry(name, parsed, has_body)


class Reader:
    """Takes an entry a line at a time, and knows when it has ended."""

    def __init__(self, defined: Container[str]) -> None:
        self.lines: list[str] = []
        self._defined = defined
        self._stack: Stack | None = EMPTY
        self._is_bare = False

    def ends_with(self, line: str) -> bool:
        """An empty line ends any entry, and so does a mistake that no further line could mend."""
        self.lines.append(line)
        if not line.strip():
            return True
        if len(self.lines) > 1:
            self._stack = after(self._stack, [token.kind for token in lex(line)])
            return self._is_settled() or (self._is_bare and _lacks_only_body(self._stack))
        command, _, code = split_command(line)
        if command and (command not in _TAKE_AN_EXPRESSION or not code):
            return True
        tokens = _code_tokens(code)
        self._is_bare = _is_bare(tokens)
        self._stack = after(EMPTY, ["LET"] * self._is_bare + [token.kind for token in tokens])
        return self._is_settled() or (not command and self._is_whole_definition(line, tokens))

    def _is_settled(self) -> bool:
        return not self._stack or advance(self._stack, "$END") is not None

    def _is_whole_definition(self, line: str, tokens: list[Token]) -> bool:
        """A `letrec` that uses a name it lacks is waiting for the rest of its group."""
        if len(tokens) < 2 or not _lacks_only_body(self._stack):
            return False
        unbound = parse_entry("", line).program.resolution.unbound if tokens[0].kind == "LETREC" else []
        return all([use.name in self._defined for use in unbound])


def is_one_entry(text: str) -> bool:
    tokens = _code_tokens(split_command(text).argument)
    stack = after(EMPTY, ["LET"] * _is_bare(tokens) + [token.kind for token in tokens])
    return _lacks_only_body(stack) or after(stack, ["$END"]) is not None


def _code_tokens(text: str) -> list[Token]:
    """An opening `in` is what is left of a `let` whose bindings were taken as an entry of their own."""
    tokens = list(lex(text))
    return tokens[1:] if tokens and tokens[0].kind == "IN" else tokens


def _is_bare(tokens: list[Token]) -> bool:
    return [token.kind for token in tokens[:2]] == ["NAME", "EQUALS"]


def after(stack: Stack | None, kinds: list[str]) -> Stack | None:
    for kind in kinds:
        stack = stack and advance(stack, kind)
    return stack


def _lacks_only_body(stack: Stack | None) -> bool:
    return after(stack, [*[kind for kind, _ in _NO_BODY], "$END"]) is not None
