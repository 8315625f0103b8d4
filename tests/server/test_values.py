"""Values on hover, of a selection, and inline while debugging."""

import pytest

from lanthorn.analysis.program import Program
from lanthorn.runtime.tracing.code import Loaded
from lanthorn.runtime.tracing.observing import Seen, observe_names
from lanthorn_ls.evaluation.values import label
from tests.server.editor import Editor
from tests.server.test_running import ABLE, eventually, sent
from tests.stdio_client import FULL, URI, Client, Refused, span

PROGRAM = """\
letrec
  base = add(3, 4)
  sum = fun(n) -> if eq(n, 0) then 0 else let rest = sum(sub(n, 1)) in add(n, rest)
  idle = fun(never) -> mul(never, 2)
  apply = fun(f, v) -> f(v)
in
  if eq(base, 7) then apply(fun(x) -> x, sum(base)) else let dead = 1 in dead
"""
ENDLESS = "letrec up = fun(n) -> up(add(n, 1)) in let lost = up(0) late = 1 in late"
FAILING = "let a = 1 b = add(a, true) c = 2 in c"


@pytest.fixture(scope="module")
def client():
    with Client(FULL | ABLE) as client:
        yield client
        assert "Traceback" not in client.log()


def range_of(text, part, index=0):
    start = text.index(part) + index
    line, column = text.count("\n", 0, start), start - text.rfind("\n", 0, start) - 1
    return span((line, column), (line, column + len(part) - index))


def hover(client, text, part):
    start = range_of(text, part)["start"]
    value = client.ask("hover", (start["line"], start["character"]))["contents"]["value"]
    return value.partition("In the live run: ")[2].partition("\n")[0]


def selection(client, text, part):
    return client.request("lanthorn/evaluate", {"textDocument": {"uri": URI}, "range": range_of(text, part)})[
        "label"
    ]


def test_hover_shows_what_the_live_run_saw_and_never_waits_for_it(client):
    client.open(PROGRAM)
    assert hover(client, PROGRAM, "base") == ""
    assert eventually(lambda: hover(client, PROGRAM, "base")) == "`7`."
    assert [
        hover(client, PROGRAM, part) for part in ("n, rest", "rest", "sum", "idle", "never", "dead", "f, v")
    ] == [
        "`7`, `6`, `5`, `4`, `3`, … (8 calls).",
        "`0`, `1`, `3`, `6`, `10`, … (7 times).",
        "a function, called 8 times.",
        "a function that never ran.",
        "never ran.",
        "never ran.",
        "`f#1` (1 call).",
    ]
    client.change((1, 13), (1, 14), "4")
    assert eventually(lambda: hover(client, PROGRAM, "base")) == "`8`."


def test_a_run_that_fails_says_so(client):
    client.open(FAILING)
    assert eventually(lambda: hover(client, FAILING, "b =")) == "error: Expected number: true."
    assert hover(client, FAILING, "c =") == "never ran."


def test_an_endless_run_gives_what_it_saw_at_first():
    source = Program.of(ENDLESS)
    seen, ending = observe_names(Loaded(source.root, source.resolution), lambda state: state.time > 1_000)
    sites = [source.site.at(ENDLESS.index(part)) for part in ("late", "lost", "n) ->")]
    late, lost, n = [label(seen.get(site.node, Seen(0, [])), ending, site) for site in sites]
    so_far = f"in the first {ending.steps:,} steps"
    assert (late, lost) == (f"not reached {so_far}", f"no value {so_far}")
    assert n.startswith("0, 1, 2, 3, 4, … (") and n.endswith(f" calls {so_far})")


def test_an_outer_value_shows_even_if_only_the_compiled_run_reaches_it(client):
    text = "letrec down = fun(n) -> if eq(n, 0) then 5 else down(sub(n, 1)) in let far = down(2000000) in far"
    client.open(text)
    assert eventually(lambda: hover(client, text, "far")) == "`5`."


@pytest.mark.parametrize(
    ("part", "expected"),
    [
        (" add(3, 4)", "7"),
        ("sum(sub(n, 1))", "21, 15, 10, 6, 3, … (7 times)"),
        ("add(n, rest)", "1, 3, 6, 10, 15, … (7 times)"),
        ("mul(never, 2)", "never ran"),
        ("fun(x) -> x", "fun(x) -> …"),
        ("fun(f, v) -> f(v)", "a function, called 1 time"),
        ("mul", "never ran"),
        ("eq", "eq, eq, eq, eq, eq, … (8 times)"),
        ("um(base", "28"),
    ],
)
def test_a_selection_is_evaluated_where_it_stands(client, part, expected):
    client.open(PROGRAM)
    assert selection(client, PROGRAM, part) == expected


def test_the_command_shows_a_message_and_a_broken_program_is_not_run(client):
    def command(*arguments):
        return client.request(
            "workspace/executeCommand", {"command": "lanthorn.evaluate", "arguments": arguments}
        )

    client.open(FAILING)
    assert command(URI, range_of(FAILING, "add(a, true)")) == {"label": "error: Expected number: true"}
    assert sent(client, "window/showMessage")[-1]["message"] == "add(a, true) ⇒ error: Expected number: true"
    with pytest.raises(Refused, match="must be a range"):
        command(URI, {"start": 1})
    client.open("add(1, nope)")
    assert selection(client, "add(1, nope)", "1") == "not run. Line 1, column 8: Not in scope: nope"


def test_a_code_action_offers_it_for_a_whole_expression(client):
    def offered(end):
        return [
            each["command"] for each in client.actions((0, 7), (0, end)) if each["kind"] == "source.evaluate"
        ]

    client.open("add(1, mul(2, 3))")
    (command,) = offered(16)
    del command["title"]
    assert client.request("workspace/executeCommand", command) == {"label": "6"}
    assert offered(7) == offered(12) == []


def test_inline_values_are_the_names_in_scope_where_the_debugger_stopped(client):
    text = "let k = 2\n f = fun(a) ->\n  let b = add(a, k)\n   c = f2(b)\n   d = 1 in c\nin f(1)"
    editor = Editor(client, text.replace("f2(b)", "mul(b, b)"))
    context = {"frameId": 1, "stoppedLocation": range_of(editor.text, "mul(b, b)")}
    found = client.ask("inlineValue", range=span((0, 0), (9, 0)), context=context)
    assert sorted((each["range"]["start"]["line"], each["variableName"]) for each in found) == [
        *[(1, "a"), (2, "a"), (2, "b"), (2, "k"), (3, "b")]
    ]
