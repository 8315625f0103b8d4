"""The adapter as a client sees it."""

import signal
import subprocess
import sys

import pytest

from lanthorn.transform.desugar.strategies import STRATEGIES
from tests.debugger.client import PATIENCE, ROOT, Client, schema
from tests.nesting import SHAPES

SUM = """\
letrec
  sum = fun(n) ->
    if eq(n, 0) then 0
    else add(n, sum(sub(n, 1)))
  adder = fun(k) -> fun(x) -> add(x, k)
in
  let
    total = sum(3)
    more = adder(total)
  in
    more(1)
"""
PARITY = """\
letrec
  odd = fun(n) -> if eq(n, 0) then false else even(sub(n, 1))
  even = fun(n) -> if eq(n, 0) then true else odd(sub(n, 1))
in
  even(4)
"""
ENDLESS = "letrec f = fun(n) ->\n f(add(n, 1)) in f(0)"


@pytest.fixture
def client():
    with Client() as client:
        yield client


def here(client, text):
    """The start of the expression at which it stands."""
    top = client.stack(levels=1)[0]
    end = top["endColumn"] - 1 if top["endLine"] == top["line"] else None
    return text.split("\n")[top["line"] - 1][top["column"] - 1 : end]


def each_stop(client, look, command="continue"):
    seen, reason = [], client.stop()
    while reason != "terminated":
        seen.append(look())
        reason = client.move(command)
    return seen


def test_the_schema_is_at_hand_wherever_debugpy_is():
    pytest.importorskip("debugpy")
    assert "StoppedEvent" in schema()["definitions"]


def test_breakpoints_stop_once_each_time_their_expression_is_entered(client):
    placed = client.launch(SUM, [2, {"line": 4, "column": 18}, 5, 10, 40])
    assert [(point.get("line"), point.get("column")) for point in placed] == [
        *[(3, 5), (4, 17), (5, 31), (11, 5)],
        (40, None),
    ]
    assert not placed[-1]["verified"]
    lines = each_stop(client, lambda: client.stack()[0]["line"])
    assert lines == [3, 4, 3, 4, 3, 4, 3, 11, 5]
    assert (client.output, client.event("exited")["exitCode"]) == (["7\n"], 0)


def test_conditions_and_function_breakpoints(client):
    wrong = [{"line": 4, "condition": "nope"}, {"line": 4, "condition": "n =="}]
    placed = client.launch(SUM, [{"line": 3, "condition": "eq(n, 1)"}, *wrong], ["adder", "total"])
    assert [point["verified"] for point in placed] == [True, False, False, True, False]
    assert "Not in scope: nope" in placed[1]["message"]
    assert (client.stop(), client.values()["n"]) == ("breakpoint", "1")
    assert (client.move("continue"), client.values()["k"]) == ("function breakpoint", "6")
    client.ask(
        "setBreakpoints", source={"path": "main.lanthorn"}, breakpoints=[{"line": 11, "condition": "total"}]
    )
    assert client.move("continue") == "breakpoint"
    assert client.output == ["The condition `total` failed. Expected boolean: 6\n"]


def test_step_over_stays_in_the_call(client):
    client.launch(SUM, stopOnEntry=True)
    seen = each_stop(
        client, lambda: (here(client, SUM), client.values().get("(return value of sum)")), "next"
    )
    assert seen == [
        ("letrec", None),
        ("let", None),
        ("sum(3)", None),
        ("adder(total)", "6"),
        ("more(1)", None),
    ]


def test_step_in_and_out_and_back(client):
    client.launch(SUM, [8])
    client.stop()
    seen = [(here(client, SUM), client.stack(), client.values())]
    for command in ["stepIn", "next", "stepIn", "stepIn", "stepOut", "next"]:
        assert client.move(command) == "step"
        seen.append((here(client, SUM), client.stack(), client.values()))
    assert [(text[:8], len(stack)) for text, stack, _ in seen] == [
        *[("sum(3)", 1), ("if eq(n,", 2), ("add(n, s", 2), ("sum(sub(", 2), ("if eq(n,", 3)],
        *[("sum(sub(", 2), ("sum(3)", 1)],
    ]
    assert [values["(return value of sum)"] for _, _, values in seen[-2:]] == ["3", "6"]
    for earlier in reversed(seen[:-1]):
        client.move("stepBack")
        assert (here(client, SUM), client.stack(), client.values()) == earlier
    client.move("stepBack")
    assert here(client, SUM) == "let"


