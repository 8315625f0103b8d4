import re
import shutil
import sys
from pathlib import Path

from tests.editors.nvim.driver import PARITY, PLUGIN, ROOT, SCRIPTS, until


def copy_of_plugin(checkout):
    return shutil.copytree(PLUGIN, checkout / "editors" / "nvim")


def health(nvim):
    nvim.command("checkhealth lanthorn")
    return until(lambda: "logs to" in (text := nvim.text()) and text)


def test_health_reports_the_server(nvim):
    nvim.open(PARITY)
    report = health(nvim)
    assert "lanthorn-ls" in report
    assert "Running" in report
    assert "ERROR" not in report
    assert "WARNING" not in report


def test_the_server_is_found_in_the_checkout_of_a_linked_plugin(fresh_neovim, tmp_path):
    checkout = tmp_path / "my checkout"
    (tmp_path / "link").symlink_to(copy_of_plugin(checkout))
    (checkout / ".venv").mkdir()
    (checkout / ".venv" / Path(SCRIPTS).name).symlink_to(SCRIPTS)
    nvim = fresh_neovim(plugin=tmp_path / "link", path=str(tmp_path))
    nvim.open("nope")
    until(lambda: nvim.diagnostics() == [["unbound", "nope"]])


def test_a_missing_server_is_explained(fresh_neovim, tmp_path):
    nvim = fresh_neovim(plugin=copy_of_plugin(tmp_path), path=str(tmp_path))
    nvim.edit(PARITY)
    assert ":LanthornInstall" in nvim.is_told("`lanthorn-ls` was not found")
    nvim.command("LanthornPreview")
    nvim.is_told(":checkhealth lanthorn")
    assert "was not found" in health(nvim)


def test_no_program_in_the_folder_being_edited_is_taken_for_the_server(fresh_neovim, tmp_path):
    impostor = tmp_path / "lanthorn-ls"
    impostor.write_text("#!/bin/sh\n: > ran\n")
    impostor.chmod(0o755)
    nvim = fresh_neovim(
        plugin=copy_of_plugin(tmp_path / "checkout"), path=".", init=f"vim.cmd.cd([[{tmp_path}]])"
    )
    nvim.edit(PARITY)
    nvim.is_told("was not found")
    assert not (tmp_path / "ran").exists()


def test_the_documented_command_imports_nothing_from_that_folder(fresh_neovim, tmp_path):
    for module in ("token", "random", "lanthorn_ls"):
        (tmp_path / f"{module}.py").write_text("raise SystemExit(1)")
    lines = re.search(r"vim.lsp.config.*?\n}\)", (ROOT / "docs" / "neovim.md").read_text("utf-8"), re.DOTALL)[
        0
    ]
    nvim = fresh_neovim(
        init=f"vim.cmd.cd([[{tmp_path}]])\n" + lines.replace("/path/to/python", sys.executable)
    )
    nvim.open("nope")
    until(nvim.diagnostics)


def test_commands_say_where_they_work(nvim):
    nvim.command("LanthornRun")
    nvim.is_told("in a .lanthorn file")


def test_the_documented_lines_work_without_the_plugin(fresh_neovim):
    section = (ROOT / "docs" / "neovim.md").read_text("utf-8").split("## Without the plugin")[1]
    nvim = fresh_neovim(plugin=None, init=re.search(r"```lua\n(.*?)```", section, re.DOTALL)[1])
    nvim.open(PARITY)
    nvim.choose("Preview desugaring")
    until(lambda: "odd$0" in nvim.text())
    assert nvim.lua("return vim.bo.readonly")
    assert nvim.diagnostics() == []
