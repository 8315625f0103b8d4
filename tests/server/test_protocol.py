"""What clients do to a server: other encodings, odd documents, bad messages, abrupt ends."""

import json
import subprocess
import sys

import pytest

from lanthorn.version import __version__
from tests.server.editor import Editor
from tests.stdio_client import FULL, URI, Client, Refused, position, span

AT_A_POSITION = [
    "hover",
    "definition",
    "completion",
    "signatureHelp",
    "documentHighlight",
    "prepareCallHierarchy",
]


@pytest.mark.parametrize(("encoding", "unit"), [("utf-8", 4), ("utf-16", 2), ("utf-32", 1)])
def test_positions_after_astral_characters(encoding, unit):
    with Client({"general": {"positionEncodings": [encoding]}}) as client:
        assert client.capabilities["positionEncoding"] == encoding
        [error] = client.open("let 𝑥 = 1 in\r\nadd(𝑥, 𝑥𝑦)")
        assert error["range"] == span((1, 6 + unit), (1, 6 + 3 * unit))
        assert client.change((1, 6 + 2 * unit), (1, 6 + 3 * unit), "") == []
        assert client.ask("definition", (1, 6 + unit))["range"] == span((0, 4), (0, 4 + unit))


def test_only_real_line_breaks_end_a_line(capable_client):
    capable_client.open("let a = 1\x0c\x85\u2028in\radd(a,\r\nb)")
    assert capable_client.change((2, 0), (2, 1), "a") == []


def test_an_edit_past_the_end_is_clamped(capable_client):
    capable_client.open("add(1,\r\n2")
    assert capable_client.change((1, 50), (70, 3), ")") == []
    assert capable_client.change((0, 5), (0, 99), ", ") == []


@pytest.mark.parametrize("uri", ["untitled:Untitled-1", "file:///a%20b/%C3%A9%3A.lanthorn", "file:///C%3a/x"])
def test_uris_are_echoed_and_closing_clears(capable_client, uri):
    [error] = capable_client.open("fun(a, a) -> a", uri)
    assert error["relatedInformation"][0]["location"]["uri"] == uri
    capable_client.notify("textDocument/didClose", {"textDocument": {"uri": uri}})
    assert capable_client.until(lambda message: "method" in message)["params"] == {
        "uri": uri,
        "diagnostics": [],
    }


def test_edits_keep_the_line_endings(edit):
    text = edit("|letrec\r\n  f = fun(x) -> f(x)\r\nin\r\n  f\r\n").after_action("Desugar letrec")
    assert "letrec" not in text
    assert text.count("\n") == text.count("\r\n") > 4


def test_a_burst_of_edits_is_published_once(capable_client):
    capable_client.open("add(1, 2)")
    capable_client.seen.clear()
    capable_client.send(*[capable_client.change_message((0, 4), (0, 4), "1") for _ in range(15)])
    assert capable_client.diagnostics() == []
    assert len(capable_client.seen) <= 2


def test_a_client_with_no_capabilities_gets_plain_answers():
    with Client({}) as client:
        editor = Editor(client, "letrec f = fun(x) -> f(x) in |f")
        assert editor.ask("hover")["contents"]["kind"] == "plaintext"
        assert "```" not in editor.ask("hover")["contents"]["value"]
        assert not any("insertTextFormat" in item for item in editor.ask("completion")["items"])
        assert list(editor.ask("rename", newName="g")) == ["changes"]
        assert "location" in editor.ask("documentSymbol")[0]
        actions = client.actions(editor.cursor)
        assert all("command" in action or list(action["edit"]) == ["changes"] for action in actions)
        assert len(actions) > 1
        assert not [message for message in client.seen if "method" in message and "id" in message]


