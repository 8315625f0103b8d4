"""What the manifest gives without the server: colours, indentation and snippets."""

import pytest

from tests.editors.vscode.code_server import eventually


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


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("letrec\n  f = fun(n) ->", "letrec\n  f = fun(n) ->\n    "),
        ("let\n  a = 1\n  b = thin", "let\n  a = 1\n  b = thin\n  "),
        ("let\n  a = let\n    b = 1\n  in b\n  in", "let\n  a = let\n    b = 1\n  in b\nin\n  "),
    ],
)
def test_enter_indents(vscode, before, after):
    def press_enter_afresh():
        vscode.command("File: Revert File")
        vscode.source.shows(before)
        vscode.keys.press("Control+End")
        vscode.keys.press("Enter")

    vscode.open(before)
    # VS Code indents only once it has loaded the language and coloured the lines above.
    eventually(lambda: vscode.source.text() == after, retry=press_enter_afresh)


def test_a_snippet_renames_its_uses_together(vscode):
    vscode.open("\n")
    vscode.command("Snippets: Insert Snippet")
    vscode.page.locator(".quick-input-list .monaco-list-row", has_text="mutual").first.click()
    vscode.source.shows("even(10)")
    vscode.keys.type("ping")
    vscode.source.shows("odd = fun(n) -> if eq(n, 0) then false else ping(sub(n, 1)) in ping(10)")
