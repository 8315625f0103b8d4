"""Values on hover, of a selection, and inline while debugging."""

import re
from pathlib import Path

import pytest

from lanthorn.analysis.program import Program
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.views.expansion import runnable_text, view_of
from lanthorn_ls.evaluation.job import Job
from lanthorn_ls.evaluation.observations import live_run, names_seen, quick_run
from lanthorn_ls.evaluation.perform import perform
from lanthorn_ls.evaluation.values import NameValues, hover_paragraphs
from tests.programs import program as generated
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
        "`fun(x) -> x` (1 call).",
    ]
    client.change((1, 13), (1, 14), "4")
    assert eventually(lambda: hover(client, PROGRAM, "base")) == "`8`."


def test_a_run_that_fails_says_so(client):
    client.open(FAILING)
    assert eventually(lambda: hover(client, FAILING, "b =")) == "error: Expected number: true."
    assert hover(client, FAILING, "c =") == "never ran."


def paragraphs(text, part):
    source = Program.of(text)
    names = NameValues(names_seen(source, 100_000, float("inf"), {}))
    return hover_paragraphs([names], source.site.at(text.index(part)))


def calls(text, part):
    return paragraphs(text, part)[1].strip("`\n").split("\n")


def test_an_endless_run_gives_what_it_saw_at_first():
    late, lost, n = [paragraphs(ENDLESS, part)[0] for part in ("late", "lost", "n) ->")]
    so_far = re.search(r"in the first [\d,]+ steps", late)[0]
    assert late.endswith(f"not reached {so_far}.") and lost.endswith(f"no value {so_far}.")
    assert "`0`, `1`, `2`, `3`, `4`, … (" in n and n.endswith(f" calls {so_far}).")
    assert calls(ENDLESS, "up") == [*[f"up({count}) ⇒ unfinished" for count in range(16)], "…"]


def test_a_function_shows_its_distinct_calls_and_marks_those_that_a_failure_left_unfinished():
    text = """letrec
      fib = fun(n) -> if eq(n, 0) then 0 else if eq(n, 1) then 1 else add(fib(sub(n, 1)), fib(sub(n, 2)))
    in add(fib(3), fib(true))"""
    assert calls(text, "fib") == [
        *["fib(3) ⇒ 2", "fib(2) ⇒ 1", "fib(1) ⇒ 1", "fib(0) ⇒ 0"],
        "fib(true) ⇒ unfinished: the run failed",
    ]
    assert paragraphs(text, "fib")[2] == "The run failed: `Expected number: true`."


def test_calls_that_differ_only_where_they_are_cut_are_all_listed():
    text = """let wrap = fun(inner) -> fun() -> add(1, inner()) count = fun(w) -> w() in
    letrec nest = fun(n) -> if eq(n, 0) then fun() -> 0 else wrap(nest(sub(n, 1)))
    in add(count(nest(40)), add(count(nest(50)), count(nest(40))))"""
    assert [line.partition(" ⇒ ")[2] for line in calls(text, "count")] == ["40", "50"]


def test_hovering_alone_finds_a_slip_in_merge_sort():
    right = (Path(__file__).parents[2] / "examples" / "mergesort.lanthorn").read_text()
    slipped = right.replace("merge(xs, rest(ys))", "merge(xs, rest(xs))")

    def is_wrong(line):
        given, result = [re.findall(r"\d", side) for side in line.split("⇒")]
        return sorted(given) != result

    assert "`cons(1, cons(3, cons(4, cons(4, cons(5, cons(5, nil))))))`" in paragraphs(slipped, "output")[0]
    assert "merge(cons(5, nil), cons(4, nil)) ⇒ cons(4, cons(5, nil))" in calls(slipped, "merge")
    assert [any(map(is_wrong, calls(text, "merge"))) for text in (right, slipped)] == [False, True]


def test_the_quick_run_gives_what_the_live_run_would_or_stops_itself():
    adder = "let adder = fun(n) -> fun(x) -> add(x, n) in adder(3)"
    for text in (PROGRAM, FAILING, adder):
        quick, live = quick_run(Program.of(text)), live_run(Program.of(text), float("inf"))
        assert quick._replace(found="") == live._replace(found="")
    assert (quick.value, quick.found) == ("adder(3)", "2")
    for text in (ENDLESS, "letrec square = fun(n) -> square(mul(n, n)) in square(3)"):
        assert quick_run(Program.of(text)).stopped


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
        ("fun(x) -> x", "fun(x) -> x"),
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


def test_an_edit_cancels_a_selections_run(client):
    client.open(ENDLESS)
    request = client.start(
        "lanthorn/evaluate", {"textDocument": {"uri": URI}, "range": range_of(ENDLESS, "up(0)")}
    )
    client.send(client.change_message((0, 0), (0, 0), " "))
    assert client.finish(request) == {"label": "no value. The run was cancelled, as the program was edited."}


def test_a_selection_in_notes_is_evaluated_in_its_own_fence(client):
    notes = (
        "Prose.\n\n```lanthorn\nadd(1, 2)\n```\n\n> ```lanthorn\n> let k = 4\n> in sub(mul(k, k), 1)\n> ```\n"
    )
    document = {"uri": "file:///project/notes.md"}
    client.open(notes, document["uri"], "markdown")

    def command(part):
        arguments = [document["uri"], range_of(notes, part)]
        return client.request(
            "workspace/executeCommand", {"command": "lanthorn.evaluate", "arguments": arguments}
        )

    assert [command("mul(k, k)"), command("add(1, 2)")] == [{"label": "16"}, {"label": "3"}]
    with pytest.raises(Refused, match="in a lanthorn fence"):
        command("Prose")
    for selected, answer in [(span((6, 0), (10, 0)), {"label": "15"}), (range_of(notes, "Prose"), None)]:
        request = client.start("lanthorn/evaluate", {"textDocument": document, "range": selected})
        client.send(client.change_message((0, 0), (0, 0), "More prose. ", document["uri"]))
        assert client.finish(request) == answer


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


def test_the_cost_of_a_rewrite_is_a_ratio_of_steps_if_both_end():
    def cost(rewrite, source):
        return perform(rewrite, Job(60, 512, task="step value", details=[source, 0])).found

    assert cost("let a$ = add(1, 2) in mul(a$, 1)", "add(1, 2)") == "3.0× the steps"
    assert cost("add(1, 2)", ENDLESS) == ""


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_desugaring_that_the_runner_makes_has_the_value_and_steps_of_the_one_on_show(strategy):
    job = Job(60, 512, task="quick")
    for seed in range(40):
        source = generated(seed)
        shown = perform(runnable_text(view_of(Program.of(source), strategy), -1), job)
        made = perform(source, job._replace(details=strategy))
        assert shown.printed, seed
        assert (made.printed, made.found) == (shown.printed, shown.found), seed