@pytest.mark.parametrize("feature", AT_A_POSITION)
def test_unknown_documents_and_far_positions_get_an_answer(capable_client, feature):
    capable_client.open("1 ")
    assert capable_client.ask(feature, (0, 0), uri="file:///never/opened") is None
    assert capable_client.ask(feature, (500, 500)) == capable_client.ask(feature, (0, 2))


@pytest.mark.parametrize(
    ("method", "params", "code"),
    [
        ("textDocument/hover", None, -32602),
        ("textDocument/hover", {"textDocument": {"uri": URI}, "position": position((-1, 0))}, -32602),
        ("textDocument/rename", [1, 2], -32602),
        ("codeAction/resolve", {"title": "x", "data": "rubbish"}, -32602),
        ("workspace/executeCommand", {"command": "nope"}, -32602),
        ("workspace/executeCommand", {"command": "lanthorn.run", "arguments": [7]}, -32602),
        ("lanthorn/expand", {}, -32602),
        ("no/such", {}, -32601),
    ],
)
def test_a_bad_request_gets_an_error(capable_client, method, params, code):
    with pytest.raises(Refused) as refusal:
        capable_client.request(method, params)
    assert refusal.value.code == code


def test_rubbish_does_not_stop_the_server(capable_client):
    rubbish = [b"{", b"\xff\xfe\xfd", b"[]", b"7", b'{"id": []}', b'{"id": 9999}', b"[" * 200_000]
    capable_client.send_bytes(
        *rubbish, json.dumps({"method": "textDocument/didChange", "params": 1}).encode()
    )
    assert capable_client.open("\ud800")[0]["code"] == "syntax"


def test_a_fault_in_one_feature_is_logged_and_spares_the_others():
    script = (
        "import lanthorn.analysis.describe as describe; describe.signature = None\n"
        "from lanthorn_ls.__main__ import main; main()"
    )
    with Client(command=[sys.executable, "-c", script]) as client:
        editor = Editor(client, "let a = 1 in |a")
        with pytest.raises(Refused, match="A fault in lanthorn-ls"):
            editor.ask("hover")
        assert editor.ask("definition")
        assert "TypeError" in client.log()


@pytest.mark.parametrize(("shuts_down", "status"), [(True, 0), (False, 1)])
def test_exit_status(shuts_down, status):
    with Client(initialize=False) as client:
        with pytest.raises(Refused, match="initialize"):
            client.ask("hover", (0, 0))
        client.request("initialize", {"capabilities": {}, "processId": None, "rootUri": None})
        if shuts_down:
            assert client.request("shutdown") is None
            with pytest.raises(Refused, match="shut down"):
                client.ask("hover", (0, 0))
        client.notify("exit")
        assert client.process.wait(60) == status
        assert "Traceback" not in client.log()


def test_ends_when_its_input_closes():
    with Client(command=[sys.executable, "-m", "lanthorn_ls", "--stdio"]) as client:
        assert client.close() == 1
        assert client.log() == ""


def test_version():
    assert __version__ in subprocess.check_output(
        [sys.executable, "-m", "lanthorn_ls", "--version"], text=True
    )


def test_capabilities_that_cannot_be_read_are_ignored_and_the_rest_kept():
    odd = {
        "window": {"showDocument": {}},
        "general": {"positionEncodings": ["utf-8"], "markdown": 7},
        "workspace": [],
        "textDocument": FULL["textDocument"]
        | {
            "semanticTokens": {"dynamicRegistration": False},
            "codeAction": FULL["textDocument"]["codeAction"] | {"resolveSupport": True},
        },
    }
    with Client(odd) as client:
        assert client.capabilities["positionEncoding"] == "utf-8"
        client.open("let x = 1 in x")
        assert client.ask("hover", (0, 4))["contents"]["kind"] == "markdown"
        assert any("edit" in action for action in client.actions((0, 4)))


def test_a_refusal_of_parameters_names_the_field(capable_client):
    with pytest.raises(Refused, match=r"missing at params\.position\.character"):
        capable_client.ask("hover", position={"line": 0})
