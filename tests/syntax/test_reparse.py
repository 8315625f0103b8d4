import random

import pytest

from benchmarks.shapes import SHAPES
from lanthorn.analysis import checker, diagnostics
from lanthorn.analysis.diagnostics import diagnose
from lanthorn.analysis.incremental.reusing_checker import ReusingChecker
from lanthorn.analysis.program import Program
from lanthorn.syntax.incremental.reparse import reparse, with_reuse
from lanthorn.syntax.parser import parse, parse_tokens
from tests.edits import any_long_program, deep_program, edited_texts, everything_about


@pytest.mark.parametrize("seed", range(16))
def test_after_any_edits_the_result_is_that_of_a_fresh_analysis(seed):
    chance = random.Random(seed)
    parsed = parse(any_long_program(chance))
    diagnose(parsed)
    for text in edited_texts(chance, parsed.text, 10):
        parsed = reparse(parsed, text)
        assert everything_about(parsed) == everything_about(parse(text))


def test_reuse_changes_no_diagnostic(monkeypatch):
    texts = [deep_program(random.Random(seed)) for seed in range(12)]
    texts += [any_long_program(random.Random(seed)) for seed in range(4)]
    with_reuse_on = [diagnose(parse(text)) for text in texts]
    monkeypatch.setattr(diagnostics, "ReusingChecker", checker.Checker)
    assert [diagnose(parse(text)) for text in texts] == with_reuse_on
    assert {each.code for found in with_reuse_on for each in found} >= {"unbound", "type", "arity", "unused"}


def test_odd_indentation_far_from_an_error_is_no_error():
    lines = [f"  f{index} = fun(x) -> f{(index + 1) % 50}(x)\n" for index in range(50)]
    lines[20] = "  f20 = fun(x) -> let a = x\n  b = a in f21(b)\n"
    text = f"letrec\n{''.join(lines)}in\n  f0(1)"
    typed = text + "let "
    edited = diagnose(reparse(parse(text), typed))
    assert edited == diagnose(parse(typed))
    assert [(each.code, each.start >= len(text)) for each in edited] == [("syntax", True)]


def test_the_first_of_very_many_are_the_same_edited_or_opened():
    text = "".join(f"let a{index} = if 1 then nope else 2 in\n" for index in range(600)) + "1"
    program = Program.of(text)
    assert len(program.diagnostics) == 900
    text = text.replace("let a90 =", "let b = 1 in\nlet c = b in\nlet a90 =")
    edited = Program(reparse(program.parsed, text)).diagnostics
    assert edited == Program.of(text).diagnostics
    for severity, count in [("error", 500), ("warning", 200), ("hint", 200)]:
        first = [each for each in diagnose(parse(text)) if each.severity == severity][:count]
        assert [each for each in edited if each.severity == severity] == first


def test_typing_a_binding_reads_only_its_neighbours_again():
    lines = [f"  f{index} = fun(x) -> f{(index + 1) % 300}(x)\n" for index in range(300)]
    before, after = "letrec\n" + "".join(lines[:150]), "\n" + "".join(lines[150:]) + "in f0(1)"
    typed = "  new = fun(x) -> let y = add(x, 1) in if eq(y, 0) then f1(y) else 2"
    parsed = parse(before + after)
    for length in range(len(typed) + 1):
        old = set(parsed.root.bindings)
        parsed = reparse(parsed, before + typed[:length] + after)
        assert len(set(parsed.root.bindings) - old) <= 10
        typing = range(len(before), len(before) + length + 4)
        assert all(problem.start in typing for problem in diagnose(parsed)), typed[:length]


@pytest.mark.parametrize("name", SHAPES)
def test_a_keystroke_reads_and_checks_a_small_part_of_any_shape(name, monkeypatch):
    shape = SHAPES[name]
    lines = shape.text().split("\n")
    parsed = parse(shape.text())
    diagnose(parsed)
    work = []
    expression = ReusingChecker.expression
    monkeypatch.setattr(ReusingChecker, "expression", lambda *args: work.append(args[1]) or expression(*args))
    for line in shape.places().values():
        for typed in (f"{shape.typed}\n", f"{shape.typed} =\n", ""):
            text = "\n".join([*lines[:line], typed + lines[line], *lines[line + 1 :]])
            work.clear()
            parsed = with_reuse(
                parsed, text, lambda tokens, text=text: work.extend(tokens) or parse_tokens(text, tokens)
            )
            diagnose(parsed)
            assert bool(parsed.errors) == typed.endswith("=\n")
            assert len(work) < 3_000, (line, typed)  # Of 25,000 and more.


def test_an_old_version_is_left_as_it_was():
    text = "".join(f"let a{index} = {index} in\n" for index in range(300)) + "a0"
    first = parse(text)
    second = reparse(first, text + "0")
    third = reparse(second, text + "00")
    for parsed in (third, second, first):
        assert everything_about(parsed) == everything_about(parse(parsed.text))
