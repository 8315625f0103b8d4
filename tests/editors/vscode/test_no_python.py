"""What differs with no Python on PATH. The modules that have both HOSTS show what does not."""

from playwright.sync_api import expect

HOSTS = ["wasm"]


def test_the_server_runs_with_no_process_and_no_complaint(vscode):
    vscode.open("add(1, nope)")
    expect(vscode.source.errors).to_have_count(1)
    assert vscode.server.language_servers() == {}
    expect(vscode.page.locator(".notification-toast")).to_have_count(0)


def test_the_debugger_says_that_it_needs_python(vscode):
    vscode.open("add(1, 2)")
    vscode.keys.press("F5")
    dialog = vscode.page.locator(".monaco-dialog-box")
    expect(dialog).to_contain_text("Debugging needs Python 3.11 or later, but none is on PATH")
    dialog.get_by_role("button", name="Cancel").click()
