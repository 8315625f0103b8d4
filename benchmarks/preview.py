"""Keystroke to preview over real stdio, beside one plain lark parse of the same text. Needs Linux.

Run from the project's root: python -m benchmarks.preview [--lines N] [SHAPE...]

Each figure is the worst of the source, the step before the result, and the result. The parse is timed anew
before each keystroke, as a machine's speed may drift within a run.
"""

import argparse
import json
import statistics
import sys
from time import perf_counter
from typing import NamedTuple

from benchmarks.scaling import cost
from benchmarks.server import lark_parse, megabytes
from tests.stdio_client import URI, Client

MOST_PARSES = 6
MOST_TIMES_THE_TEXT = 15
MOST_TIMES_THE_MEMORY = 2
WIDTH = 80


def repeated(lines, group):
    """Copies of a group, each bound to a name and using the one before. The last line can be edited."""
    count = lines // group.count("\n")
    bindings = [group.replace("THIS", f"v{at + 1}").replace("LAST", f"v{at}") for at in range(count)]
    return f"let\n  v0 = 1\n{''.join(bindings)}in\n  add(v{count},\n1)\n"


def one_line_groups(lines):
    return repeated(
        lines, "  THIS = letrec go = fun(n) -> if eq(n, 0) then LAST else go(sub(n, 1)) in go(2)\n"
    )


def pairs(lines):
    return repeated(
        lines,
        """\
  THIS =
    letrec
      even = fun(n) -> if eq(n, 0) then LAST else odd(sub(n, 1))
      odd = fun(n) -> if eq(n, 0) then 0 else even(sub(n, 1))
    in
      even(10)
""",
    )


def nested_groups(lines):
    """Three functions, one of which holds a group of its own."""
    return repeated(
        lines,
        """\
  THIS =
    letrec
      times = fun(a, b) ->
        letrec
          go = fun(left, total) ->
            if eq(left, 0) then total else go(sub(left, 1), add(total, b))
        in
          go(a, 0)
      power = fun(base, n) ->
        if eq(n, 0) then 1 else times(base, power(base, sub(n, 1)))
      sum = fun(n) ->
        if eq(n, 0) then LAST else add(power(n, 2), sum(sub(n, 1)))
    in
      sum(3)
""",
    )


def chain(lines):
    """Each group is the body of the one before."""
    groups = [
        f"letrec\n  f{at + 1} = fun(n) ->\n    if eq(n, 0) then f{at}(0) else f{at + 1}(sub(n, 1))\nin\n"
        for at in range(lines // 4)
    ]
    return f"let f0 = fun(n) -> n in\n{''.join(groups)}f{len(groups)}(\n1)\n"


def long_bodies(lines):
    """One group of two functions, which hold all the rest."""
    values = "".join(f"      a{at + 1} = add(a{at}, mul(n, {at}))\n" for at in range(lines // 2))
    body = (
        f"    let\n      a0 = n\n{values}    in\n      if eq(n, 0) then a{lines // 2} else OTHER(sub(n, 1))\n"
    )
    functions = [f"  {name} = fun(n) ->\n{body.replace('OTHER', other)}" for name, other in ("fg", "gf")]
    return f"letrec\n{''.join(functions)}in\n  f(\n1)\n"


# Each shape with the views that are measured on it.
SHAPES = {
    "one-line groups": (one_line_groups, ["passing"]),
    "pairs": (pairs, ["passing", "minimal", "fixpoint", "lifted", "lambda"]),
    "nested groups": (nested_groups, ["passing"]),
    "chain": (chain, ["passing"]),
    "long bodies": (long_bodies, ["passing"]),
}
COMMANDS = {"lifted": "lift", "lambda": "lambda"}


class Measured(NamedTuple):
    parses: float
    seconds: float
    times_the_text: float
    idle_megabytes: float
    peak_megabytes: float


def measured(text, view, keystrokes):
    end = (text.count("\n") - 1, 0)
    params = {"textDocument": {"uri": URI}, "view": view, "width": WIDTH}
    with Client(timeout=600) as client:
        client.open("1")
        client.request("lanthorn/expand", params | {"step": 0})
        idle = megabytes(client.process.pid)
        client.open(text)
        count = client.request("lanthorn/expand", params | {"step": 0})["stepCount"]
        times, sizes = [], []
        for step in {0, count - 1, count}:
            taken = []
            for _ in range(keystrokes):
                parse = lark_parse(text)
                start = perf_counter()
                client.send(client.change_message(end, end, "1"))
                answer = client.request("lanthorn/expand", params | {"step": step})
                seconds = perf_counter() - start
                taken.append((seconds / parse, seconds))
                client.seen.clear()
            times.append(statistics.median_high(taken))
            sizes.append(len(json.dumps(answer)) / len(answer["text"]))
        return Measured(*max(times), max(sizes), idle, megabytes(client.process.pid, "VmHWM"))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shapes", nargs="*", metavar="SHAPE", help=", ".join(SHAPES))
    parser.add_argument("--lines", type=int, action="append")
    options = parser.parse_args()
    titles = ["shape", "view", "lines", f"time (at most {MOST_PARSES} parses)"]
    titles += [
        f"answer (at most {MOST_TIMES_THE_TEXT} texts)",
        f"memory (at most {MOST_TIMES_THE_MEMORY} commands)",
    ]
    print(f"| {' | '.join(titles)} |\n|{' --- |' * len(titles)}")
    missed = []
    for lines in options.lines or (300, 10_000):
        for shape in options.shapes or SHAPES:
            make, views = SHAPES[shape]
            text = make(lines)
            for view in views:
                found = measured(text, view, keystrokes=7 if lines < 2_000 else 1)
                command = cost(COMMANDS.get(view, f"desugar --strategy {view}"), text).megabytes
                # An idle server alone needs more than twice what a short command does.
                used = found.peak_megabytes - (found.idle_megabytes if lines < 2_000 else 0)
                ratios = found.parses, found.times_the_text, used / command
                print(
                    f"| {shape} | `{view}` | {lines:,} | {found.seconds * 1000:,.0f} ms ({ratios[0]:.1f}) | "
                    f"{ratios[1]:.1f} | {used:.0f} MB{' over idle' * (lines < 2_000)} ({ratios[2]:.1f}) |",
                    flush=True,
                )
                targets = MOST_PARSES, MOST_TIMES_THE_TEXT, MOST_TIMES_THE_MEMORY
                if any(ratio > most for ratio, most in zip(ratios, targets, strict=True)):
                    missed.append(f"{view} on {lines:,} lines of {shape}")
    if missed:
        sys.exit(f"Missed: {'; '.join(missed)}")


if __name__ == "__main__":
    main()
