"""What the protocol, or plain courtesy, asks of a server."""

import subprocess
import sys

import pytest

from tests.server.editor import Editor
from tests.stdio_client import FULL, Client, Refused

PUSH = "workspace/didChangeConfiguration"


def sent(client, method):
    return [message["params"] for message in client.seen if message.get("method") == method]


def test_a_hint_is_the_second_line_of_its_message(edit):
    [error] = edit("let f = fun(x) -> x in f(1)(2)").diagnostics
    message, hint = error["message"].split("\n")
    assert "only a name can be called" in message and "let" in hint


@pytest.mark.parametrize("text", ["", "\n", " \r\n\t"])
def test_a_blank_file_has_no_error(edit, text):
    assert edit(text).diagnostics == []


def test_values_from_a_newer_protocol_are_ignored():
    newer = {
        "hover": {"contentFormat": ["html", "markdown"]},
        "documentSymbol": {"symbolKind": {"valueSet": [12, 27]}, "tagSupport": {"valueSet": [2]}},
        "publishDiagnostics": {"tagSupport": {"valueSet": [1, 3]}},
        "completion": {"insertTextMode": 3, "completionItemKind": {"valueSet": [99]}},
        "semanticTokens": {"requests": {}, "tokenTypes": [], "tokenModifiers": [], "formats": ["absolute"]},
    }
    workspace = {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"}}
    general = {"positionEncodings": ["utf-7", "utf-8"]}
    with Client({"textDocument": newer, "workspace": workspace, "general": general}) as client:
        assert client.capabilities["positionEncoding"] == "utf-8"
        editor = Editor(client, "|add")
        assert editor.ask("hover")["contents"]["kind"] == "markdown"
        assert editor.ask("completion", context={"triggerKind": 9})["items"]


def test_a_push_of_another_section_leaves_our_settings():
    with Client() as client:
        editor = Editor(client, "1")
        client.notify(PUSH, {"settings": {"lanthorn": {"codeLens": {"run": False}}}})
        client.notify(PUSH, {"settings": {"python": {"codeLens": {"run": True}}}})
        assert editor.ask("codeLens") == []
        client.notify(PUSH, {"settings": {"lanthorn": {}}})
        assert len(editor.ask("codeLens")) == 1
        assert not sent(client, "client/registerCapability")


def test_it_registers_for_settings_where_the_client_wants_that():
    with Client({"workspace": {"didChangeConfiguration": {"dynamicRegistration": True}}}) as client:
        client.open("1")
        [params] = sent(client, "client/registerCapability")
        assert [each["method"] for each in params["registrations"]] == [PUSH]


@pytest.mark.parametrize(
    ("encoding", "params", "labels"),
    [
        ("utf-16", "α, 𝑥", [[6, 7], [9, 11]]),
        ("utf-8", "α, β", ["α", "β"]),
        ("utf-8", "e, gg, g", ["(e", "gg", "g)"]),
        ("utf-32", "𝑥, r", ["𝑥", " r"]),
    ],
)
def test_a_parameter_is_marked_in_a_way_that_all_clients_read_alike(encoding, params, labels):
    with Client(FULL | {"general": {"positionEncodings": [encoding]}}) as client:
        client.open(f"let größe = fun({params}) -> 1 in\ngröße(")
        [signature] = client.ask("signatureHelp", (1, 99))["signatures"]
        assert [each["label"] for each in signature["parameters"]] == labels


def test_a_command_with_no_document_says_so():
    with Client() as client, pytest.raises(Refused, match="no document is open"):
        client.request("workspace/executeCommand", {"command": "lanthorn.run"})


def test_the_user_is_told_of_a_broken_install():
    script = (
        "import sys; sys.modules['lanthorn_ls.features.folding'] = None\n"
        "from lanthorn_ls.__main__ import main; main()"
    )
    with Client(command=[sys.executable, "-c", script]) as client:
        assert client.open("1") == []
        [told] = sent(client, "window/showMessage")
        assert told["type"] == 1 and "broken" in told["message"] and "folding" in told["message"]


@pytest.mark.parametrize("flags", [[], ["-P"]])
def test_python_files_in_the_users_folder_are_not_run(tmp_path, flags):
    for name in ["token", "random", "json", "argparse", "pygls"]:
        (tmp_path / f"{name}.py").write_text("raise SystemExit('ran')")
    with Client(command=[sys.executable, *flags, "-m", "lanthorn_ls"], cwd=tmp_path) as client:
        assert client.open("1") == []
    command = [sys.executable, *flags, "-m", "lanthorn", "check", "--format", "json", "-"]
    assert subprocess.check_output(command, input="1", text=True, cwd=tmp_path).strip() == "[]"