def test_reverse_continue_finds_each_earlier_stop_of_a_long_run(client):
    text = PARITY.replace("even(4)", "even(8000)")
    client.launch(text, [{"line": 3, "condition": "if eq(n, 7000) then true else eq(n, 2)"}])
    assert [client.stop(), client.move("continue"), client.value("n")] == ["breakpoint", "breakpoint", "2"]
    assert [client.move("reverseContinue"), client.value("n")] == ["breakpoint", "7000"]
    assert [frame["name"] for frame in client.stack()] == ["even (after 1,000 tail calls)", "<program>"]
    assert [client.move("reverseContinue"), here(client, text)] == ["entry", "letrec"]


def test_closures_unfold_and_watches_see_their_frame(client):
    client.launch(SUM, [5])
    client.stop()
    assert client.values() == {"x": "1", "k": "6"}
    more = client.in_frame(2)["more"]
    assert more["value"] == "adder(6)"
    assert client.variables(more["variablesReference"])["k"]["value"] == "6"
    assert (client.value("let y = sum(k) in add(x, y)"), client.value("more(total)", 2)) == ("22", "12")
    made = client.ask("evaluate", expression="fun() -> x", frameId=1)
    assert client.variables(made["variablesReference"])["x"]["value"] == "1"
    assert client.refusal("evaluate", expression="x", frameId=2) == "Not in scope: x"
    assert client.refusal("evaluate", expression="add(x, true)", frameId=1) == "Expected number: true"


def test_a_list_reads_as_a_list_and_unfolds(client):
    text = (ROOT / "examples" / "mergesort.lanthorn").read_text(encoding="utf-8")
    client.launch(text, functions=["merge"])
    client.stop()
    shown = client.in_frame()
    assert (shown["xs"]["value"], shown["ys"]["value"]) == ("cons(3, nil)", "cons(5, nil)")
    assert shown["isNil"]["value"].startswith("fun(")
    assert {
        name: each["value"] for name, each in client.variables(shown["xs"]["variablesReference"]).items()
    } == {
        "head": "3",
        "tail": "nil",
    }
    copied = client.ask("evaluate", expression="merge(ys, xs)", frameId=1, context="clipboard")["result"]
    assert (copied, client.value(f"digits({copied}, 0)")) == ("cons(3, cons(5, nil))", "35")


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_breakpoints_hold_in_a_desugared_program(client, strategy):
    client.launch(PARITY, [2], ["even"], strategy=strategy)
    seen = each_stop(client, lambda: (client.stack()[0]["line"], client.values()))
    assert [(line, values["n"]) for line, values in seen] == [
        (3, "4"),
        (2, "3"),
        (3, "2"),
        (2, "1"),
        (3, "0"),
    ]
    assert strategy == "fixpoint" or seen[1][1]["odd$1"] == "odd$0"
    assert client.output == ["true\n"]


def test_generated_names_can_be_stopped_at_and_called(client):
    client.launch(PARITY, functions=["odd$0"], strategy="passing")
    assert (client.stop(), client.value("odd$1(3, odd$1, even$1)")) == ("function breakpoint", "true")
    client.move("stepBack")
    assert client.stack()[0]["name"].endswith("[generated: odd$1(n$1, odd$1, even$1)]")


def test_an_error_stops_at_its_expression_and_can_be_left_backwards(client):
    text = SUM.replace("then 0", "then false")
    client.launch(text)
    assert (client.stop(), here(client, text), client.value("n")) == ("exception", "sum(sub(n, 1))", "1")
    assert "Expected number: false" in client.ask("exceptionInfo", threadId=1)["description"]
    assert (client.move("stepBack"), client.values()["(return value of sum)"]) == ("step", "false")
    assert [client.move("continue"), client.move("continue")] == ["exception", "terminated"]
    assert client.output[0].startswith("main.lanthorn:4:17: error[runtime]: Expected number: false")
    assert client.event("exited")["exitCode"] == 1


def test_without_debugging_nothing_stops(client):
    client.launch("add(1,\ntrue)", [2], noDebug=True, stopOnEntry=True)
    assert client.stop() == "terminated"
    assert "Expected number: true" in client.output[0]


