"""A real Helix in a terminal, typed into and read as a user would."""

import contextlib
import os
import shutil
import time

import pexpect
import pyte

from tests.editors.nvim.driver import PATIENCE_SECONDS

ESCAPE = "\x1b[27u"  # Unlike a bare escape, it cannot be taken for Alt with the next key.


def find_helix():
    return shutil.which("hx")


class Helix:
    def __init__(self, config, folder, text, columns=200, rows=45):
        self.file = folder / "program.lanthorn"
        self.file.write_text(text, "utf-8")
        self.terminal = pyte.Screen(columns, rows)
        self.stream = pyte.ByteStream(self.terminal)
        environment = {"XDG_CONFIG_HOME": str(config), "XDG_CACHE_HOME": str(folder), "TMPDIR": str(folder)}
        self.process = pexpect.spawn(
            find_helix(),
            [self.file.name],
            cwd=folder,
            env=os.environ | environment | {"TERM": "xterm-256color", "COLORTERM": "truecolor"},
            dimensions=(rows, columns),
        )
        self.process.delaybeforesend = None
        self.sees("NOR")

    def close(self):
        self.process.close(force=True)

    def screen(self):
        with contextlib.suppress(pexpect.TIMEOUT):
            while True:
                output = self.process.read_nonblocking(65536, timeout=0.05)
                if b"\x1b[c" in output:  # Helix waits to hear what terminal this is.
                    self.process.send("\x1b[?62c")
                self.stream.feed(output)
        return "\n".join(row.rstrip() for row in self.terminal.display)

    def until(self, holds):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not holds(screen := self.screen()):
            assert time.monotonic() < deadline, screen
        return screen

    def sees(self, text):
        return self.until(lambda screen: text in screen)

    def stops_seeing(self, text):
        return self.until(lambda screen: text not in screen)

    def type(self, keys):
        self.process.send(keys.replace("<Esc>", ESCAPE).replace("<CR>", "\r").encode())

    def saved(self):
        """The file is missing for a moment while Helix writes it, so this waits to be told."""
        self.type("<Esc>:write<CR>")
        self.sees("written")
        return self.file.read_text("utf-8").rstrip()

    def cell(self, text, offset=0):
        """The first character of the first occurrence, with its colours."""
        row, line = next((row, line) for row, line in enumerate(self.screen().splitlines()) if text in line)
        return self.terminal.buffer[row][line.index(text) + offset]
