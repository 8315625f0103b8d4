"""The server's features, as they appear in VS Code."""

import re

from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually
from tests.editors.vscode.programs import PARITY, run
from tests.editors.vscode.workbench import FOCUSED


def test_a_shadowing_name_is_marked_until_it_is_mended(vscode):
    vscode.open(PARITY)
    vscode.go_to(3, 14)
    vscode.keys.type(", even")
    expect(vscode.source.errors).to_have_count(1)
    vscode.source.hover("n, e|ven)", "Already defined: even")
    vscode.keys.type("2")
    expect(vscode.source.errors).to_have_count(0)


def test_hover_on_letrec_shows_the_desugaring(vscode):
    vscode.open(PARITY)
    vscode.source.hover("let|rec", "even$0 = fun(n, even$1, odd$1)")


def test_desugar_rewrites_in_place_and_keeps_crlf(vscode):
    vscode.open(PARITY.replace("\n", "\r\n"))
    vscode.code_action("Desugar letrec")
    eventually(lambda: "letrec" not in vscode.source.text())
    text = vscode.saved_text()
    assert text.count("\n") == text.count("\r\n")
    assert "$" not in text
    assert run(text) == "true"


def test_an_untitled_document_is_checked_and_closing_it_clears_its_errors(vscode):
    problems = vscode.page.locator("[id='status.problems']")
    vscode.configure({"files.defaultLanguage": "lanthorn"})
    vscode.command("File: New Untitled Text File")
    expect(vscode.source.root).to_have_class(FOCUSED)
    expect(vscode.page.locator("[id='status.editor.mode']")).to_have_text("Lanthorn")
    vscode.keys.type("let 𝑥 = 1 in add(𝑥, nope)")
    vscode.source.hover("n|ope", "Not in scope: nope")
    expect(problems).to_have_text(re.compile(r"^\s*1\s"))
    vscode.command("View: Revert and Close Editor")
    expect(problems).to_have_text(re.compile(r"^\s*0\s"))


def test_restart_replaces_the_server(vscode):
    vscode.open("add(1, nope)")
    expect(vscode.source.errors).to_have_count(1)
    old = vscode.server.language_servers().keys()
    vscode.command("Lanthorn: Restart Server")
    eventually(lambda: (new := vscode.server.language_servers().keys()) and new.isdisjoint(old))
    vscode.keys.press("Control+a")
    vscode.keys.type("add(one, two)")
    expect(vscode.source.errors).to_have_count(2)
