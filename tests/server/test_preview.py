import os
import stat
import sys
import time
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from tests.command import lanthorn
from tests.stdio_client import URI, Client, Refused, position, span
from tests.transform.desugar.groups import PARITY, ring

SHOW, MESSAGE = "window/showDocument", "window/showMessage"


def start(folder, capabilities=None):
    """A server whose temporary files go into a folder."""
    can_show = {"window": {"showDocument": {"support": True}}}
    client = Client(
        can_show if capabilities is None else capabilities, env=os.environ | {"TMPDIR": str(folder)}
    )
    client.answers[SHOW] = {"success": True}
    return client


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with start(tmp_path_factory.mktemp("a folder")) as client:
        yield client
        assert "Traceback" not in client.log()


def preview(client, *arguments):
    """What the server sent meanwhile, by method."""
    client.seen.clear()
    client.request("workspace/executeCommand", {"command": "lanthorn.preview", "arguments": arguments})
    return {message["method"]: message["params"] for message in client.seen if "params" in message}


def shown_file(client, *arguments):
    return Path(url2pathname(urlparse(preview(client, *arguments)[SHOW]["uri"]).path))


def desugared(text, strategy="passing"):
    return lanthorn("desugar", "--strategy", strategy, "--width", 80, "-", stdin=text).stdout.removesuffix(
        "\n"
    )


def test_the_code_action_shows_its_group_and_changes_nothing(client):
    client.open(f"if true then {PARITY} else 0")
    (action,) = client.actions((1, 5), only=["refactor.preview"])
    assert "edit" not in action
    assert shown_file(client, *action["arguments"]).read_text() == desugared(PARITY) + "\n"
    assert "workspace/applyEdit" not in [message.get("method") for message in client.seen]


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX permissions")
def test_the_file_is_private_and_read_only(client):
    client.open(PARITY)
    path = shown_file(client, URI)
    assert stat.S_IMODE(path.stat().st_mode) == 0o400
    assert stat.S_IMODE(path.parents[1].stat().st_mode) == 0o700


def test_a_second_preview_is_a_fresh_file_and_the_first_is_removed(client):
    client.open(PARITY)
    first = shown_file(client, URI)
    second = shown_file(client, URI, None, "fixpoint")
    assert second != first and not first.parent.exists()
    assert second.read_text() == desugared(PARITY, "fixpoint") + "\n"


def test_with_no_arguments_it_shows_the_place_last_asked_about(client):
    client.open("add(letrec f = fun() -> 1 in f(),\nletrec g = fun() -> 2 in g())")
    client.open("1", "file:///other.lanthorn")
    client.actions((0, 5))
    assert "f$0" in (text := shown_file(client).read_text()) and "g$0" not in text
    client.ask("hover", (1, 8))
    client.ask("inlayHint", range=span((0, 0), (2, 0)))
    assert "g$0" in (text := shown_file(client).read_text()) and "f$0" not in text


def test_each_document_has_a_file_of_its_own(client):
    uris = [
        "file:///one/b.lanthorn",
        "file:///two/b.lanthorn",
        "untitled:Untitled-1",
        "file:///%C3%A9%20%2F..",
    ]
    for uri in uris:
        client.open(PARITY, uri)
    paths = {shown_file(client, uri) for uri in uris}
    assert len(paths) == len(uris)
    assert len({path.resolve().parents[1] for path in paths}) == 1


def test_a_preview_gets_no_diagnostics(client):
    client.open(PARITY)
    path = shown_file(client, URI)
    item = {"uri": path.as_uri(), "languageId": "lanthorn", "version": 1, "text": path.read_text()}
    client.notify("textDocument/didOpen", {"textDocument": item})
    client.open("1")
    published = [
        message["params"] for message in client.seen if "diagnostics" in (message.get("params") or {})
    ]
    assert {params["uri"] for params in published} == {URI}


def test_a_client_that_fails_to_show_it_gets_a_message(client, monkeypatch):
    monkeypatch.setitem(client.answers, SHOW, {"success": False})
    client.open(PARITY)
    assert preview(client, URI)[MESSAGE]["message"] == desugared(PARITY)


@pytest.mark.parametrize(
    ("text", "reason"),
    [("letrec f = fun( in 1", "error on line 1"), (ring(200), "`fixpoint` fits")],
    ids=["broken", "too large"],
)
def test_it_says_why_there_is_none(client, text, reason):
    client.open(text)
    sent = preview(client, URI, position((0, 0)))
    assert SHOW not in sent and reason in sent[MESSAGE]["message"]


@pytest.mark.parametrize("arguments", [[1], ["file:///unopened"], [URI, "here"], [URI, None, ["best"]]])
def test_bad_arguments_are_refused(client, arguments):
    client.open(PARITY)
    with pytest.raises(Refused) as caught:
        preview(client, *arguments)
    assert caught.value.code == -32602


def test_a_plain_client_gets_a_message_and_the_path_of_a_long_text(tmp_path):
    with start(tmp_path, {}) as client:
        client.open(PARITY)
        assert preview(client, URI)[MESSAGE]["message"] == desugared(PARITY)
        assert not list(tmp_path.glob("lanthorn-preview-*"))

        client.open(ring(20))
        part, _, path = preview(client, URI)[MESSAGE]["message"].partition("The whole is in ")
        assert "f0$0" in part and len(part) < 2_000
        assert Path(path).read_text() == desugared(ring(20)) + "\n"
    assert not Path(path).exists(), "closing the server's input removes it"


@pytest.mark.parametrize("ending", ["exit", "terminated"])
def test_the_files_go_when_the_server_does(tmp_path, ending):
    with start(tmp_path) as client:
        client.open(PARITY)
        assert shown_file(client, URI).is_relative_to(tmp_path)
        if ending == "exit":
            client.request("shutdown")
            client.notify("exit")
        else:
            client.process.terminate()
        client.process.wait(60)
    # On Windows, `terminate` gives the server no time, and another process tidies up.
    deadline = time.monotonic() + (60 if sys.platform == "win32" else 0)
    while list(tmp_path.iterdir()) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not list(tmp_path.iterdir())
