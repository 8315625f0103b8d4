"""The debugger, with a launch.json and without."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually
from tests.editors.vscode.programs import EXAMPLES, PARITY

REMOVE_BREAKPOINTS = "Remove All Breakpoints"


@pytest.fixture
def debugger(vscode):
    yield vscode
    toolbar = vscode.page.locator(".debug-toolbar")
    eventually(toolbar.is_hidden, retry=lambda: vscode.keys.press("Shift+F5"))
    vscode.command(REMOVE_BREAKPOINTS)
    if vscode.page.locator(".part.panel").is_visible():
        vscode.command("View: Toggle Panel Visibility")


def variable(vscode, name, value=""):
    rows = vscode.page.locator(".debug-variables .expression")
    return rows.filter(has_text=re.compile(rf"^{re.escape(name)}\W+{value}")).first


def press(vscode, button):
    vscode.page.locator(".debug-toolbar").get_by_role("button", name=re.compile(rf"^{button}\b")).click()


def test_f5_stops_shows_values_inline_goes_back_and_ends_with_the_value(debugger):
    debugger.open(EXAMPLES["primes"])
    debugger.break_at(23, 5)
    debugger.keys.press("F5")
    expect(variable(debugger, "n", "10$")).to_be_visible()
    eventually(lambda: "n = 10" in debugger.source.inline_values())

    press(debugger, "Continue")
    expect(variable(debugger, "n", "9$")).to_be_visible()
    eventually(lambda: "n = 9" in debugger.source.inline_values())
    press(debugger, "Reverse")
    expect(variable(debugger, "n", "10$")).to_be_visible()

    debugger.command(REMOVE_BREAKPOINTS)
    press(debugger, "Continue")
    expect(debugger.page.locator(".repl .value", has_text="29")).to_be_visible()
    assert not (debugger.server.workspace / ".vscode" / "launch.json").exists()


def test_an_example_is_debugged_without_being_saved(debugger):
    debugger.command("Lanthorn: Open Example")
    debugger.choose("parity")
    debugger.source.shows("even(10)")
    debugger.break_at(3, 3)
    debugger.keys.press("F5")
    expect(variable(debugger, "n", "9$")).to_be_visible()
    expect(debugger.source.root.locator(".debug-top-stack-frame-line")).to_be_visible()
    press(debugger, "Stop")
    debugger.source.click("e|ven(10)")
    debugger.command("View: Revert and Close Editor")


def test_the_desugared_program_keeps_the_breakpoints_of_its_source(debugger):
    debugger.open(PARITY)
    debugger.break_at(3, 3)
    debugger.command("Lanthorn: Debug Desugared Program")
    debugger.choose("passing")
    expect(variable(debugger, "odd$1")).to_be_visible()


def test_a_run_time_error_stops_at_its_expression(debugger):
    debugger.open("let f = fun(x) -> add(x, 1) in\nf(true)\n")
    debugger.keys.press("F5")
    expect(debugger.page.locator(".exception-widget")).to_contain_text("Expected number: true")
    expect(variable(debugger, "x", "true")).to_be_visible()


def test_a_relative_program_in_launch_json_is_found_in_the_workspace(debugger):
    launch = debugger.server.workspace / ".vscode" / "launch.json"
    entry = {"type": "lanthorn", "request": "launch", "name": "Relative", "program": "./launched.lanthorn"}
    launch.write_text(json.dumps({"version": "0.2.0", "configurations": [entry]}))
    try:
        debugger.open(PARITY, "launched.lanthorn")
        debugger.break_at(3, 3)
        debugger.open("1", "another.lanthorn")
        debugger.command("Debug: Select and Start Debugging")
        debugger.choose("Relative")
        expect(variable(debugger, "n", "9$")).to_be_visible()
    finally:
        launch.unlink()


def test_a_logpoint_logs_and_does_not_stop(debugger):
    debugger.open(PARITY)
    debugger.go_to(3, 3)
    debugger.command("Debug: Add Logpoint...")
    expect(debugger.page.locator(".breakpoint-widget .monaco-editor.focused")).to_be_visible()
    debugger.keys.insert_text("odd of {n}")
    debugger.keys.press("Enter")
    expect(debugger.source.root.locator(".codicon-debug-breakpoint-log").first).to_be_visible()
    debugger.keys.press("F5")
    expect(debugger.page.locator(".repl .value", has_text="odd of 1")).to_be_visible()
    expect(debugger.page.locator(".repl .value", has_text="true").last).to_be_visible()


def test_a_program_with_errors_is_refused_with_them(vscode):
    vscode.open("add(1, nope)")
    vscode.keys.press("F5")
    dialog = vscode.page.locator(".monaco-dialog-box")
    expect(dialog).to_contain_text("Not in scope: nope")
    dialog.get_by_role("button", name="Cancel").click()
