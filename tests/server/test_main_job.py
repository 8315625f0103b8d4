"""Type, mend, hover, preview and apply, through pytest-lsp, which checks each answer against LSP."""

import sys

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from lanthorn.analysis.program import Program
from tests.oracle import outcome
from tests.server.editor import Editor
from tests.stdio_client import URI

DOCUMENT = types.TextDocumentIdentifier(URI)
PARITY = """\
letrec
  odd = fun(n) -> if eq(n, 0) then false else even(sub(n, 1))
  even = fun(n) -> if eq(n, 0) then true else odd(sub(n, 1))
in
  even(  6 )
"""


@pytest_lsp.fixture(
    config=ClientServerConfig(server_command=[sys.executable, "-m", "lanthorn_ls"]),
    params=["visual-studio-code", "neovim"],
)
async def client(request, lsp_client: LanguageClient):
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    await lsp_client.initialize_session(
        types.InitializeParams(capabilities=client_capabilities(request.param))
    )
    yield
    await lsp_client.shutdown_session()


async def published(client):
    return await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)


def span(line, start, end):
    return types.Range(types.Position(line, start), types.Position(line, end))


async def test_the_main_job(client):
    broken = PARITY.replace("odd = fun(n)", "odd = fun(n, odd)")
    client.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(URI, "lanthorn", 1, broken))
    )
    error, _ = (await published(client)).diagnostics
    assert (error.code, error.source, error.range) == ("shadowing", "lanthorn", span(1, 15, 18))
    assert error.related_information[0].location.range == span(1, 2, 5)

    mend = types.TextDocumentContentChangePartial(span(1, 13, 18), "")
    client.text_document_did_change(
        types.DidChangeTextDocumentParams(types.VersionedTextDocumentIdentifier(2, URI), [mend])
    )
    params = await published(client)
    assert (params.version, list(params.diagnostics)) == (2, [])

    hover = await client.text_document_hover_async(types.HoverParams(DOCUMENT, types.Position(0, 2)))
    assert "odd$0 = fun(n, odd$1, even$1)" in hover.contents.value

    context = types.CodeActionContext([])
    actions = await client.text_document_code_action_async(
        types.CodeActionParams(DOCUMENT, span(4, 3, 3), context)
    )
    by_title = {action.title: action for action in actions}
    # lsprotocol reads any action that has a command as a Command.
    assert "lanthorn.preview" in str(by_title["Preview desugaring"].command)
    action = by_title["Desugar letrec: pass each function its whole group (passing)"]
    assert (action if action.edit else await client.code_action_resolve_async(action)).edit

    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(DOCUMENT))
    assert [symbol.name for symbol in symbols] == ["odd", "even"]
    completions = await client.text_document_completion_async(
        types.CompletionParams(DOCUMENT, types.Position(4, 2))
    )
    assert "even" in [item.label for item in completions.items]


def test_desugaring_in_place_keeps_the_value_and_the_body(capable_client):
    text = Editor(capable_client, PARITY).after_action("Desugar letrec")
    assert "letrec" not in text
    assert not Program.of(text).errors
    assert outcome(text) == "true"
    assert text.endswith("\nin\n  even(  6 )\n")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (
            PARITY.replace("even(  6", "|even(  6"),
            ["even = fun(n) -> …", "bound by `letrec` on line 3", "even$0"],
        ),
        ("let\nf = fun(a, b) -> a in |f", ["f = fun(a, b) -> …", "A function, bound by `let` on line 2."]),
        ("let f = fun(a, b) -> |a in f", ["A parameter of `f(a, b)`, bound on line 1."]),
        ("let a_b_ = add(1,\n 2) in a_b_|", ["```lanthorn\na_b_ = add(1, 2)\n```", "A value"]),
        ("|sub(1, 2)", ["sub(a, b)", "Subtracts"]),
        ("|letrec f = fun(x) -> add(x, in", ["f$0"]),
    ],
)
def test_hover(edit, source, words):
    value = edit(source).ask("hover")["contents"]["value"]
    assert [word for word in words if word not in value] == []
