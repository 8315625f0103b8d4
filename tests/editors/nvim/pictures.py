"""Retakes the pictures of docs/neovim.md, at 80 by 24. Needs tmux and the font DejaVu Sans Mono.

Run from the project's root, with Neovim on PATH: python -m tests.editors.nvim.pictures
"""

import os
import re
import shutil
import subprocess
import tempfile
import time
from contextlib import closing
from itertools import product
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

from tests.editors.nvim.driver import PATH, ROOT, find_neovim, until

IMAGES = ROOT / "docs" / "images"
CELL_WIDTH, CELL_HEIGHT, FONT_SIZE = 9, 19, 15
SECONDS_TO_SETTLE = 1
UNDERLINE_STYLE = re.compile(r"\x1b\[(58;|4:)[^m]*m")  # pyte misreads these.


class Terminal:
    def __init__(self, file, *options):
        self.home = Path(tempfile.mkdtemp())
        shutil.copyfile(file, self.home / Path(file).name)
        folders = {f"XDG_{kind}_HOME": str(self.home) for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
        self.environment = os.environ | folders | {"PATH": PATH, "LANG": "C.UTF-8"}
        neovim = [find_neovim(), "--clean", "--cmd", f"set termguicolors runtimepath^={ROOT}", *options]
        self.tmux("-f", os.devnull, "new-session", "-d", "-x", "80", "-y", "24", *neovim, Path(file).name)

    def tmux(self, *arguments):
        command = ["tmux", "-S", self.home / "socket", *arguments]
        return subprocess.check_output(command, cwd=self.home, env=self.environment, encoding="utf-8")

    def close(self):
        self.tmux("kill-server")
        shutil.rmtree(self.home, ignore_errors=True)

    def screen(self, *options):
        return self.tmux("capture-pane", "-p", *options)

    def type(self, keys, then_sees=""):
        self.tmux("send-keys", "-l", keys)
        until(lambda: then_sees in self.screen())
        time.sleep(SECONDS_TO_SETTLE)

    def picture(self):
        screen = pyte.Screen(*map(int, self.tmux("display", "-p", "#{pane_width} #{pane_height}").split()))
        text = UNDERLINE_STYLE.sub("", self.screen("-e", "-N"))
        pyte.Stream(screen).feed(text.removesuffix("\n").replace("\n", "\r\n"))
        fonts = [ImageFont.truetype(f"DejaVuSansMono{face}.ttf", FONT_SIZE) for face in ("", "-Bold")]
        image = Image.new("RGB", (screen.columns * CELL_WIDTH, screen.lines * CELL_HEIGHT))
        pen = ImageDraw.Draw(image)
        for row, column in product(range(screen.lines), range(screen.columns)):
            cell, x, y = screen.buffer[row][column], column * CELL_WIDTH, row * CELL_HEIGHT
            colours = ["grey" if colour == "default" else f"#{colour}" for colour in (cell.fg, cell.bg)]
            ink, paper = colours[::-1] if cell.reverse else colours
            pen.rectangle((x, y, x + CELL_WIDTH, y + CELL_HEIGHT), paper)
            pen.text((x, y), cell.data, ink, fonts[cell.bold])
        return image


def take(name, background, *moves):
    options = ["--cmd", f"set background={background}"]
    with closing(Terminal(ROOT / "examples" / "mergesort.lanthorn", *options)) as terminal:
        terminal.type("G", "⇒")
        terminal.type("30G^zz")
        for keys, then_sees in moves:
            terminal.type(keys, then_sees)
        terminal.type(":echo\r")
        terminal.picture().save(IMAGES / f"neovim-{name}.png", optimize=True)


if __name__ == "__main__":
    take("split", "dark", (":LanthornPreview\r", "⇒ 123459"))
    take("inline", "light", (":LanthornInline\r", "⇒ 123459"))
    take(
        "evaluation",
        "dark",
        ("24G^3w:LanthornPreview evaluation\r", "Step 0"),
        (":LanthornStep cursor\r", "less("),
    )