def test_a_file_with_breakpoints_set_first_and_counted_from_zero(client, tmp_path):
    path = tmp_path / "a b.lanthorn"
    path.write_bytes("let 𝑓 = fun(x) -> x in\r\n𝑓(𝑓(7))".encode("utf-8-sig"))
    client.ask("initialize", adapterID="lanthorn", linesStartAt1=False, columnsStartAt1=False)
    source = {"path": str(path)}
    (point,) = client.ask("setBreakpoints", source=source, breakpoints=[{"line": 1, "column": 3}])[
        "breakpoints"
    ]
    assert (point["verified"], point["line"], point["column"]) == (True, 1, 3)
    client.ask("setFunctionBreakpoints", breakpoints=[{"name": "𝑓"}])
    client.ask("configurationDone")
    client.ask("launch", program=path.name, cwd=str(tmp_path))
    assert client.event("breakpoint")["breakpoint"]["verified"]
    assert (client.stop(), client.stack()[0]["column"], client.stack()[0]["source"]["path"]) == (
        "breakpoint",
        3,
        str(path),
    )
    places = client.ask("breakpointLocations", source=source, line=1)["breakpoints"]
    assert [place["column"] for place in places] == [0, 3]


def test_bad_requests_are_answered(client, tmp_path):
    client.write(b"{not json")
    client.write(b"[" * 100_000)
    assert "No program" in client.refusal("next", threadId=1)
    assert "no request `dance`" in client.refusal("dance")
    assert not client.response(7, None)["success"]
    assert not client.response("threads", [1])["success"]
    assert "`program` must be a string" in client.refusal("launch")
    assert "No such file" in client.refusal("launch", program=str(tmp_path / "none"))
    assert "not a file" in client.refusal("launch", program=str(tmp_path))
    assert "no strategy" in client.refusal("launch", program="p", text="1", strategy="knot")
    refused = client.refusal("launch", program="p", text="add(a,\n b)")
    assert "p:1:5: error[unbound]: Not in scope: a" in refused and "p:2:2" in refused
    client.launch(SUM, stopOnEntry=True)
    assert client.stop() == "entry"
    assert "no frame" in client.refusal("scopes", frameId=9)
    assert "no variables" in client.refusal("variables", variablesReference=9)
    assert "`line` must be" in client.refusal(
        "setBreakpoints", source={"path": "p"}, breakpoints=[{"line": "1"}]
    )
    assert client.stack(startFrame=10**30) == []


def test_an_endless_program_is_paused_and_ended(client):
    client.launch(ENDLESS)
    assert client.refusal("stackTrace", threadId=1) == "The program is running."
    assert client.move("pause") == "pause"
    count = int(client.value("n"))
    client.move("stepBack")
    assert int(client.value("n")) == count - 1
    client.ask("continue", threadId=1)
    client.ask("setBreakpoints", source={"path": "main.lanthorn"}, breakpoints=[{"line": 2}])
    assert client.stop() == "breakpoint"
    client.ask("setBreakpoints", source={"path": "main.lanthorn"}, breakpoints=[])
    client.ask("next", threadId=1)
    assert client.move("terminate") == "terminated"
    client.ask("disconnect")
    assert client.process.wait(PATIENCE) == 0


@pytest.mark.skipif(sys.platform == "win32", reason="it has no signals")
def test_a_session_as_nvim_dap_holds_it(client):
    client.launch(ENDLESS, [{"line": 9}])
    client.ask("pause", threadId=client.event("thread")["threadId"])
    assert client.stop() == "pause"
    client.ask("continue", threadId=1)
    client.process.send_signal(signal.SIGINT)
    assert client.process.wait(PATIENCE) == 0


@pytest.mark.skipif(sys.platform != "linux", reason="only there does a child start with its parent's peak")
def test_the_editors_memory_is_not_counted():
    child = "from lanthorn_dap.debuggee import peak_megabytes; print(peak_megabytes())"
    parent = "import os, sys; held = b'x' * (150 << 20); os.execv(sys.argv[1], sys.argv[1:])"
    assert 0 < int(subprocess.check_output([sys.executable, "-c", parent, sys.executable, "-c", child])) < 100


