"""What ten times the input costs each command, in processor time and peak memory. Needs Linux.

Run from the project's root: python -m benchmarks.scaling [COMMAND...]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

COMMANDS = ["check", "eval", "fmt --check", "pretty", "desugar", "desugar --strategy minimal"]
COMMANDS += ["desugar --strategy fixpoint", "lift", "drop", "lambda", "trace --max-steps 20"]
MOST_GROWTH = 20

# A child's peak memory starts at its parent's, so the command is started by a small process.
LAUNCHER = """
import os, sys
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
print(status, usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=open(sys.argv[1], "w"))
"""


def many_groups(count):
    """Small recursive groups, each of which captures the value of the one before."""
    lines = [
        f"  v{index + 1} = letrec go = fun(n) -> if eq(n, 0) then v{index} else go(sub(n, 1)) in go(2)\n"
        for index in range(count)
    ]
    return f"let\n  v0 = 1\n{''.join(lines)}in\n  v{count}\n"


def many_functions(count):
    """Each calls an earlier one."""
    lines = [
        f"  f{index + 1} = fun(n, sum) -> if eq(n, 0) then sum else f{index // 2}(sub(n, 1), add(sum, 1))\n"
        for index in range(count)
    ]
    return f"let\n  f0 = fun(n, sum) -> sum\n{''.join(lines)}in\n  f{count}(9, 0)\n"


def nested(depth):
    """A third each of `let`s, `else if`s and calls."""
    third = range(depth // 3)
    lets = "".join(f"let v{index} = {index} in\n" for index in third)
    chain = "".join(f"if eq(v{index}, v0) then 0 else\n" for index in third[1:])
    return lets + chain + "add(1, " * len(third) + "0" + ")" * len(third) + "\n"


SHAPES = {"groups": (many_groups, 5_000), "functions": (many_functions, 4_900), "nesting": (nested, 300)}


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: int
    refused: bool


def cost(command, text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.lanthorn")
        path.write_text(text)
        with open(Path(folder, "out"), "wb") as out, open(Path(folder, "err"), "w+") as err:
            arguments = [sys.executable, "-m", "lanthorn", *command.split(), path]
            report = Path(folder, "usage")
            subprocess.run([sys.executable, "-S", "-c", LAUNCHER, report, *arguments], stdout=out, stderr=err)
            status, seconds, kilobytes = map(float, report.read_text().split())
            err.seek(0)
            problems = err.read()
            if os.WIFSIGNALED(int(status)) or "Traceback" in problems:
                sys.exit(f"{command} crashed:\n{problems[-2000:]}")
            refused = "error[" in problems and "limit of 20 steps" not in problems  # A trace ends so.
            return Cost(seconds, kilobytes / 1024, out.tell(), refused)


def main():
    texts = {name: (make(count), make(10 * count)) for name, (make, count) in SHAPES.items()}
    titles = [f"{name}, {len(large) / 1e6:.2f} MB" for name, (_, large) in texts.items()]
    print(f"| command | {' | '.join(titles)} |\n|" + " --- |" * (len(titles) + 1))
    missed = []
    for command in sys.argv[1:] or COMMANDS:
        cells = []
        for name, (small_text, large_text) in texts.items():
            small, large = cost(command, small_text), cost(command, large_text)
            slower, fuller = large.seconds / small.seconds, large.megabytes / small.megabytes
            cells.append(f"{large.seconds:.1f} s (×{slower:.0f}), {large.megabytes:.0f} MB (×{fuller:.0f})")
            if large.refused or max(slower, fuller) > max(MOST_GROWTH, large.output / max(small.output, 1)):
                missed.append(f"{command} on {name}" + (" (refused)" if large.refused else ""))
        print(f"| `{command}` | {' | '.join(cells)} |", flush=True)
    if missed:
        sys.exit(f"Missed: {'; '.join(missed)}")


if __name__ == "__main__":
    main()
