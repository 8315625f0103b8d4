"""Opening the live split, and reading it."""

from tests.editors.nvim.driver import PARITY, until


def split(nvim, text=PARITY, at="letrec", command="LanthornPreview"):
    """Returns the source buffer and the preview's."""
    nvim.open(text)
    nvim.go_to(at)
    nvim.command(command)
    nvim.sees("Result")
    return nvim.lua("return { vim.fn.bufnr(), vim.fn.winbufnr(vim.fn.winnr('l')) }")


def enter(nvim, buffer):
    nvim.type(f"<Cmd>call win_gotoid(bufwinid({buffer}))<CR>")


def caption(nvim):
    return " ".join(nvim.text(nvim.lua("return vim.fn.bufnr('/caption/')")).split())


def reaches(nvim, words):
    return until(lambda: words in (text := caption(nvim)) and text)
