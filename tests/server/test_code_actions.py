"""What is listed when, and how an edit reaches each kind of client."""

from copy import deepcopy

import pytest

from tests.server.editor import Editor
from tests.stdio_client import FULL, URI, Client, Refused, span

INVOKED, AUTOMATIC = 1, 2
GROUP = "letrec\n  f = fun(x) -> f(|1)\nin\n  2"
NESTED_CALLS = "let |f = fun(x) -> let {} in x in {}1{}".format(
    " ".join([f"{'a' * 60}{count} = x" for count in range(10)]), "f(" * 60, ")" * 60
)


@pytest.fixture(scope="module")
def plain_client():
    with Client({"workspace": {"applyEdit": True}}) as client:
        yield client


@pytest.fixture(scope="module")
def unresolving_client():
    capabilities = deepcopy(FULL) | {"experimental": {"commands": {"commands": ["lanthorn.startRename"]}}}
    del capabilities["textDocument"]["codeAction"]["resolveSupport"]
    with Client(capabilities) as client:
        yield client


def kinds(editor, **context):
    return [action["kind"] for action in editor.client.actions(editor.cursor, **context)]


def executed(editor, command, answer=None):
    """The text after the edit that the server asks for."""
    editor.client.answers["workspace/applyEdit"] = answer or {"applied": True}
    editor.client.seen.clear()
    editor.client.request("workspace/executeCommand", {key: command[key] for key in ("command", "arguments")})
    [asked] = [message for message in editor.client.seen if message.get("method") == "workspace/applyEdit"]
    return editor.applied(asked["params"]["edit"])


def test_the_preview_is_first_and_each_title_says_what_its_strategy_does(edit):
    editor = edit(GROUP)
    assert [action["title"] for action in editor.client.actions(editor.cursor, triggerKind=INVOKED)] == [
        "Preview desugaring",
        "Desugar letrec: pass each function its whole group (passing)",
        "Desugar letrec: pass functions only where they recur (minimal)",
        "Desugar letrec: use a fixed-point combinator (fixpoint)",
    ]


def test_rewrites_come_unasked_only_on_the_keyword(edit):
    assert kinds(edit(GROUP), triggerKind=AUTOMATIC) == ["refactor.preview.desugar"]
    on_keyword = "let|rec" + GROUP.replace("|", "").removeprefix("letrec")
    assert "refactor.rewrite.desugar.minimal" in kinds(edit(on_keyword), triggerKind=AUTOMATIC)
    desugared = edit(GROUP).after_action("Desugar letrec")
    assert kinds(edit(desugared + "|"), triggerKind=AUTOMATIC) == []
    assert kinds(edit(desugared + "|")) == ["refactor.rewrite.resugar"]


def test_a_client_without_literals_gets_commands_that_apply_their_edit(plain_client, edit):
    editor = Editor(plain_client, GROUP)
    preview, passing, *others = commands = plain_client.actions(editor.cursor)
    assert others and all(set(command) == {"title", "command", "arguments"} for command in commands)
    assert {preview["command"], passing["command"]} <= set(
        plain_client.capabilities["executeCommandProvider"]["commands"]
    )
    assert executed(editor, passing) == edit(GROUP).after_action("Desugar letrec")
    with pytest.raises(Refused, match="did not apply the edit: read-only"):
        executed(editor, passing, {"applied": False, "failureReason": "read-only"})
    plain_client.change((0, 0), (0, 0), " ")
    with pytest.raises(Refused, match="has changed"):
        executed(editor, passing)


@pytest.mark.parametrize(
    "arguments", [[], [URI], [URI, 1, 0, 0, 99, 0, 0], [URI, 1, 0, 0, -1, 0, 0], [URI, 1, "0", 0, 0, 0, 0]]
)
def test_a_command_that_was_not_offered_is_refused(plain_client, arguments):
    plain_client.versions.clear()
    plain_client.open(GROUP.replace("|", ""))
    with pytest.raises(Refused, match="not an action that the server offered"):
        plain_client.request(
            "workspace/executeCommand", {"command": "lanthorn.applyAction", "arguments": arguments}
        )


