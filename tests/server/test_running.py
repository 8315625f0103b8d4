import os
import shutil
import sys
import time
from pathlib import Path

import pytest

from tests.command import ROOT
from tests.stdio_client import URI, Client, Refused, span

ABLE = {"window": {"workDoneProgress": True}, "workspace": {"inlayHint": {"refreshSupport": True}}}
REFRESH = "workspace/inlayHint/refresh"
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
    while True:
        client.seen[:] = [message for message in client.seen if message.get("method") != REFRESH]
        if found := hints(client):
            (hint,) = found
            return hint
        if not sent(client, REFRESH):
            wait_for(client, REFRESH)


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


def ticks(pid):
    """Its time on the processor."""
    return sum(map(int, (status(pid) or [0] * 13)[11:13]))


def is_at_rest(client):
    before = {pid: ticks(pid) for pid in children(client)}
    time.sleep(0.2)
    return all(ticks(pid) == before.get(pid) and (status(pid) or "S")[0] == "S" for pid in children(client))


def busy_child(client):
    before = {pid: ticks(pid) for pid in children(client)}
    most = 0.3 * os.sysconf("SC_CLK_TCK")
    return eventually(lambda: [pid for pid in children(client) if ticks(pid) > before.get(pid, 0) + most])[0]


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


def test_no_run_sees_the_names_or_the_limits_of_an_earlier_one(client):
    deep = "letrec down = fun(n) -> if eq(n, 0) then 0 else add(1, down(sub(n, 1))) in down(600000)"
    configure(client, {"run.memoryMegabytes": 32})
    assert run(client, "let secret = 1 in secret") == {"value": "1"}
    client.notify("$/cancelRequest", {"id": start(client, FOREVER)})
    configure(client, {"run.memoryMegabytes": 1024})
    assert "Not in scope: secret" in run(client, "secret")["error"]
    assert run(client, deep) == {"value": "600000"}


def test_progress_is_shown_and_cancels_while_the_server_answers(client):
    request = start(client, FOREVER)
    progress = wait_for(client, "$/progress")
    assert progress["value"] == {"kind": "begin", "title": "Running a.lanthorn", "cancellable": True}
    assert client.ask("hover", (0, 8))
    client.notify("window/workDoneProgress/cancel", {"token": progress["token"]})
    assert client.finish(request) == {"error": "The run was cancelled."}
    assert sent(client, "$/progress")[-1]["value"] == {"kind": "end"}


@on_linux
@pytest.mark.parametrize("text", [FOREVER, SQUARING], ids=["loop", "squaring"])
def test_cancelling_the_request_ends_the_work(client, text):
    request = start(client, text)
    busy_child(client)
    client.notify("$/cancelRequest", {"id": request})
    with pytest.raises(Refused, match="cancelled"):
        client.finish(request)
    eventually(lambda: is_at_rest(client))
    assert run(client, "7") == {"value": "7"}


def test_an_edit_cancels_a_run(client):
    request = start(client, FOREVER)
    client.change((0, 0), (0, 0), " ")
    assert client.finish(request) == {"error": "The run was cancelled, as the program was edited."}


def test_a_caller_that_shows_the_answer_itself_gets_no_message(client):
    client.open("1")
    command = {"command": "lanthorn.run", "arguments": [URI, {"showMessage": False}]}
    assert client.request("workspace/executeCommand", command) == {"value": "1"}
    assert sent(client, "window/showMessage") == []


def test_a_second_run_replaces_the_first(client):
    first = start(client, FOREVER)
    second = client.start("workspace/executeCommand", {"command": "lanthorn.run", "arguments": [URI]})
    assert client.finish(first) == {"error": "The run was cancelled."}
    client.notify("$/cancelRequest", {"id": second})


@on_linux
@pytest.mark.parametrize("end", [Client.close, lambda client: client.process.kill()], ids=["close", "kill"])
def test_no_child_outlives_the_server(end):
    with Client(ABLE) as client:
        start(client, SQUARING)
        child = busy_child(client)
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
stray = "import sys, tempfile\\nwith tempfile.TemporaryDirectory(dir=sys.argv[1]): sys.stdin.buffer.read()"
subprocess.run([sys.executable, "-c", stray, sys.argv[1]], stdin=0, stdout=1)
"""


def test_cancelling_does_not_wait_for_a_process_that_the_child_leaves_and_ends_it(tmp_path):
    script = (
        "from lanthorn_ls.hosts.process import runner, stdio\n"
        f"runner._COMMAND = {[sys.executable, '-c', LAUNCHER, str(tmp_path)]!r}\n"
        "stdio.serve()"
    )
    with Client(ABLE, command=[sys.executable, "-c", script]) as client:
        client.open("1")
        configure(client, {"run.timeoutSeconds": 100})
        request = start(client, FOREVER)
        progress = wait_for(client, "$/progress")
        (stray_lives,) = eventually(lambda: list(tmp_path.iterdir()))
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
def test_live_evaluation_waits_to_be_asked_gives_way_and_gives_up():
    # A server of its own: on a shared one, a run that an earlier test left may not have ended yet.
    with Client(ABLE) as client:
        client.open(FOREVER)
        time.sleep(0.5)
        assert not children(client)
        hints(client)
        assert int(status(busy_child(client))[16]) >= 10
        assert live_hint(client)["label"] == "⇒ no value in 2 seconds"


@on_linux
def test_one_runner_serves_key_after_key_and_then_rests():
    with Client(ABLE) as client:
        client.open("add(1, 0)")
        live_hint(client)
        runners = children(client)
        for digit in "123456789":
            client.change((0, 7), (0, 8), digit)
            assert live_hint(client)["label"] == f"⇒ {int(digit) + 1}"
        assert children(client) == runners
        eventually(lambda: is_at_rest(client))


@on_linux
def test_keys_in_an_endless_program_do_not_each_start_a_process():
    with Client(ABLE) as client:
        client.open(FOREVER)
        runners, keys = set(), 8
        for _ in range(keys):
            hints(client)
            time.sleep(0.35)  # Long enough to count as a pause, so that the long run starts.
            runners.update(children(client))
            client.change((0, 0), (0, 0), " ")
        assert len(runners) <= keys // 2


def test_a_run_time_error_is_not_marked_for_a_text_that_is_typed_over_at_once(client):
    client.open("add(1, 2)")
    live_hint(client)
    hint = {"textDocument": {"uri": URI}, "range": span((0, 0), (1, 0))}
    client.send(
        client.change_message((0, 0), (9, 0), FAILING),
        {"id": "failing", "method": "textDocument/inlayHint", "params": hint},
        client.change_message((0, 0), (9, 0), "5"),
    )
    assert live_hint(client)["label"] == "⇒ 5"
    assert not any(each["diagnostics"] for each in sent(client, "textDocument/publishDiagnostics"))


def test_a_client_that_cannot_be_told_to_refresh_gets_the_value_too():
    with Client() as client:
        client.open("mul(6, 7)")
        assert eventually(lambda: hints(client))[0]["label"] == "⇒ 42"
        assert sent(client, "workspace/inlayHint/refresh") == []


def test_a_refresh_that_the_client_misses_is_sent_again():
    with Client(ABLE) as client:
        client.open(FOREVER)
        assert hints(client) == []
        wait_for(client, REFRESH)
        wait_for(client, REFRESH)
        assert "no value" in hints(client)[0]["label"]
