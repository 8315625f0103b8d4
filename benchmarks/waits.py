"""What a user waits for after a key, in programs like those that people write. Needs Linux.

Run from the project's root: python -m benchmarks.waits
The yardstick is one whole `lanthorn eval` of the same file, the best of three after each series of keys.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.evaluator import EVAL, run
from benchmarks.server import megabytes, timed
from tests.command import ROOT
from tests.server.replay import place
from tests.stdio_client import FULL, URI, Client, position, span

KEYS = 15
SECONDS_BETWEEN_KEYS = 0.15
HELD = ("value", "a step's value", "a step of `evaluation`")  # To this share of the yardstick:
TARGET = 0.5
MOST_IDLE_MEGABYTES = 90
SECONDS_TO_SETTLE, SECONDS_IDLE = 7, 3
REFRESHING = FULL | {"workspace": {"inlayHint": {"refreshSupport": True}}}


class Sample(NamedTuple):
    text: str
    before_digit: str  # Each key replaces the digit after this.
    function: str
    has_targets: bool = False


def samples():
    merge_sort, interpreter = [
        (ROOT / "examples" / f"{name}.lanthorn").read_text(encoding="utf-8")
        for name in ("mergesort", "interpreter")
    ]

    def copies(count):
        bindings = "".join(f"copy{number} =\n{interpreter}" for number in range(count))
        total = "".join(f"add(copy{number}, " for number in range(count)) + "0" + ")" * count
        return f"let\n{bindings}in\n  {total}\n"

    return [
        Sample(merge_sort, "input = cons(", "sort = fun", has_targets=True),
        Sample(interpreter, "var(factorial), lit(", "evaluate = fun", has_targets=True),
        Sample(copies(2), "var(factorial), lit(", "evaluate = fun"),
        Sample(copies(21), "var(factorial), lit(", "evaluate = fun"),
    ]


def waits(client, sample):
    """Each follows a key, and returns once the user would see the answer."""
    cursor = place(sample.text, sample.text.index(sample.function))
    view = {"textDocument": {"uri": URI}, "cursor": position(cursor), "width": 80}

    def value():
        def hints():
            return client.ask("inlayHint", range=span((0, 0), (sample.text.count("\n") + 1, 0)))

        while not any(hint["label"].startswith("⇒") for hint in hints()):
            client.until(lambda message: message.get("method") == "workspace/inlayHint/refresh")

    result = view | {"view": "passing", "step": -1}  # The longest step, which also has its cost counted.
    return {
        "errors": lambda: None,
        "hover": lambda: client.ask("hover", cursor),
        "preview": lambda: client.request("lanthorn/expand", result),
        "value": value,
        "a step's value": lambda: client.request("lanthorn/stepValue", result),
        "a step of `evaluation`": lambda: client.request(
            "lanthorn/expand", view | {"view": "evaluation", "step": 40}
        ),
    }


def measure(client, sample, file):
    file.write_text(sample.text, encoding="utf-8")
    client.open(sample.text)
    line, column = place(sample.text, sample.text.index(sample.before_digit) + len(sample.before_digit))
    times = {}
    for name, wait in waits(client, sample).items():

        def after_key(number, wait=wait):
            client.change((line, column), (line, column + 1), "456"[number % 3])
            wait()

        taken = []
        for number in range(KEYS):
            taken.append(timed(after_key, number))
            time.sleep(SECONDS_BETWEEN_KEYS)
        time.sleep(1)  # The runs that follow a pause would slow the yardstick.
        times[name] = statistics.median(taken), min(run([*EVAL, file]).seconds for _ in range(3))
    return times


def at_rest(server):
    """The megabytes and clock ticks of an idle server with its runners, and the number of those."""
    time.sleep(SECONDS_TO_SETTLE)
    children = [path.read_text().split() for path in Path(f"/proc/{server.pid}/task").glob("*/children")]
    pids = [server.pid, *[int(pid) for each in children for pid in each]]

    def ticks():
        fields = [Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split() for pid in pids]
        return sum(int(each[11]) + int(each[12]) for each in fields)

    before = ticks()
    time.sleep(SECONDS_IDLE)
    return sum(map(megabytes, pids)), ticks() - before, len(pids) - 1


def main():
    columns, missed, rests = {}, [], []
    for sample in samples():
        title = f"{sample.text.count(chr(10)):,} lines"
        with tempfile.TemporaryDirectory() as folder, Client(REFRESHING) as client:
            times = measure(client, sample, Path(folder, "sample.lanthorn"))
            if sample.has_targets:
                missed += [f"{name}, {title}" for name in HELD if times[name][0] > TARGET * times[name][1]]
                size, ticks, runners = at_rest(client.process)
                rests.append(f"Idle at {title}, with {runners} runners: {size:.0f} MB, {ticks} clock ticks.")
                missed += [f"idle, {title}"] * (size > MOST_IDLE_MEGABYTES or ticks > 0)
        yardstick = statistics.median(whole for _, whole in times.values())
        columns[title] = {"`lanthorn eval`": f"{yardstick * 1000:,.0f} ms"} | {
            name: f"{taken * 1000:,.0f} ms ({taken / whole:.2f})" for name, (taken, whole) in times.items()
        }
    print(f"| from a key to | {' | '.join(columns)} |\n|{' --- |' * (len(columns) + 1)}")
    for row in next(iter(columns.values())):
        print(f"| {row} | {' | '.join(column[row] for column in columns.values())} |")
    print("", *rests, sep="\n")
    if missed:
        sys.exit(f"Missed: {'; '.join(missed)}")


if __name__ == "__main__":
    main()