def test_logpoints_log_going_forwards_and_never_stop(client):
    logs = [
        {"line": 3, "logMessage": "n = {n}, twice {mul(n, 2)} {}", "condition": "eq(eq(n, 2), false)"},
        {"line": 5, "logMessage": "{add(x, true)}!"},
        {"line": 4, "logMessage": "{nope}"},
    ]
    placed = client.launch(SUM, [*logs, 11])
    assert "The log message has an error. Not in scope: nope" in placed[2]["message"]
    assert (client.stop(), here(client, SUM)) == ("breakpoint", "more(1)")
    logged = ["n = 3, twice 6 {}\n", "n = 1, twice 2 {}\n", "n = 0, twice 0 {}\n"]
    assert [client.move("reverseContinue"), client.output] == ["entry", logged]
    assert [client.move("next") for _ in range(3)] == ["step"] * 3
    assert [client.move("continue"), client.move("continue")] == ["breakpoint", "terminated"]
    assert client.output == [*logged, *logged, "<error: Expected number: true>!\n", "7\n"]


def test_hits_are_counted_from_the_start_in_both_directions(client):
    placed = client.launch(ENDLESS, [{"line": 2, "hitCondition": count} for count in ("3000", "0", "often")])
    assert [point["verified"] for point in placed] == [True, False, False]
    assert (client.stop(), client.value("n")) == ("breakpoint", "2999")
    each_tenth = {"line": 2, "hitCondition": "% 10", "condition": "eq(eq(n, 5), false)"}
    client.ask("setBreakpoints", source={"path": "main.lanthorn"}, breakpoints=[each_tenth])
    moves = ["continue", "continue", "reverseContinue", "reverseContinue"]
    assert [client.move(move) and client.value("n") for move in moves] == ["3000", "3010", "3000", "2990"]


def test_the_console_completes_the_names_of_a_frame(client):
    client.launch(SUM, [5])
    client.stop()

    def offered(text, frame):
        targets = client.ask("completions", text=text, column=len(text) + 1, frameId=frame)["targets"]
        return [(target["label"], target["start"], target["length"]) for target in targets]

    assert offered("mul(k, ad", 1) == [("adder", 8, 2), ("add", 8, 2)]
    assert (offered("to", 1), offered("to", 2)) == ([], [("total", 1, 2)])


@pytest.mark.parametrize("sends_them_again", [True, False])
def test_breakpoints_that_a_save_has_moved_wait_for_a_restart(client, tmp_path, sends_them_again):
    path = tmp_path / "a é%.lanthorn"
    path.write_text(SUM)
    client.ask("initialize", adapterID="lanthorn")
    client.ask("launch", program=path.as_uri())

    def verified(*lines):
        asked = [{"line": line} for line in lines]
        placed = client.ask("setBreakpoints", source={"path": str(path)}, breakpoints=asked)["breakpoints"]
        return [point["verified"] or (point["line"], "Restart" in point["message"]) for point in placed]

    assert verified(5, 8, 11) == [True] * 3
    client.ask("configurationDone")
    assert (client.stop(), client.stack()[0]["source"]["path"]) == ("breakpoint", str(path))
    path.write_text(SUM.replace("  let\n", "\n  let\n"))
    if sends_them_again:
        assert verified(5, 9, 12) == [True, (9, True), (12, True)]
    assert (client.move("continue"), client.stack()[0]["line"]) == ("breakpoint", 5)
    assert not client.event("breakpoint")["breakpoint"]["verified"]
    assert client.output == [f"{path.name} has changed. The old text runs until you restart.\n"]


def test_it_ends_with_its_client(client):
    client.launch(ENDLESS)
    client.process.stdin.close()
    assert client.process.wait(PATIENCE) == 0


def test_python_files_in_the_users_folder_are_not_run(tmp_path):
    for name in ["token", "random", "json", "argparse"]:
        (tmp_path / f"{name}.py").write_text("raise SystemExit('ran')")
    with Client(cwd=tmp_path) as client:
        client.launch(PARITY, functions=["odd"])
        assert (client.stop(), client.value("n")) == ("function breakpoint", "3")


def test_endless_squaring_meets_its_limit(client):
    client.launch("letrec f = fun(n) -> f(mul(n, n)) in f(2)")
    assert "1,000,000 bits" in client.event("stopped")["text"]
    assert "digits" in client.values()["n"]


@pytest.mark.parametrize("shape", ["calls", "functions"])
def test_the_deepest_programs(client, shape):
    client.launch(SHAPES[shape](1_990 if shape == "functions" else 3_990), functions=["probe"])
    assert (client.stop(), client.value("add(seven, last)")) == ("function breakpoint", "7")
    assert [client.move("stepBack"), client.move("continue"), client.move("continue")][-1] == "terminated"
