"""A real headless Neovim, typed into and read as a user would."""

import json
import os
import queue
import re
import shutil
import subprocess
import sysconfig
import threading
import time
from itertools import dropwhile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PLUGIN = ROOT / "editors" / "nvim"
SCRIPTS = sysconfig.get_path("scripts")
PATH = SCRIPTS + os.pathsep + os.environ.get("PATH", "")
EXAMPLES = {file.stem: file.read_text("utf-8") for file in sorted((ROOT / "examples").glob("*.lanthorn"))}
PARITY, PRIMES, MERGESORT = EXAMPLES["parity"], EXAMPLES["primes"], EXAMPLES["mergesort"]
PATIENCE_SECONDS = 60


def find_neovim():
    program = shutil.which("nvim", path=PATH)
    banner = subprocess.run([program, "--version"], capture_output=True, text=True).stdout if program else ""
    version = re.search(r"v(\d+)\.(\d+)", banner)
    return program if version and (int(version[1]), int(version[2])) >= (0, 11) else None


def until(probe, seconds=PATIENCE_SECONDS):
    """Polls until the probe gives something true, and returns that."""
    deadline, pause = time.monotonic() + seconds, 0.001
    while not (result := probe()):
        assert time.monotonic() < deadline, "Neovim never got there"
        time.sleep(pause)
        pause = min(pause * 2, 0.05)
    return result


class Neovim:
    def __init__(self, program, home, *, plugin=PLUGIN, init="", path=PATH):
        self.home = home
        self.files = 0
        if plugin:
            init = f"vim.opt.runtimepath:prepend({json.dumps(str(plugin), ensure_ascii=False)})\n{init}"
        (home / "init.lua").write_text(f"vim.cmd('set noswapfile columns=200 lines=60')\n{init}", "utf-8")
        folders = {f"XDG_{kind}_HOME": str(home) for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
        remote = Path(__file__).with_name("remote.lua")
        with (home / "messages").open("w") as messages:
            self.process = subprocess.Popen(
                [program, "--headless", "--clean", "-u", "init.lua", "-S", remote],
                cwd=home,
                env=os.environ | folders | {"PATH": path},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=messages,
                encoding="utf-8",
            )
        self.answers = queue.Queue()
        threading.Thread(target=self.read_answers, daemon=True).start()

    def read_answers(self):
        with self.process.stdout as lines:
            for line in lines:
                self.answers.put(json.loads(line))
        self.answers.put({"ok": False, "value": "Neovim has exited"})

    def close(self):
        self.process.stdin.close()
        try:
            self.process.wait(PATIENCE_SECONDS)
        finally:
            self.process.kill()

    def lua(self, code, *arguments):
        print(json.dumps({"code": code, "arguments": arguments}), file=self.process.stdin, flush=True)
        answer = self.answers.get(timeout=PATIENCE_SECONDS)
        assert answer["ok"], answer["value"]
        return answer.get("value")

    def command(self, line):
        self.lua("vim.cmd(...)", line)

    def type(self, keys):
        """Returns once Neovim has taken every key."""
        self.lua("_G.typed = false; vim.api.nvim_input(... .. '<Cmd>lua _G.typed = true<CR>')", keys)
        until(lambda: self.lua("return _G.typed"))

    def edit(self, text, extension="lanthorn"):
        self.files += 1
        file = self.home / f"program {self.files}.{extension}"
        file.write_bytes(text.encode())
        self.lua("vim.cmd.edit(vim.fn.fnameescape(...))", str(file))

    def open(self, text, extension="lanthorn"):
        self.edit(text, extension)
        until(lambda: self.lua("return #vim.lsp.get_clients({ bufnr = 0 }) > 0"))

    def settle(self):
        """Returns once the server has answered what typing has asked of its indenter."""
        waiting = """for _, request in pairs(vim.lsp.get_clients({ bufnr = 0 })[1].requests) do
                       if request.method == 'textDocument/onTypeFormatting' then return true end
                     end"""
        until(lambda: not self.lua(waiting))

    def press(self, key):
        """Like a person's finger, and unlike `type`, it leaves nothing queued behind the key."""
        self.lua("_G.tick = vim.b.changedtick; vim.api.nvim_input(...)", key)
        until(lambda: self.lua("return vim.b.changedtick ~= _G.tick"))
        self.settle()

    def go_to(self, text):
        """Puts the cursor on the first occurrence."""
        self.type(f"gg0<Cmd>call search('\\V{text}', 'c')<CR>")
        assert self.lua("return vim.fn.getline('.'):sub(vim.fn.col('.'))").startswith(text)

    def choose(self, title, keys="gra"):
        self.lua("_G.choice, _G.menu = ..., nil", title)
        self.type(keys)
        menu = until(lambda: self.lua("return _G.menu"))
        assert title.lower() in "\n".join(menu).lower()

    def text(self, buffer=0):
        return "\n".join(self.lua("return vim.api.nvim_buf_get_lines(..., 0, -1, true)", buffer)) + "\n"

    def screen(self):
        return self.lua("""
            vim.cmd('redraw!')
            local rows = {}
            for row = 1, vim.o.lines - 1 do
              local cells = {}
              for column = 1, vim.o.columns do cells[column] = vim.fn.screenstring(row, column) end
              rows[row] = table.concat(cells):gsub(' +$', '')
            end
            return table.concat(rows, '\\n')
        """)

    def rows_from(self, text):
        """The screen from the first row that holds `text`. From 0.12, a lens has a row of its own."""
        return list(dropwhile(lambda row: text not in row, self.screen().splitlines()))

    def sees(self, text):
        return until(lambda: text in (screen := self.screen()) and screen)

    def stops_seeing(self, text):
        until(lambda: text not in self.screen())

    def is_told(self, text):
        return until(lambda: [each for each in self.lua("return _G.notified") if text in each])[0]

    def diagnostics(self, buffer=0):
        """The code of each error and warning, with the text it marks."""
        return self.lua(
            """return vim.tbl_map(function(d)
                 local lines = vim.api.nvim_buf_get_text(d.bufnr, d.lnum, d.col, d.end_lnum, d.end_col, {})
                 return { d.code, lines[1] }
               end, vim.diagnostic.get(..., { severity = { min = vim.diagnostic.severity.WARN } }))""",
            buffer,
        )

    def highlighted(self, group, buffer=0):
        return self.lua(
            """local group, buf = ...
               return vim.iter(vim.api.nvim_buf_get_extmarks(buf, -1, 0, -1, { details = true }))
                 :filter(function(mark) return mark[4].hl_group == group end)
                 :map(function(mark)
                   local _, row, col, to = unpack(mark)
                   local lines = vim.api.nvim_buf_get_text(buf, row, col, to.end_row, to.end_col, {})
                   return table.concat(lines, '\\n')
                 end):totable()""",
            group,
            buffer,
        )

    def windows(self):
        return self.lua("return #vim.api.nvim_list_wins()")
