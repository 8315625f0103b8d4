"""What the manifest gives: colours, snippets and the walkthrough."""

from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually
from tests.editors.vscode.programs import EXAMPLES


def colours(pane, *words):
    return [pane.style(word).get("colour") for word in words]


def all_differ(found):
    return None not in found and len(set(found)) == len(found)


def test_a_keyword_is_coloured_only_as_a_whole_word(vscode):
    vscode.configure({"editor.semanticHighlighting.enabled": False})
    vscode.open("let\n  inc = 12\n  iffy = 3\n  élet = 4\n  plain = 5\nin\n  plain\n")
    eventually(lambda: all_differ(colours(vscode.source, "let", "plain", "12")))
    assert len(set(colours(vscode.source, "inc", "iffy", "élet", "plain"))) == 1
    assert len(set(colours(vscode.source, "let", "in"))) == 1


def test_markdown_fences_are_coloured_up_to_their_end(vscode):
    fence = '```lanthorn title="a.lanthorn"\nletrec f = fun(n,\n```\n'
    vscode.open(f"before\n\n{fence}\nthen\n\n~~~lanthorn\nif\n~~~\n\n```text\nelse\n```\n", "notes.md")
    eventually(lambda: all_differ(colours(vscode.source, "before", "letrec", "f", "n")))
    eventually(lambda: len(set(colours(vscode.source, "letrec", "if"))) == 1)
    assert len(set(colours(vscode.source, "before", "then", "else"))) == 1


def test_a_snippet_renames_its_uses_together(vscode):
    vscode.open("\n")
    vscode.command("Snippets: Insert Snippet")
    vscode.page.locator(".quick-input-list .monaco-list-row", has_text="mutual").first.click()
    vscode.source.shows("even(10)")
    vscode.keys.type("ping")
    vscode.source.shows("odd = fun(n) -> if eq(n, 0) then false else ping(sub(n, 1)) in ping(10)")


def test_the_walkthrough_has_a_picture_and_opens_an_example_with_its_preview(vscode):
    vscode.command("Welcome: Open Walkthrough...")
    vscode.choose("Get Started with Lanthorn")
    picture = vscode.page.locator(".getting-started-media img")
    eventually(lambda: picture.evaluate("(image) => image.naturalWidth"))
    vscode.page.get_by_role("button", name="Open Example").click()
    vscode.source.shows(EXAMPLES["parity"])
    expect(vscode.stepper().rule).to_have_text("Result")
    vscode.command("View: Revert and Close Editor")
