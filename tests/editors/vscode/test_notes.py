"""Programs in the `lanthorn` fences of Markdown."""

import pytest
from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually
from tests.editors.vscode.window import new_window

HOSTS = ["python", "wasm"]

NOTES = """\
# Notes, with prose: that is (no program

```lanthorn
letrec up = fun(n) -> if eq(n, 3) then 111 else up(add(n, 1))
in up(0)
```

> ```lanthorn
> letrec down = fun(n) -> if eq(n, 0) then 222 else down(sub(n, 1))
> in down(3)
> ```

```lanthorn
let total = 333 in totl
```
"""


def test_a_fence_has_its_errors_fixes_hover_and_value(vscode):
    vscode.open(NOTES, "notes [1].md")
    expect(vscode.source.errors).to_have_count(1)
    eventually(lambda: "111" in vscode.source.inlay_hints() and "222" in vscode.source.inlay_hints())
    vscode.source.hover("in d|own(3)", "down$0")
    vscode.go_to(14, 21)
    vscode.code_action("total")
    eventually(lambda: vscode.saved_text() == NOTES.replace("totl", "total"))
    eventually(lambda: "333" in vscode.source.inlay_hints())


def test_the_preview_is_of_the_fence_that_the_cursor_was_last_in(vscode):
    vscode.open(NOTES, "previewed.md")
    vscode.go_to(9, 20)
    vscode.command("Lanthorn: Preview Desugaring to the Side")
    side = vscode.stepper()
    side.shows("down$0")
    expect(side.value).to_have_text("value: 222")
    vscode.go_to(1, 2)
    vscode.keys.type("\n\nmore prose\n")
    side.settle()
    side.shows("down$0")
    vscode.go_to(7, 10)
    side.shows("up$0")
    side.button("evaluation").click()
    side.button("To the end").click()
    eventually(lambda: side.text().strip() == "111")


def test_run_and_the_preview_action_take_the_fence_at_the_cursor(vscode):
    vscode.open(NOTES, "run.md")
    vscode.go_to(9, 20)
    vscode.command("Lanthorn: Run Program")
    vscode.notification("222")
    vscode.keys.press("Escape")
    vscode.go_to(9, 20)
    vscode.code_action("Preview desugaring")
    vscode.stepper().shows("down$0")


def test_rendered_markdown_colours_a_fence_and_keeps_its_text_as_text(vscode):
    vscode.open(
        "Code:\n\n```lanthorn\nletrec f = fun(n) -> <b>1</b> in f\n```\n\n```js\nnew A\n```\n", "shown.md"
    )
    vscode.command("Markdown: Open Preview to the Side")
    page = vscode.page.locator("iframe.webview").content_frame.frame_locator("#active-frame")
    expect(page.locator(".hljs-keyword")).to_have_text(["letrec", "in", "new"])
    expect(page.locator("pre").first).to_contain_text("-> <b>1</b> in f")
    plain = page.locator("pre code").first.evaluate("(code) => getComputedStyle(code).color")
    expect(page.locator(".hljs-keyword").first).not_to_have_css("color", plain)


@pytest.fixture
def new_vscode(browser):
    with new_window(browser) as vscode:
        vscode.server.install_python()
        vscode.load()
        yield vscode


def test_markdown_starts_no_server_until_it_has_a_fence(new_vscode):
    new_vscode.open("About `lanthorn`:\n\n```text\nnope\n```\n", "plain.md")
    new_vscode.command("Developer: Show Running Extensions")
    expect(new_vscode.page.locator(".runtime-extensions-editor .name", has_text="Lanthorn")).to_be_visible()
    new_vscode.keys.press("Escape")
    expect(new_vscode.page.locator(".runtime-extensions-editor")).to_be_hidden()
    assert new_vscode.server.language_servers() == {}

    for language, errors in [("lanthorn", 1), ("text", 0), ("lanthorn", 1)]:
        new_vscode.go_to(3, 4)
        new_vscode.keys.press("Shift+End")
        new_vscode.keys.type(language)
        new_vscode.keys.press("Escape")
        expect(new_vscode.source.errors).to_have_count(errors)
