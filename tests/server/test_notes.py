"""Markdown in the server: each fence is a program, and every position is the file's."""

import pytest

from lanthorn.diagnostic import Edit, apply_edits
from lanthorn.syntax.lines import Lines
from tests.server.test_running import ABLE, eventually
from tests.stdio_client import FULL, Client, position, span

URI = "file:///project/notes.md"
NOTES = """\
# Parity, and `letrec` 🏮

```lanthorn
letrec down = fun(n) -> if eq(n, 0) then 7 else down(sub(n, 1)) in down(3)
```

> - A slip:
>   ```lanthorn
>   let count = 2
>   in add(cuont, 1)
>   ```

```lanthorn ignore
not a program (
```

```lanthorn error=unbound
nope
```
"""


@pytest.fixture(scope="module")
def shared_client():
    with Client(FULL | {"workspace": FULL["workspace"] | ABLE["workspace"]}, timeout=60) as client:
        yield client
        assert "Traceback" not in client.log()


@pytest.fixture
def client(shared_client):
    shared_client.open(NOTES, URI, "markdown")
    return shared_client


def applied(text, edit):
    starts = Lines(text).starts

    def offset(at):
        return starts[at["line"]] + at["character"]

    edits = edit["documentChanges"][0]["edits"]
    return apply_edits(
        text, [Edit(offset(e["range"]["start"]), offset(e["range"]["end"]), e["newText"]) for e in edits]
    )


def values(client):
    hints = client.ask("inlayHint", uri=URI, range=span((0, 0), (99, 0)))
    return {hint["position"]["line"]: hint["label"] for hint in hints if hint["label"].startswith("⇒")}


def after_action(client, start, end, kind):
    action = next(each for each in client.actions(start, end, uri=URI) if each["kind"] == kind)
    return applied(NOTES, action.get("edit") or client.request("codeAction/resolve", action)["edit"])


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_only_fences_are_checked_and_an_expected_error_does_not_count(shared_client, newline):
    found = shared_client.open(NOTES.replace("\n", newline), URI, "markdown")
    errors = [(each["code"], each["range"]) for each in found if each["severity"] == 1]
    assert errors == [("unbound", span((9, 11), (9, 16)))]


def test_prose_and_the_whole_file_get_no_answers(client):
    assert client.ask("hover", (0, 17), uri=URI) is None
    assert client.ask("completion", (0, 17), uri=URI) is None
    assert not client.actions((0, 17), uri=URI)
    assert client.ask("formatting", uri=URI, options={"tabSize": 2, "insertSpaces": True}) is None
    assert client.ask("documentSymbol", uri=URI) is None
    assert client.open("Only prose, and `letrec`.", URI, "markdown") == []


def test_a_hover_and_a_definition_give_the_files_lines(client):
    hover = client.ask("hover", (8, 9), uri=URI)
    assert hover["range"] == span((8, 8), (8, 13))
    assert "on line 9" in hover["contents"]["value"]
    assert client.ask("definition", (3, 68), uri=URI)["range"] == span((3, 7), (3, 11))


def test_a_quick_fix_edits_the_file(client):
    assert after_action(client, (9, 12), (9, 12), "quickfix") == NOTES.replace("cuont", "count")


def test_new_lines_stay_within_their_quotation(shared_client):
    text = "> ```lanthorn\n> letrec\n>   f = fun(n) -> if eq(n, 0) then 0 else f(0)\n> in\n>   f(1)\n> ```\n"
    shared_client.open(text, URI, "markdown")
    (action,) = shared_client.actions((1, 3), uri=URI, only=["refactor.rewrite.desugar.passing"])
    rewritten = applied(text, shared_client.request("codeAction/resolve", action)["edit"])
    assert "letrec" not in rewritten
    assert all(line.startswith(">") for line in rewritten.splitlines())
    assert shared_client.open(rewritten, URI, "markdown") == []


def test_each_sound_fence_has_its_value_and_follows_edits(client):
    assert eventually(lambda: values(client)) == {3: "⇒ 7"}
    client.change((9, 11), (9, 16), "count", URI)
    client.change((0, 0), (0, 0), "\n", URI)
    eventually(lambda: values(client) == {4: "⇒ 7", 10: "⇒ 3"})


def test_run_takes_a_fence_and_marks_its_failure_beside_the_others_errors(client):
    client.change((3, 72), (3, 73), "true", URI)
    command = {"command": "lanthorn.run", "arguments": [URI, {"position": position((3, 0))}]}
    client.seen.clear()
    assert client.request("workspace/executeCommand", command)["error"].startswith("Line 4, column 58:")
    published = [each["params"] for each in client.seen if "diagnostics" in each.get("params", ())]
    assert {"runtime", "unbound"} <= {each["code"] for each in published[-1]["diagnostics"]}


def test_the_preview_is_of_the_nearest_fence_and_maps_to_the_file(client):
    params = {"textDocument": {"uri": URI}, "cursor": position((0, 3)), "step": -1, "width": 80}
    answer = client.request("lanthorn/expand", params)
    assert "down$0" in answer["text"]
    assert set(answer["mappings"][::8]) == {3}
    assert client.request("lanthorn/stepValue", params)["label"] == "7"


def test_a_wrong_value_is_marked_once_the_fence_has_run(shared_client):
    text = "```lanthorn value=4\nadd(1, 2)\n```\n\n```lanthorn value=<<function>>\nfun(x) -> x\n```\n"
    assert shared_client.open(text, URI, "markdown") == []
    shared_client.seen.clear()
    eventually(lambda: len(values(shared_client)) == 2)
    published = [each["params"] for each in shared_client.seen if "diagnostics" in each.get("params", ())]
    assert [each["range"] for each in published[-1]["diagnostics"]] == [span((0, 12), (0, 19))]
