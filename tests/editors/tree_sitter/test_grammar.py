"""The grammar accepts the programs that our parser does, and finds the same nodes at the same places."""

import filecmp
import itertools
import json
import random
import shutil
import subprocess
import sys
import unicodedata

import pytest

from lanthorn.syntax import tree
from lanthorn.syntax.parser import parse
from tests.editors.nvim.driver import ROOT
from tests.edits import random_edit
from tests.programs import program

GRAMMAR = ROOT / "editors" / "tree-sitter"
KEYWORDS = ["let", "letrec", "in", "if", "then", "else", "fun"]

# Our tree has no nodes for the lists or for a variable's wrapper.
OUTLINES = """
    local unlisted = { program = true, parameters = true, arguments = true, variable = true }
    return vim.tbl_map(function(text)
      local root = vim.treesitter.get_string_parser(text, 'lanthorn'):parse()[1]:root()
      local found, pending = {}, { root }
      while not root:has_error() and #pending > 0 do
        local node = table.remove(pending)
        if not unlisted[node:type()] then
          table.insert(found, { node:type(), select(3, node:start()), (select(3, node:end_())) })
        end
        for index = node:named_child_count() - 1, 0, -1 do table.insert(pending, node:named_child(index)) end
      end
      return found
    end, ...)
"""
KINDS = {
    tree.Binder: "identifier",
    tree.Var: "identifier",
    tree.Num: "number",
    tree.Call: "call",
    tree.If: "if",
    tree.Fun: "function",
    tree.Binding: "binding",
}


def outline(text):
    """Each node's kind and extent in bytes, parents first; nothing if the text is refused."""
    parsed = parse(text)
    if parsed.errors:
        return []
    starts = tree.starts(parsed.root, parsed.start)
    bytes_before = [0, *itertools.accumulate(len(character.encode()) for character in text)]
    return [
        [
            KINDS.get(type(node)) or node.keyword,
            bytes_before[starts[node]],
            bytes_before[starts[node] + node.width],
        ]
        for node in tree.walk(parsed.root)
    ]


def accepted_by_both(nvim, texts):
    count = 0
    for start in range(0, len(texts), 500):
        batch = texts[start : start + 500]
        for text, theirs in zip(batch, nvim.lua(OUTLINES, batch), strict=True):
            assert theirs == outline(text), ascii(text)
            count += bool(theirs)
    return count


def test_generated_programs_and_the_examples(nvim):
    texts = [file.read_text("utf-8") for file in (ROOT / "examples").glob("*.lanthorn")]
    texts += [program(seed, hazards=seed % 2) for seed in range(400)]
    assert accepted_by_both(nvim, texts) == len(texts)


def test_programs_after_a_random_edit(nvim):
    chance, texts = random.Random(0), []
    for seed in range(2000):
        text = program(seed, size=12)
        start, end, added = random_edit(chance, text)
        texts.append(text[:start] + added + text[end:])
    assert 200 < accepted_by_both(nvim, texts) < 1800


def test_every_short_run_of_tokens(nvim):
    tokens = [*KEYWORDS, "x", "1", "(", ")", ",", "=", "->"]
    runs = [" ".join(run) for length in range(4) for run in itertools.product(tokens, repeat=length)]
    assert accepted_by_both(nvim, [*runs, *[f"let x = {run} in x" for run in runs]]) > 10


@pytest.mark.parametrize(
    "place", ["@", "@(1)", "f(@)", "fun(@) -> 1", "fun(a, @) -> 1", "let a = 1 @ = 2 in a"]
)
def test_a_keyword_is_never_a_name_but_may_start_one(nvim, place):
    assert accepted_by_both(nvim, [place.replace("@", word) for word in KEYWORDS]) == 0
    names = [word + rest for word in KEYWORDS for rest in ("x", "1", "_", "é", "$0", "\u0301")]
    assert accepted_by_both(nvim, [place.replace("@", name) for name in names]) == len(names)


def test_corners(nvim):
    legal = ["let in 3", "fun() -> 3", "007", "\ufeff1", "let a = 1b = 2in b", "f\r\n(\r\n)", "odd$1", "𝑥名"]
    legal.append("add(1, " * 3000 + "1" + ")" * 3000)
    assert accepted_by_both(nvim, legal) == len(legal)
    illegal = [
        "f(1)(2)",
        "f(1,)",
        "(1)",
        "-1",
        "1.5",
        "_a",
        "if true then1else2",
        "1 2",
        "x'",
        "1\ufeff",
        "1\0",
    ]
    assert accepted_by_both(nvim, illegal) == 0


def test_characters_are_letters_and_spaces_alike(nvim):
    """Only those that have kept their category since Unicode 3.2, as the two may know different versions."""
    every = map(chr, range(sys.maxunicode + 1))
    settled = [c for c in every if unicodedata.ucd_3_2_0.category(c) == unicodedata.category(c)]
    assigned = [c for c in settled if unicodedata.category(c) not in ("Cn", "Cs", "Co")]
    chosen = assigned[:256] + assigned[256::61] + [c for c in assigned if c.isspace()]
    assert accepted_by_both(nvim, [form.format(c) for c in chosen for form in ("{}a", "a{}")]) > 1000


def generated(folder, *arguments):
    shutil.copytree(GRAMMAR, folder)
    (folder / "src" / "parser.c").unlink()
    subprocess.run(["tree-sitter", "generate", "--abi", "14", *arguments], cwd=folder, check=True)
    return folder / "src"


def test_the_committed_parser_is_what_the_grammar_generates(tmp_path):
    """In two halves, as the letters of a name are those of the Node.js that ran grammar.js."""
    committed = GRAMMAR / "src"
    ours, fresh = (
        json.loads((src / "grammar.json").read_text()) for src in (committed, generated(tmp_path / "a"))
    )
    del ours["rules"]["identifier"], fresh["rules"]["identifier"]
    assert ours == fresh
    assert filecmp.cmp(
        committed / "parser.c", generated(tmp_path / "b", "src/grammar.json") / "parser.c", False
    )
