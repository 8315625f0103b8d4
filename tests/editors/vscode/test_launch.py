"""Which program becomes the server. Every path here has a space in it."""

import shlex
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.editors.vscode.code_server import BARE_PYTHON, eventually
from tests.editors.vscode.window import new_window

SERVER = Path(sys.executable).with_name("lanthorn-ls")


def script(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


def recorder(path, program):
    """Makes `path` stand for `program`. The function returned gives the arguments of each run so far."""
    log = path.with_name(path.name + ".log")
    script(path, f'echo "$@" >> {shlex.quote(str(log))}\nexec {shlex.quote(str(program))} "$@"')
    log.write_text("")
    return log.read_text


@pytest.mark.parametrize(
    ("setting", "value", "file"),
    [
        ("pythonPath", "${workspaceFolder}/my tools/python one", "my work/my tools/python one"),
        ("pythonPath", "my tools/python two", "my work/my tools/python two"),
        ("serverPath", "~/my tools/server", "my tools/server"),
    ],
)
def test_a_setting_chooses_the_program_without_a_reload(vscode, setting, value, file):
    program, arguments = (BARE_PYTHON, "-m lanthorn_ls") if setting == "pythonPath" else (SERVER, "--stdio")
    runs = recorder(vscode.server.home / file, program)
    vscode.open("add(1, nope)")
    vscode.configure({f"lanthorn.{setting}": value})
    eventually(lambda: arguments in runs())
    expect(vscode.source.errors).to_have_count(1)


def test_restart_replaces_the_server(vscode):
    vscode.open("add(1, nope)")
    expect(vscode.source.errors).to_have_count(1)
    old = vscode.server.language_servers().keys()
    vscode.command("Lanthorn: Restart Server")
    eventually(lambda: (new := vscode.server.language_servers().keys()) and new.isdisjoint(old))
    vscode.keys.press("Control+a")
    vscode.keys.type("add(one, two)")
    expect(vscode.source.errors).to_have_count(2)


def test_a_wrong_setting_is_named(vscode):
    script(vscode.server.workspace / "old python", "echo 3.9")
    vscode.open("1")
    vscode.configure({"lanthorn.pythonPath": "./old python"})
    expect(vscode.notification("is Python 3.9")).to_contain_text("needs Python 3.11 or later")
    vscode.configure({"lanthorn.serverPath": "no-such-server"})
    expect(vscode.notification('Cannot run "no-such-server"')).to_contain_text("lanthorn.serverPath")


@pytest.fixture
def untrusted(browser):
    with new_window(browser, {"lanthorn.pythonPath": "${workspaceFolder}/planted"}, trusted=False) as vscode:
        yield vscode


def test_an_untrusted_folder_is_coloured_and_checked_but_chooses_no_program(untrusted):
    planted = untrusted.server.workspace / "planted"
    runs = recorder(planted, BARE_PYTHON)
    untrusted.configure({"lanthorn.serverPath": str(planted)})
    untrusted.load()
    expect(untrusted.page.locator("[id='status.workspaceTrust']")).to_contain_text("Restricted Mode")
    untrusted.open("let a = 12 in nope")
    eventually(lambda: len({piece["colour"] for piece in untrusted.source.pieces()}) >= 3)

    expect(untrusted.source.errors).to_have_count(1)
    assert untrusted.server.language_servers() == {}
    untrusted.keys.press("Control+a")
    untrusted.keys.type("add(one, two)")
    untrusted.command("Lanthorn: Restart Server")
    expect(untrusted.source.errors).to_have_count(2)

    untrusted.server.install_python()
    untrusted.command("Lanthorn: Restart Server")
    eventually(untrusted.server.language_servers)
    assert runs() == ""
