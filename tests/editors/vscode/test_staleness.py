"""The value at the end of a program, while the server's answer for the present text is late."""

import pytest

from tests.editors.vscode.code_server import eventually

PROGRAM = "let by = fun(amount) -> fun(x) -> mul(x, amount) in\nlet f = by(6) in f(7)\n"


def expect_hints(vscode, value):
    eventually(lambda: f"⇒ {value}" in vscode.source.inlay_hints())
    hints = vscode.source.inlay_hints()
    assert hints.count("⇒") == 1
    assert "captures amount" in hints


def reads(vscode, text):
    """With the hints in their places, and whatever the spacing."""
    return "".join(text.split()) in "".join(vscode.source.root.locator(".view-lines").inner_text().split())


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [("held.lanthorn", PROGRAM, 2), ("held.md", f"```lanthorn\n{PROGRAM}```\n", 3)],
    ids=["program", "notes"],
)
def test_an_old_value_gives_way_until_the_new_one_comes(vscode, name, text, line):
    vscode.open(text, name)
    expect_hints(vscode, 42)
    vscode.go_to(line, len("let f = by(6") + 1)
    for value in (420, 4200):
        with vscode.server.language_servers_paused():
            vscode.keys.type("0")
            expect_hints(vscode, "working it out…")
            # VS Code asks again by itself 0.8 seconds after an edit. The value must come without that.
            vscode.page.wait_for_timeout(1500)
        expect_hints(vscode, value)


def test_the_hints_keep_their_places_meanwhile_and_an_error_ends_the_wait(vscode):
    vscode.open(PROGRAM)
    expect_hints(vscode, 42)
    vscode.go_to(1, 1)
    with vscode.server.language_servers_paused():
        vscode.keys.type("let n = m in ")
        expect_hints(vscode, "working it out…")
        eventually(lambda: reads(vscode, "fun(x) captures amount ->"))
        eventually(lambda: reads(vscode, "f(7) ⇒ working it out…"))
    eventually(lambda: vscode.source.inlay_hints().strip() == "captures amount")
