from contextlib import ExitStack, closing

import pytest

from tests.editors.nvim.driver import Neovim, find_neovim


@pytest.fixture(scope="session")
def start_neovim(tmp_path_factory):
    program = find_neovim() or pytest.fail("there is no Neovim 0.11 or later: run make test-nvim")
    return lambda **options: closing(Neovim(program, tmp_path_factory.mktemp("neovim"), **options))


@pytest.fixture(scope="session")
def shared_neovim(start_neovim):
    with start_neovim() as editor:
        yield editor


@pytest.fixture
def nvim(shared_neovim):
    """One editor and server serve most tests, as starting them takes longer than a test does."""
    yield shared_neovim
    # Shown by pytest when the test has failed.
    print(shared_neovim.screen(), shared_neovim.lua("return _G.notified"))
    shared_neovim.type("<Esc><Cmd>silent tabonly! | new | silent only! | silent %bwipeout!<CR>")
    messages = shared_neovim.lua("_G.notified = {}; return vim.fn.execute('messages')")
    shared_neovim.command("messages clear")
    assert "stack traceback" not in messages, messages


@pytest.fixture
def small(nvim):
    """The editor in a terminal of the usual size."""
    nvim.command("set columns=80 lines=24")
    yield nvim
    print(nvim.screen())
    nvim.type("<Esc><Cmd>set columns=200 lines=60<CR>")


@pytest.fixture
def fresh_neovim(start_neovim):
    with ExitStack() as editors:
        yield lambda **options: editors.enter_context(start_neovim(**options))
