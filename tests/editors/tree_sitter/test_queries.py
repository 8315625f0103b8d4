import json
import os
import shutil
import subprocess

import pytest

from tests.editors.nvim.driver import PARITY, ROOT, until

QUERIES = ROOT / "editors" / "tree-sitter" / "queries"
PROGRAM = "letrec twice = fun(f, x) -> f(f(x)) n = 2 in if eq(n, 0) then true else twice(add, n)"


def captured(nvim, query, text=PROGRAM):
    """Each capture's name, text and column."""
    return nvim.lua(
        """local source, text = ...
           local query, found = vim.treesitter.query.parse('lanthorn', source), {}
           local root = vim.treesitter.get_string_parser(text, 'lanthorn'):parse()[1]:root()
           for id, node in query:iter_captures(root, text) do
             local _, column = node:start()
             table.insert(found, { query.captures[id], vim.treesitter.get_node_text(node, text), column })
           end
           return found""",
        (QUERIES / f"{query}.scm").read_text("utf-8"),
        text,
    )


@pytest.mark.parametrize(
    ("query", "capture", "texts"),
    [
        ("highlights", "function", ["twice", "f", "f", "twice"]),
        ("highlights", "function.builtin", ["eq", "add"]),
        ("highlights", "constant.builtin.boolean", ["true"]),
        ("highlights", "variable.parameter", ["f", "x"]),
        ("highlights", "variable", ["x", "n", "n", "n"]),
        ("locals", "local.definition.function", ["twice"]),
        ("locals", "local.definition.variable", ["n"]),
        ("locals", "local.definition.variable.parameter", ["f", "x"]),
        ("locals", "local.scope", [PROGRAM, "fun(f, x) -> f(f(x))"]),
        ("textobjects", "function.inner", ["f(f(x))"]),
        ("textobjects", "assignment.outer", ["twice = fun(f, x) -> f(f(x))", "n = 2"]),
    ],
)
def test_captures(nvim, query, capture, texts):
    assert [text for name, text, _ in captured(nvim, query) if name == capture] == texts


def test_every_token_has_exactly_one_highlight(nvim):
    tokens = [text for _, text, _ in sorted(captured(nvim, "highlights"), key=lambda found: found[2])]
    assert "".join(tokens) == PROGRAM.replace(" ", "")


def test_neovim_colours_and_folds_with_the_parser(nvim):
    nvim.edit(PARITY)
    assert nvim.lua("return vim.bo.syntax") == ""
    until(lambda: nvim.screen() and nvim.lua("return vim.treesitter.get_captures_at_cursor()") == ["keyword"])
    nvim.command("setlocal foldmethod=expr foldexpr=v:lua.vim.treesitter.foldexpr()")
    nvim.sees("5 lines: letrec")


def test_the_preview_is_coloured_by_it_too(nvim):
    nvim.open(PARITY)
    nvim.command("LanthornPreview")
    nvim.sees("odd$0")
    nvim.type("<C-w>l")
    nvim.go_to("odd$0")
    until(
        lambda: nvim.screen() and nvim.lua("return vim.treesitter.get_captures_at_cursor()") == ["function"]
    )


def test_the_command_line_finds_the_language_and_colours_a_file(tmp_path):
    shutil.copytree(ROOT / "editors" / "tree-sitter", tmp_path / "tree-sitter-lanthorn")
    config = tmp_path / "config.json"
    config.write_text(json.dumps({"parser-directories": [str(tmp_path)], "theme": {"keyword": "red"}}))
    command = ["tree-sitter", "highlight", "--config-path", config, "--html", "--css-classes"]
    page = subprocess.check_output(
        [*command, ROOT / "examples" / "mergesort.lanthorn"],
        env=os.environ | {"TREE_SITTER_LIBDIR": str(tmp_path / "built")},
        cwd=tmp_path,
        text=True,
    )
    assert "<span class='keyword'>letrec</span>" in page
