import os
import shutil
import sys
import time
from pathlib import Path

import pytest

from tests.command import ROOT
from tests.stdio_client import URI, Client, Refused, span

ABLE = {"window": {"workDoneProgress": True}, "workspace": {"inlayHint": {"refreshSupport": True}}}
FOREVER = "letrec spin = fun() -> spin() in spin()"
SQUARING = "letrec grow = fun(n) -> grow(mul(n, n)) in grow(3)"
HOARDING = "letrec keep = fun(f, n) -> if eq(n, 0) then f() else keep(fun() -> f(), 1) in keep(fun() -> 0, 1)"
FAILING = "let f = fun(g) -> g() in add(f(1), 2)"

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc, or needs Linux's limits")


@pytest.fixture(scope="module")
def shared_client():
    with Client(ABLE) as client:
        yield client
        assert "Traceback" not in client.log()


@pytest.fixture
def client(shared_client):
    configure(shared_client, {"run.timeoutSeconds": 100})
    shared_client.seen.clear()
    return shared_client


def configure(client, settings):
    client.notify("workspace/didChangeConfiguration", {"settings": {"lanthorn": settings}})
    client.ask("foldingRange")


def start(client, text):
    client.open(text)
    return client.start("workspace/executeCommand", {"command": "lanthorn.run", "arguments": [URI]})


def run(client, text):
    return client.finish(start(client, text))


def sent(client, method):
    return [message.get("params") for message in client.seen if message.get("method") == method]


def wait_for(client, method):
    return client.until(lambda message: message.get("method") == method).get("params")


def hints(client):
    found = client.ask("inlayHint", range=span((0, 0), (99, 0)))
    return [hint for hint in found if hint["label"].startswith("⇒")]


def live_hint(client):
    assert hints(client) == []
    wait_for(client, "workspace/inlayHint/refresh")
    (hint,) = hints(client)
    return hint


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def children(client):
    pid = client.process.pid
    return Path(f"/proc/{pid}/task/{pid}/children").read_text().split()


