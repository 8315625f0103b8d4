"""Names each place that lacks a built-in of the table in lanthorn/syntax/builtins.py."""

import re
from itertools import product

import pytest

import lanthorn
from lanthorn.analysis.program import Program
from lanthorn.calculus.printer import show_term
from lanthorn.calculus.translate import WIDTH, lambda_term
from lanthorn.syntax.builtins import BUILTINS, CONSTANTS, OPERATIONS, SIGNATURES
from tests.calculus.terms import normal_form
from tests.command import ROOT
from tests.oracle import outcome

# Files that cannot import the table: what marks a line that lists built-ins, and which it must list.
LISTS = [
    ("editors/nvim/syntax/lanthorn.vim", "keyword lanthornBoolean", CONSTANTS),
    ("editors/nvim/syntax/lanthorn.vim", "keyword lanthornBuiltin", OPERATIONS),
    ("editors/vscode/syntaxes/lanthorn.json", "true|false", CONSTANTS),
    ("editors/vscode/syntaxes/lanthorn.json", "add|sub", OPERATIONS),
    ("editors/tree-sitter/queries/highlights.scm", "#any-of? @constant.builtin", CONSTANTS),
    ("editors/tree-sitter/queries/highlights.scm", "#any-of? @function.builtin", OPERATIONS),
    ("editors/tree-sitter/queries/highlights.scm", "#not-any-of? @function", OPERATIONS),
    ("editors/tree-sitter/queries/highlights.scm", "#not-any-of? @variable", BUILTINS),
    ("editors/preview/colours.ts", "true|false", CONSTANTS),
    ("editors/web/src/editor/language.ts", "true|false", CONSTANTS),
    ("editors/web/static/index.html", "add sub", OPERATIONS),
    ("docs/language.md", "are in scope everywhere", BUILTINS),
]
SAMPLES = {"number": [2, 7], "boolean": [True, False], None: [1, 7, True]}

EVALUATORS = {
    "lanthorn/runtime": lambda text: printed(lanthorn.evaluate(text)),
    "lanthorn/runtime/tracing": lambda text: printed(lanthorn.evaluate(text, max_steps=100)),
    "lanthorn/calculus/constants.py": lambda text: normal_form(
        show_term(lambda_term(Program.of(text)), WIDTH)
    ),
    "tests/oracle.py": outcome,
}


def printed(value):
    return str(value).lower()


def examples(name):
    """Programs that use a built-in, with their values."""
    if name in CONSTANTS:
        yield name, CONSTANTS[name]
        return
    for args in product(*[SAMPLES[wanted] for wanted in SIGNATURES[name].takes]):
        written, value = ", ".join(map(printed, args)), OPERATIONS[name](*args)
        assert type(value) is {"number": int, "boolean": bool}[SIGNATURES[name].gives]
        yield f"{name}({written})", value
        yield f"let passed = if eq(1, 1) then {name} else fun() -> 0 in passed({written})", value


@pytest.mark.parametrize(("path", "mark", "names"), LISTS, ids=[f"{path}: {mark}" for path, mark, _ in LISTS])
def test_a_list_is_whole(path, mark, names):
    lines = [line for line in (ROOT / path).read_text(encoding="utf-8").splitlines() if mark in line]
    assert lines, f"{path} has no line with {mark!r}"
    for line in lines:
        lacking = [name for name in names if name not in re.findall(r"\w+", line)]
        assert not lacking, f"add {', '.join(lacking)} to {path}, in the line with {mark!r}"


@pytest.mark.parametrize("place", EVALUATORS)
def test_an_evaluator_agrees_with_the_table(place):
    for name in BUILTINS:
        for text, value in examples(name):
            assert lanthorn.check(text) == []
            assert EVALUATORS[place](text) == printed(value), f"{place} does not know {name}: {text}"
