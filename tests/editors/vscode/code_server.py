"""Runs code-server, which is VS Code in a browser, with the built .vsix installed."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from playwright.sync_api import Error as BrowserError

PROJECT = Path(__file__).resolve().parents[3]
VSIX = PROJECT / "dist" / "lanthorn.vsix"
MODULES = PROJECT / ".cache" / "code-server" / "node_modules"
NODE = PROJECT / ".cache" / "tools" / "nodejs@24" / "bin" / "node"
# The interpreter under the venv, which has none of the project's packages.
BARE_PYTHON = Path(sys._base_executable).resolve()
PATIENCE = int(os.environ.get("LANTHORN_PATIENCE", "60"))

SETTINGS = {
    "chat.disableAIFeatures": True,
    "extensions.autoCheckUpdates": False,
    "extensions.ignoreRecommendations": True,
    "files.autoSave": "off",
    "files.hotExit": "off",
    "git.enabled": False,
    "security.workspace.trust.startupPrompt": "never",
    "telemetry.telemetryLevel": "off",
    "update.mode": "none",
    "workbench.enableExperiments": False,
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "workbench.startupEditor": "none",
}
# One key, as the Command Palette is slow.
TIDY_KEY = "Control+Alt+t"
TIDY = ["notifications.clearAll", "workbench.action.files.saveFiles", "workbench.action.closeAllGroups"]


def eventually(look, *, retry=None):
    """Wait until `look` gives something true, and return that. `retry` is done first, and now and again."""
    deadline = time.monotonic() + PATIENCE
    pause = 4
    while time.monotonic() < deadline:
        if retry:
            retry()
        next_try = min(deadline, time.monotonic() + pause)
        while time.monotonic() < next_try:
            try:
                if found := look():
                    return found
            except BrowserError as error:
                # A preview that is replaced while it is read. The next look finds the new one.
                if not re.search("Frame was detached|Execution context was destroyed", error.message):
                    raise
            time.sleep(0.1)
        pause *= 1.5
    raise AssertionError(f"Still not so after {PATIENCE} seconds.")


class CodeServer:
    """A VS Code with a home of its own. Its PATH is only `self.bin`, which starts with no Python."""

    def __init__(self, home, settings):
        self.home = home
        self.bin = home / "bin"
        self.bin.mkdir()
        self.workspace = home / "my work"
        self.workspace.mkdir()
        self.settings = home / "user data" / "User" / "settings.json"
        self.settings.parent.mkdir(parents=True)
        self.settings.write_text(json.dumps(SETTINGS | settings))
        tidy = {"key": "ctrl+alt+t", "command": "runCommands", "args": {"commands": TIDY}}
        self.settings.with_name("keybindings.json").write_text(json.dumps([tidy]))
        self.command = [
            NODE,
            MODULES / "code-server" / "out" / "node" / "entry.js",
            *["--user-data-dir", home / "user data", "--extensions-dir", home / "my extensions"],
            *["--disable-telemetry", "--disable-update-check"],
        ]
        # VSCODE_CLI stops VS Code from asking a login shell for another PATH.
        self.env = {"HOME": home, "PATH": self.bin, "EXTENSIONS_GALLERY": "{}", "VSCODE_CLI": "1"}
        self.port = None

    def install_python(self):
        (self.bin / "python3").symlink_to(BARE_PYTHON)

    @contextmanager
    def running(self, temporary, *, trusted):
        env = self.env | {"TMPDIR": temporary}
        install = [*self.command, "--install-extension", VSIX]
        installed = subprocess.run(install, env=env, capture_output=True, text=True, timeout=3 * PATIENCE)
        assert installed.returncode == 0, installed.stderr
        flags = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"]
        flags += ["--disable-getting-started-override"] + ["--disable-workspace-trust"] * trusted
        log = self.home / "code-server.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [*self.command, *flags],
                env=env,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        try:
            self.port = eventually(lambda: re.search(r"http://127\.0\.0\.1:(\d+)/", log.read_text()))[1]
            yield
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def language_servers(self):
        """The command line of each running language server that this VS Code started, by process id."""
        found = {}
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                words = (process / "cmdline").read_text().split("\0")[:-1]
                if "lanthorn_ls" in words and (process / "cwd").resolve().is_relative_to(self.home):
                    found[int(process.name)] = words
        return found

    @contextmanager
    def language_servers_paused(self):
        servers = self.language_servers()
        assert servers
        try:
            for server in servers:
                os.kill(server, signal.SIGSTOP)
            yield
        finally:
            for server in servers:
                os.kill(server, signal.SIGCONT)
