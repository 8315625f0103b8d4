"""Opening the live split, and reading it."""

from tests.editors.nvim.driver import PARITY, until


def split(nvim, text=PARITY, at="letrec", command="LanthornPreview"):
    """Returns the source buffer and the preview's."""
    nvim.open(text)
    nvim.go_to(at)
    nvim.command(command)
    nvim.sees("Result")
    return nvim.lua("return { vim.fn.bufnr(), vim.fn.bufnr('/preview/') }")


def enter(nvim, buffer):
    nvim.type(f"<Cmd>call win_gotoid(bufwinid({buffer}))<CR>")


def caption(nvim):
    """With the keys that its status line holds."""
    buffer = nvim.lua("return vim.fn.bufnr('/caption/')")
    keys = nvim.lua(
        """local win = vim.fn.bufwinid(...)
           return vim.api.nvim_eval_statusline(vim.wo[win].statusline, { winid = win }).str""",
        buffer,
    )
    return " ".join(f"{nvim.text(buffer)} {keys}".split())


def settle(nvim):
    """Returns once the preview has its answer, to the last key and the last move of the cursor."""
    until(lambda: not nvim.lua("return require('lanthorn.controls').stepper_of(vim.fn.bufnr()).busy"))


def reaches(nvim, words):
    return until(lambda: words in (text := caption(nvim)) and text)
