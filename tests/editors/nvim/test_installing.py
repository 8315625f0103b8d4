"""A clone's root as a plugin, under Neovim's package managers."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.editors.nvim.driver import PARITY, PLUGIN, ROOT, SCRIPTS, until

PARTS = ["plugin", "ftdetect", "editors/nvim", "lanthorn", "lanthorn_ls", "lanthorn_dap"]

# What lazy.nvim does with a spec that has `ft`, and with one that has not.
LAZY = """
    vim.go.loadplugins = false
    vim.opt.runtimepath = { vim.env.VIMRUNTIME, vim.fn.fnamemodify(vim.v.progpath, ':p:h:h') .. '/lib/nvim' }
    local function source(folder)
      for _, file in ipairs(vim.fn.glob(root .. '/' .. folder .. '/**/*.lua', false, true)) do
        vim.cmd.source(file)
      end
    end
    local function load() vim.opt.runtimepath:prepend(root); source('plugin') end
    vim.cmd('filetype plugin indent on')
    source('ftdetect')
    if not is_lazy then return load() end
    vim.api.nvim_create_autocmd('FileType', { pattern = 'lanthorn', once = true, callback = function(event)
      load()
      vim.api.nvim_exec_autocmds('FileType', { buffer = event.buf, modeline = false })
    end })
"""
NVIM_DAP = "package.preload.dap = function() return { adapters = {}, configurations = {} } end"


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """Holds the files as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("origin") / "lanthorn"
    for part in PARTS:
        shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, folder)
    git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], ["commit", "--no-verify", "--message", "Start"]):
        subprocess.run([*git, *arguments], cwd=folder, check=True, capture_output=True)
    return folder


def assert_works(nvim):
    nvim.open(PARITY)
    assert nvim.lua("return { vim.bo.shiftwidth, vim.bo.indentexpr ~= '' }") == [2, True]
    nvim.command("LanthornPreview")
    nvim.sees("odd$0")
    nvim.command("help lanthorn")
    assert nvim.lua("return vim.fn.expand('%:t')") == "lanthorn.txt"


def test_vim_pack_installs_it_from_a_git_url(nvim, fresh_neovim, repository):
    if not nvim.lua("return vim.pack ~= nil"):
        pytest.skip("vim.pack came with Neovim 0.12")
    line = f"vim.pack.add({{ '{repository.as_uri()}' }}, {{ confirm = false }})"
    # --clean leaves the user's packages off the path.
    assert_works(
        fresh_neovim(plugin=None, init=f"vim.opt.packpath:append(vim.fn.stdpath('data') .. '/site')\n{line}")
    )


@pytest.mark.parametrize("is_lazy", ["true", "false"])
def test_it_loads_as_lazy_nvim_loads_it(fresh_neovim, repository, is_lazy):
    assert_works(fresh_neovim(plugin=None, init=f"local root, is_lazy = [[{repository}]], {is_lazy}\n{LAZY}"))


def test_one_command_installs_the_server_and_the_debugger(fresh_neovim, repository, tmp_path):
    """pip fetches the dependencies from its usual index."""
    (tmp_path / "python3").symlink_to(os.path.realpath(sys.executable))
    nvim = fresh_neovim(plugin=repository, path=str(tmp_path), init=NVIM_DAP)
    nvim.edit("nope")
    nvim.is_told(":LanthornInstall")
    nvim.command("LanthornInstall")
    assert (
        "is installed"
        in until(lambda: [told for told in nvim.lua("return _G.notified") if "installed" in told], 300)[0]
    )
    until(lambda: nvim.diagnostics() == [["unbound", "nope"]])
    adapter = nvim.lua("return require('dap').adapters.lanthorn.command")
    assert Path(adapter).is_relative_to(nvim.home)
    assert "lanthorn-dap" in subprocess.check_output([adapter, "--version"], text=True)


@pytest.mark.parametrize(
    ("python", "told"),
    [("exit 1", "Python 3.11 or later"), ('[ "$2" = -c ] || { echo no ensurepip; exit 1; }', "no ensurepip")],
)
def test_an_installation_that_fails_says_why(fresh_neovim, repository, tmp_path, python, told):
    (tmp_path / "python3").write_text(f"#!/bin/sh\n{python}\n")
    (tmp_path / "python3").chmod(0o755)
    nvim = fresh_neovim(plugin=repository, path=str(tmp_path))
    nvim.command("LanthornInstall")
    assert told in nvim.is_told("was not installed")


def test_nvim_dap_is_given_the_adapter_and_keeps_the_users_configurations(fresh_neovim):
    nvim = fresh_neovim(init=f"{NVIM_DAP}\nrequire('dap').configurations.lanthorn = {{ 'mine' }}")
    nvim.edit(PARITY)
    assert nvim.lua("return require('dap')") == {
        "adapters": {"lanthorn": {"type": "executable", "command": str(Path(SCRIPTS, "lanthorn-dap"))}},
        "configurations": {"lanthorn": ["mine"]},
    }


def test_the_help_has_every_command_and_its_tags_are_fresh(nvim, tmp_path):
    shutil.copy(PLUGIN / "doc" / "lanthorn.txt", tmp_path)
    nvim.lua("vim.cmd.helptags(...)", str(tmp_path))
    tags = (PLUGIN / "doc" / "tags").read_text("utf-8")
    assert tags == (tmp_path / "tags").read_text("utf-8")
    commands = {
        name for name in nvim.lua("return vim.tbl_keys(vim.api.nvim_get_commands({}))") if "Lanthorn" in name
    }
    assert commands == set(re.findall(r"^:(\w+)", tags, re.MULTILINE))
