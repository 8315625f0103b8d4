import subprocess
from contextlib import closing

import pytest

from tests.editors.nvim.driver import ROOT, Neovim, find_neovim


@pytest.fixture(scope="session")
def nvim(tmp_path_factory):
    """A Neovim with what `make nvim-parser` builds. It is also the tests' tree-sitter library."""
    home = tmp_path_factory.mktemp("with parser")
    subprocess.run(["make", "-s", "nvim-parser", f"NVIM_RUNTIME={home}/built"], cwd=ROOT, check=True)
    program = find_neovim() or pytest.fail("there is no Neovim 0.11 or later")
    with closing(
        Neovim(program, home, init="vim.opt.runtimepath:prepend(vim.fn.getcwd() .. '/built')")
    ) as editor:
        yield editor
