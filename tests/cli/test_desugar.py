import io
import re
import sys

import click
import pytest

from lanthorn.analysis.program import Program
from lanthorn.cli.steps import print_transformed
from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.parser import parse
from lanthorn.transform.desugar.strategies import STRATEGIES, Desugaring
from tests.command import ROOT, lanthorn
from tests.oracle import outcome
from tests.transform.desugar.groups import PARITY, ring

ILL_SCOPED = "letrec f = fun(x) -> zed(x) in f(1)"


def desugar(text, *options):
    return lanthorn("desugar", *options, "-", stdin=text)


def test_with_no_options_valid_syntax_is_enough():
    done = desugar(ILL_SCOPED)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == (
        "let\n"
        "  f$0 = fun(x, f$1) -> let\n"
        "      f = fun(x$1) -> f$1(x$1, f$1)\n"
        "    in\n"
        "      zed(x)\n"
        "  f = fun(x) -> f$0(x, f$0)\n"
        "in\n"
        "  f(1)\n"
    )


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (ILL_SCOPED, ["--plain-names"], "Not in scope: zed"),
        (ILL_SCOPED, ["--strategy", "minimal"], "Not in scope: zed"),
        ("letrec f$0 = fun() -> 1 in 2", [], 'unexpected "$"'),
        (ring(2_000), ["--steps"], "the strategy `fixpoint` fits"),
    ],
    ids=["plain names", "minimal", "dollar", "too large"],
)
def test_a_problem_prints_no_result(text, options, message):
    done = desugar(text, *options)
    assert (done.returncode, done.stdout) == (1, "")
    assert message in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_plain_names_give_a_source_file(strategy):
    text = desugar(PARITY, "--strategy", strategy, "--plain-names").stdout
    assert "letrec" not in text and "$" not in text
    assert outcome(text) == "true"


def test_the_steps_end_with_the_result_and_have_no_colour_in_a_pipe():
    text = desugar(PARITY, "--steps").stdout
    assert re.findall("^Step .*", text, re.MULTILINE) == [
        "Step 1 of 3: split into worker and wrapper",
        "Step 2 of 3: pass the group along",
        "Step 3 of 3: rebind inside",
    ]
    assert text.endswith("\n\n" + desugar(PARITY).stdout)
    assert "\x1b" not in text and "`" not in text


def test_with_no_letrec_there_are_no_steps():
    assert desugar("add( 1,2 )", "--steps").stdout == "No steps: there is nothing to rewrite.\n\nadd(1, 2)\n"


def test_a_terminal_gets_the_changes_in_colour(monkeypatch):
    def printed(is_terminal):
        screen = io.StringIO()
        screen.isatty = lambda: is_terminal
        monkeypatch.setattr(sys, "stdout", screen)
        source = Program.of(PARITY)
        print_transformed(source, Desugaring(source.root), steps=True, width=None)
        return screen.getvalue()

    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("TERM", "xterm")
    coloured = printed(True)
    assert f"fun(n, {click.style('even$1, odd$1', fg='green', bold=True)}) -> if" in coloured
    assert click.unstyle(coloured) == printed(False)


@pytest.mark.parametrize("command", ["desugar", "lift", "drop"])
def test_a_width_fits_the_result_and_the_steps(command):
    text = (ROOT / "examples" / "primes.lanthorn").read_text(encoding="utf-8")
    steps = lanthorn(command, "--steps", "--width", "60", "-", stdin=text).stdout
    result = lanthorn(command, "--width", "60", "-", stdin=text).stdout
    assert steps.endswith("\n\n" + result)
    assert max(map(len, steps.split("\n"))) <= 60
    assert "if eq(left, 0) then\n" in result
    assert pretty(parse(result).root) + "\n" == lanthorn(command, "-", stdin=text).stdout
