"""The names in scope, where an expression can stand, and the keywords and snippets that fit.

A function comes with its parentheses where a call fits, in clients that can put the cursor between them.
"""

from collections.abc import Mapping
from itertools import islice
from typing import NotRequired, TypedDict

from lsprotocol import types
from lsprotocol.types import CompletionItemKind as Kind

from lanthorn.analysis.call_or_value import CallOrValue
from lanthorn.analysis.cursor import expression_site, word_start
from lanthorn.analysis.describe import function_head
from lanthorn.analysis.lookup import in_scope
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.expected import expected_kinds
from lanthorn.syntax.lexer import KEYWORDS
from lanthorn.syntax.table import SPELLINGS
from lanthorn.syntax.tree import Binder, Binding, Fun
from lanthorn_ls.documents import Document
from lanthorn_ls.follow_up import client_has_command
from lanthorn_ls.server import Server

# With more in scope, only those that match what is typed are sent, and the client asks again.
_MOST_NAMES = 1_000

# No `(` is typed, so nothing else would open signature help. The command is VS Code's and Monaco's own.
_SHOW_PARAMETERS = {"title": "Show the parameters", "command": "editor.action.triggerParameterHints"}

# Each has the token that must fit, a label, the word to match, and its text.
_SNIPPETS = (
    ("LET", "let … in", "let", "let\n\t${1:name} = ${2:value}\nin\n\t$0"),
    ("LETREC", "letrec … in", "letrec", "letrec\n\t${1:name} = fun(${2:x}) -> ${3:body}\nin\n\t$0"),
    ("IF", "if … then … else", "if", "if ${1:test} then ${2:this} else ${3:that}"),
    ("FUN", "fun(…) ->", "fun", "fun(${1:x}) -> $0"),
    ("REUSED", "name = fun(…) ->", "fun", "${1:name} = fun(${2:x}) -> $0"),
)


# Not lsprotocol's classes, a thousand of which cost several times as much: see benchmarks/answers.py.
class _Item(TypedDict):
    label: str
    kind: Kind
    detail: NotRequired[str]
    documentation: NotRequired[str]
    filterText: NotRequired[str]
    insertText: NotRequired[str]
    insertTextFormat: NotRequired[types.InsertTextFormat]
    command: NotRequired[dict[str, str]]


class _List(TypedDict):
    isIncomplete: bool
    items: list[_Item]


def register(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions())
    def completion(document: Document, params: types.CompletionParams) -> _List:
        offset = document.positions.offset(params.position)
        start = word_start(document.text, offset)
        typed = document.text[start:offset]
        fitting = set() if typed[:1].isdigit() else expected_kinds(document.program.parsed, start)

        takes_snippets = server.capability("text_document.completion.completion_item.snippet_support")
        items: list[_Item] = []
        too_many = False
        if "HOLE" in fitting:
            entries = list(in_scope(expression_site(document.program, start)))
            if too_many := len(entries) > _MOST_NAMES:
                entries = list(
                    islice((entry for entry in entries if entry.name.startswith(typed)), _MOST_NAMES)
                )
            named = {entry.name: entry for entry in reversed(entries) if entry.name and "$" not in entry.name}
            items += [_name_item(entry) for entry in reversed(named.values())]
            items += [_builtin_item(name) for name in BUILTINS if name not in named]
            if takes_snippets:
                guess = CallOrValue(document.program, start, offset)
                _add_parentheses(items, named, guess, client_has_command(server, _SHOW_PARAMETERS["command"]))
        items += [
            _Item(label=word, kind=Kind.Keyword) for word in sorted(KEYWORDS) if SPELLINGS[word] in fitting
        ]
        if takes_snippets:
            items += [_snippet_item(*snippet) for token, *snippet in _SNIPPETS if token in fitting]
        return _List(isIncomplete=too_many, items=items)


def _name_item(entry: Binder | Binding) -> _Item:
    if isinstance(entry, Binder):
        return {"label": entry.name, "kind": Kind.Variable, "detail": "parameter"}
    if isinstance(entry.value, Fun):
        return {"label": entry.name, "kind": Kind.Function, "detail": function_head(entry.value)}
    return {"label": entry.name, "kind": Kind.Variable}


def _builtin_item(name: str) -> _Item:
    params, description = BUILTINS[name].params, BUILTINS[name].description
    kind = Kind.Constant if params is None else Kind.Function
    return _Item(label=name, kind=kind, detail="built in", documentation=description)


def _add_parentheses(
    items: list[_Item], named: Mapping[str, Binder | Binding], guess: CallOrValue, shows_parameters: bool
) -> None:
    for item in items:
        if item["kind"] is Kind.Function:
            name, entry = item["label"], named.get(item["label"])
            fun = entry.value if isinstance(entry, Binding) and isinstance(entry.value, Fun) else None
            count = len(fun.params if fun else BUILTINS[name].params or ())
            if guess.is_call(name, count, fun):
                item["insertText"] = f"{name}($1)" if count else f"{name}()"
                item["insertTextFormat"] = types.InsertTextFormat.Snippet
                if count and shows_parameters:
                    item["command"] = _SHOW_PARAMETERS


def _snippet_item(label: str, word: str, text: str) -> _Item:
    snippet = types.InsertTextFormat.Snippet
    return _Item(label=label, kind=Kind.Snippet, filterText=word, insertText=text, insertTextFormat=snippet)