def test_a_client_that_cannot_resolve_gets_edits_at_once_and_a_command_for_a_large_one(
    unresolving_client, edit
):
    editor = Editor(unresolving_client, GROUP)
    assert all(
        "edit" in action for action in unresolving_client.actions(editor.cursor, only=["refactor.rewrite"])
    )
    editor = Editor(unresolving_client, NESTED_CALLS)
    [action] = unresolving_client.actions(editor.cursor, only=["refactor.inline.binding"])
    assert "edit" not in action
    assert executed(editor, action["command"]) == edit(NESTED_CALLS).after_action("Inline")


def test_extract_starts_a_rename_only_in_a_client_that_can(unresolving_client, capable_client):
    text, selection = "fun(g, my_value) ->\n  add(g(1), g(2))", [(1, 12), (1, 16)]
    editor = Editor(unresolving_client, text)
    [action] = unresolving_client.actions(*selection, only=["refactor.extract.binding"])
    uri, position = action["command"]["arguments"]
    assert (action["command"]["command"], uri) == ("lanthorn.startRename", URI)
    line = editor.applied(action["edit"]).split("\n")[position["line"]]
    assert line[position["character"] :] == "value2 = g(2)"

    capable_client.open(text)
    [action] = capable_client.actions(*selection, only=["refactor.extract.binding"])
    assert "command" not in capable_client.request("codeAction/resolve", action)


def test_lifting_an_anonymous_function_starts_a_rename(unresolving_client):
    editor = Editor(unresolving_client, "let\n  adder = fun(k) -> |fun(x) -> add(k, x)\nin\n  adder")
    [action] = unresolving_client.actions(editor.cursor, only=["refactor.extract.lift"])
    _, position = action["command"]["arguments"]
    line = editor.applied(action["edit"]).split("\n")[position["line"]]
    assert action["command"]["command"] == "lanthorn.startRename"
    assert line[position["character"] :].endswith(" = fun(k, x) -> add(k, x)") and position["character"] == 2


UNBOUND = "let\n  été = fun(n) -> |halve(n)\nin\n  été(1)"
CREATED = "let\n  halve = fun(n) -> todo\n  été = fun(n) -> halve(n)\nin\n  été(1)"
BODY = span((1, 20), (1, 24))


def test_a_client_that_resolves_commands_selects_the_body_of_a_new_function():
    capabilities = deepcopy(FULL) | {"experimental": {"commands": {"commands": ["lanthorn.select"]}}}
    capabilities["textDocument"]["codeAction"]["resolveSupport"] = {"properties": ["edit", "command"]}
    with Client(capabilities) as client:
        editor = Editor(client, UNBOUND)
        action = client.actions(editor.cursor, only=["quickfix"])[-1]
        assert "edit" not in action
        action = client.request("codeAction/resolve", action)
        assert editor.applied(action["edit"]) == CREATED
        assert (action["command"]["command"], action["command"]["arguments"]) == (
            "lanthorn.select",
            [URI, BODY],
        )


def test_a_client_without_our_commands_is_shown_the_body():
    with Client(FULL | {"window": {"showDocument": {"support": True}}}) as client:
        command = client.actions(Editor(client, UNBOUND).cursor, only=["quickfix"])[-1]["command"]
        client.answers["window/showDocument"] = {"success": True}
        client.request("workspace/executeCommand", {key: command[key] for key in ("command", "arguments")})
        [shown] = [each["params"] for each in client.seen if each.get("method") == "window/showDocument"]
        assert shown == {"uri": URI, "takeFocus": True, "selection": BODY}
        with pytest.raises(Refused, match="URI and a range"):
            client.request("workspace/executeCommand", {"command": command["command"], "arguments": [URI, 1]})


def test_a_client_that_can_show_nothing_still_gets_the_new_function(plain_client):
    editor = Editor(plain_client, UNBOUND)
    assert executed(editor, plain_client.actions(editor.cursor, only=["quickfix"])[-1]) == CREATED