def status(pid):
    """The fields of /proc/PID/stat from the state on, or None once the process has ended."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except (FileNotFoundError, ProcessLookupError):
        return None
    return None if fields[0] == "Z" else fields


def test_a_run_answers_and_shows_the_value(client):
    assert run(client, "mul(111, 3)") == {"value": "333"}
    assert sent(client, "window/showMessage")[-1]["message"] == "a.lanthorn: 333"


def test_a_long_value_is_answered_whole_and_shown_short(client):
    assert run(client, f"add({'9' * 100_000}, 1)") == {"value": "1" + "0" * 100_000}
    assert sent(client, "window/showMessage")[-1]["message"].endswith("(100,001 digits)")


def test_a_run_time_error_is_a_warning_at_its_expression(client):
    assert run(client, FAILING) == {"error": "Line 1, column 19: Expected function: 1"}
    (warning,) = sent(client, "textDocument/publishDiagnostics")[-1]["diagnostics"]
    assert (warning["code"], warning["severity"], warning["range"]) == ("runtime", 2, span((0, 18), (0, 19)))
    assert warning["relatedInformation"][0]["message"] == "in this call of `f`"


def test_a_program_with_an_error_does_not_start(client):
    assert run(client, "add(1, nope)") == {"error": "Line 1, column 8: Not in scope: nope"}


def test_with_no_arguments_it_runs_the_document_last_asked_about(client):
    client.open("add(1, 2)")
    client.open("4", "file:///other.lanthorn")
    assert client.request("workspace/executeCommand", {"command": "lanthorn.run"}) == {"value": "4"}
    client.ask("hover", (0, 0))
    assert client.request("workspace/executeCommand", {"command": "lanthorn.run"}) == {"value": "3"}


@pytest.mark.parametrize("arguments", [[1], ["file:///closed"], [URI, URI]])
def test_bad_arguments_are_refused(client, arguments):
    with pytest.raises(Refused, match=r"lanthorn\.run"):
        client.request("workspace/executeCommand", {"command": "lanthorn.run", "arguments": arguments})


def test_the_time_is_limited(client):
    configure(client, {"run.timeoutSeconds": 0.2})
    assert "did not finish in 0.2 seconds" in run(client, FOREVER)["error"]


@on_linux
def test_the_memory_is_limited(client):
    configure(client, {"run.memoryMegabytes": 60})
    assert "memory" in run(client, HOARDING)["error"]


def test_progress_is_shown_and_cancels_while_the_server_answers(client):
    request = start(client, FOREVER)
    progress = wait_for(client, "$/progress")
    assert progress["value"] == {"kind": "begin", "title": "Running a.lanthorn", "cancellable": True}
    assert client.ask("hover", (0, 8))
    client.notify("window/workDoneProgress/cancel", {"token": progress["token"]})
    assert client.finish(request) == {"error": "The run was cancelled."}
    assert sent(client, "$/progress")[-1]["value"] == {"kind": "end"}


@on_linux
def test_cancelling_the_request_ends_the_child(client):
    request = start(client, SQUARING)
    eventually(lambda: children(client))
    client.notify("$/cancelRequest", {"id": request})
    with pytest.raises(Refused, match="cancelled"):
        client.finish(request)
    eventually(lambda: not children(client))


def test_a_second_run_replaces_the_first(client):
    first = start(client, FOREVER)
    assert run(client, "7") == {"value": "7"}
    assert {"jsonrpc": "2.0", "id": first, "result": {"error": "The run was cancelled."}} in client.seen


@on_linux
@pytest.mark.parametrize("end", [Client.close, lambda client: client.process.kill()], ids=["close", "kill"])
def test_no_child_outlives_the_server(end):
    with Client(ABLE) as client:
        start(client, SQUARING)
        (child,) = eventually(lambda: children(client))
        eventually(lambda: int(status(child)[11]) > 0.3 * os.sysconf("SC_CLK_TCK"))
        end(client)
        eventually(lambda: not status(child))
        assert client.log() == ""


def test_the_child_finds_packages_that_are_not_installed_and_ignores_the_working_folder(tmp_path):
    bundle, work = tmp_path / "a bundle", tmp_path / "work"
    for package in ("lanthorn", "lanthorn_ls"):
        shutil.copytree(ROOT / package, bundle / package, copy_function=shutil.copyfile)
    with open(bundle / "lanthorn/runtime/values.py", "a") as file:
        file.write("show = lambda value: 'from the bundle'\n")
    work.mkdir()
    for name in ("json", "lanthorn", "ctypes"):
        (work / f"{name}.py").write_text("raise SystemExit(3)")
    command = [sys.executable, "-P", "-m", "lanthorn_ls"]
    with Client(command=command, cwd=work, env={**os.environ, "PYTHONPATH": str(bundle)}) as client:
        assert run(client, "1") == {"value": "from the bundle"}


# As a venv's python.exe does, this starts another process, which outlives it and holds its pipes.
LAUNCHER = """
import subprocess, sys
stray = "import os, sys; os.mkdir(sys.argv[1]); sys.stdin.buffer.read(); os.rmdir(sys.argv[1])"
subprocess.run([sys.executable, "-c", stray, sys.argv[1]], stdin=0, stdout=1)
"""


def test_cancelling_does_not_wait_for_a_process_that_the_child_leaves_and_ends_it(tmp_path):
    stray_lives = tmp_path / "stray"
    script = (
        "from lanthorn_ls.hosts.process import runs, stdio\n"
        f"runs._COMMAND = {[sys.executable, '-c', LAUNCHER, str(stray_lives)]!r}\n"
        "stdio.serve()"
    )
    with Client(ABLE, command=[sys.executable, "-c", script]) as client:
        client.open("1")
        configure(client, {"run.timeoutSeconds": 100})
        request = start(client, FOREVER)
        progress = wait_for(client, "$/progress")
        eventually(stray_lives.exists)
        client.notify("window/workDoneProgress/cancel", {"token": progress["token"]})
        assert client.finish(request) == {"error": "The run was cancelled."}
        eventually(lambda: not stray_lives.exists())


def test_the_value_stands_at_the_end_and_follows_typing(client):
    client.open("mul(6,\n 7)\n\n")
    hint = live_hint(client)
    assert (hint["label"], hint["position"]) == ("⇒ 42", {"line": 1, "character": 3})
    assert client.ask("inlayHint", range=span((0, 0), (0, 5))) == []
    client.change((0, 5), (0, 5), "0")
    assert live_hint(client)["label"] == "⇒ 420"
    assert len(sent(client, "textDocument/publishDiagnostics")) == 2


def test_a_live_error_is_marked_until_the_setting_is_turned_off(client):
    assert client.open(FAILING) == []
    assert live_hint(client)["label"] == "⇒ error: Expected function: 1"
    assert sent(client, "textDocument/publishDiagnostics")[-1]["diagnostics"][0]["code"] == "runtime"
    configure(client, {"inlayHints.value": False})
    assert sent(client, "textDocument/publishDiagnostics")[-1]["diagnostics"] == []
    assert hints(client) == []


def test_an_edit_drops_the_evaluation_of_the_old_text(client):
    client.open(FAILING)
    hints(client)
    client.change((0, 0), (9, 0), "5")
    client.seen.clear()
    assert live_hint(client)["label"] == "⇒ 5"
    assert sent(client, "textDocument/publishDiagnostics") == []


@on_linux
def test_live_evaluation_waits_to_be_asked_gives_way_and_gives_up(client):
    client.open(FOREVER)
    time.sleep(0.5)
    assert not children(client)
    hints(client)
    (child,) = eventually(lambda: children(client))
    eventually(lambda: int(status(child)[16]) >= 10)
    assert live_hint(client)["label"] == "⇒ no value in 2 seconds"


def test_a_client_that_cannot_be_told_to_refresh_gets_the_value_too():
    with Client() as client:
        client.open("mul(6, 7)")
        assert eventually(lambda: hints(client))[0]["label"] == "⇒ 42"
        assert sent(client, "workspace/inlayHint/refresh") == []
