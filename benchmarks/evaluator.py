"""Whole-process `lanthorn eval`, beside the same work written directly in Python. Needs Linux.

Run from the project's root: python -m benchmarks.evaluator [FOLDER]
The folder, by default benchmarks/workloads, holds each workload as NAME.lanthorn, and a baseline.py that does
the same work when given NAME.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

ROUNDS = 7
TARGET = 1.5
OTHER_TARGETS = {"church": 3}
MOST_MEGABYTES = 400
WORKLOADS = Path(__file__).with_name("workloads")
EVAL = [Path(sys.executable).with_name("lanthorn"), "eval"]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: bytes


def run(command):
    start = perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"Failed: {command}")
    return Run(perf_counter() - start, usage.ru_maxrss / 1024, output)


def best_of(*commands):
    """They take turns, so that a slow spell of the machine falls on all alike."""
    rounds = [[run(command) for command in commands] for _ in range(ROUNDS)]
    return [min(runs) for runs in zip(*rounds, strict=True)]


def main(folder):
    lark = [sys.executable, "-c", "import lark"]
    rows = {}
    for path in sorted(folder.glob("*.lanthorn")):
        ours, python, start_up = best_of(
            [*EVAL, path], [sys.executable, folder / "baseline.py", path.stem], lark
        )
        if ours.output != python.output:
            sys.exit(f"{path.stem}: {ours.output} is not {python.output}")
        rows[path.stem] = ours, python.seconds + start_up.seconds
    with tempfile.NamedTemporaryFile("w", suffix=".lanthorn") as file:
        print("add(1, 2)", file=file, flush=True)
        ours, start_up = best_of([*EVAL, file.name], lark)
        rows["one line"] = ours, start_up.seconds

    print(
        "| workload | `lanthorn eval` | Python and `import lark` | ratio | target | memory |\n|"
        + " --- |" * 6
    )
    missed = []
    for name, (ours, baseline) in rows.items():
        ratio, target = ours.seconds / baseline, OTHER_TARGETS.get(name, TARGET)
        times = f"{ours.seconds * 1000:,.0f} ms | {baseline * 1000:,.0f} ms"
        print(f"| {name} | {times} | {ratio:.2f} | {target} | {ours.megabytes:.0f} MB |")
        if ratio > target or ours.megabytes > MOST_MEGABYTES:
            missed.append(name)
    if missed:
        sys.exit(f"Missed: {', '.join(missed)}")


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else WORKLOADS
    if sys.argv[2:] or not (folder / "baseline.py").is_file():
        sys.exit(__doc__)
    main(folder)
