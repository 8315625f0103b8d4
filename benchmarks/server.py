"""The server's latency and memory over real stdio, beside one plain lark parse of the same text.

Run from the project's root: python -m benchmarks.server [flat] [shapes] [memory]
With no word it does all three.
"""

import statistics
import sys
from importlib.resources import files
from pathlib import Path
from time import perf_counter

from lark import Lark

from benchmarks.shapes import LINES, SHAPES
from tests.stdio_client import Client, span

NEW_BINDING = "fresh = fun(n) -> if eq(n, 0) then 1 else mul(n, f7(sub(n, 1)))"
REQUESTS = ("hover", "definition", "completion", "code actions")
# The most that each may take at 10,000 lines, as a share of lark's parse.
TARGETS = {"open": 1.5, "keystroke, median": 1 / 100, "keystroke, 95th percentile": 1 / 30}
TARGETS |= dict.fromkeys(REQUESTS, 1 / 100)
SHAPE_TARGET = 1 / 20  # For the median keystroke in the chains and long functions that people write.
# Nobody writes these. Each is held to about twice its measured worst, which leaves room for noise.
ODD_SHAPE_TARGETS = {
    "the same, all unused": 1 / 7,
    "curried functions": 1 / 10,
    "nested calls": 1 / 5,
    "nested functions": 0.45,
    "one call": 1 / 5,
}
MOST_MEGABYTES = 300
MOST_GROWTH = 1.1
EDITS = 5_000


def source(count, nested):
    lines = [
        f"  f{index} = fun(x) -> if eq(x, 0) then {index} else f{(index + 1) % count}(sub(x, 1))\n"
        for index in range(count)
    ]
    group = f"letrec\n{''.join(lines)}in\n  f0(5)\n"
    return f"let result = {group}in\n  result\n" if nested else group


def timed(action, *args):
    start = perf_counter()
    action(*args)
    return perf_counter() - start


def lark_parse(text):
    grammar = files("lanthorn.syntax").joinpath("grammar.lark").read_text(encoding="utf-8")
    parser = Lark(grammar, parser="lalr", lexer="basic")
    return min(timed(parser.parse, text) for _ in range(3))


def keystrokes(line):
    """Open a new line above this one, and type a binding into it."""
    yield (line, 0), (line, 0), "  \n"
    for column, key in enumerate(NEW_BINDING, 2):
        yield (line, column), (line, column), key


def latencies(text, line):
    """Each request follows a keystroke, so that none is answered from what an earlier one left."""
    with Client() as client:
        times = {"open": timed(client.open, text)}
        in_call = (line + 1, text.split("\n")[line].rindex("f") + 1)
        asks = {
            "hover": lambda: client.ask("hover", in_call),
            "definition": lambda: client.ask("definition", in_call),
            "completion": lambda: client.ask("completion", in_call),
            "code actions": lambda: client.actions((line + 1, 3)),
        }
        keys, answers = [], {name: [] for name in asks}
        for index, edit in enumerate(keystrokes(line)):
            keys.append(timed(client.change, *edit))
            name = REQUESTS[index % len(REQUESTS)]
            answers[name].append(timed(asks[name]))
        times["keystroke, median"] = statistics.median(keys)
        times["keystroke, 95th percentile"] = statistics.quantiles(keys, n=20)[-1]
        times |= {name: statistics.median(taken) for name, taken in answers.items()}
        screen = span((line, 0), (line + 60, 0))
        times["semantic tokens, 60 lines"] = statistics.median(
            timed(lambda: client.ask("semanticTokens/range", range=screen)) for _ in range(5)
        )
        return times


def typing(client, shape, line):
    """Type a new line, change it while it is whole, and take it out. The times, by what each key left."""
    typed, end = shape.typed, len(shape.typed)
    number = typed.rindex("2") if "2" in typed else end
    edits = [((line, 0), (line, 0), "\n")]
    edits += [((line, column), (line, column), key) for column, key in enumerate(typed)]
    edits += [((line, number), (line, number), "7" if number < end else " ")] * 12
    edits += [((line, 0), (line + 1, 0), "")]
    times = {"valid": [], "broken": []}
    for edit in edits:
        start = perf_counter()
        diagnostics = client.change(*edit)
        taken = perf_counter() - start
        times["broken" if any(each["code"] == "syntax" for each in diagnostics) else "valid"].append(taken)
        client.seen.clear()
    return times


def megabytes(pid, field="VmRSS"):
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition(f"{field}:")[2].split()[0]) / 1024


def memory(text, count):
    """Resident size after opening, and after each fifth of the edits. Bindings are typed and deleted."""
    with Client() as client:
        client.open(text)
        sizes = [megabytes(client.process.pid)]
        edits = []
        while len(edits) < EDITS:
            line = 1 + len(edits) * 37 % count
            edits += [*keystrokes(line), ((line, 0), (line + 1, 0), "")]
        for done, edit in enumerate(edits[:EDITS], 1):
            client.change(*edit)
            client.seen.clear()
            if done % (EDITS // 5) == 0:
                sizes.append(megabytes(client.process.pid))
        return sizes


def share(ratio):
    return f"{ratio:.2f}" if ratio > 0.1 else f"1/{1 / ratio:.0f}"


def flat():
    columns, missed = {}, []
    for count in (1_000, 10_000):
        for nested in (False, True):
            text = source(count, nested)
            parse, times = lark_parse(text), latencies(text, count // 2)
            title = f"{count:,} lines" + (", nested" if nested else "")
            columns[title] = {"lark's parse": f"{parse * 1000:,.0f} ms"} | {
                name: f"{taken * 1000:,.1f} ms ({share(taken / parse)})" for name, taken in times.items()
            }
            if count == 10_000:
                missed += [f"{name}, {title}" for name, most in TARGETS.items() if times[name] > most * parse]
    print(f"| | {' | '.join(columns)} | target at 10,000 |\n|{' --- |' * (len(columns) + 2)}")
    for row in next(iter(columns.values())):
        cells = [column[row] for column in columns.values()]
        print(f"| {row} | {' | '.join(cells)} | {share(TARGETS[row]) if row in TARGETS else ''} |")
    return missed


def shapes():
    print(f"Median keystroke at {LINES:,} lines, at the worst of the start, the middle and the end.\n")
    print(f"| shape | valid text | broken text | target | slowest key |\n|{' --- |' * 5}")
    missed = []
    for name, shape in SHAPES.items():
        text = shape.text()
        parse = lark_parse(text)
        target = ODD_SHAPE_TARGETS.get(name, SHAPE_TARGET)
        with Client() as client:
            client.open(text)
            places = [typing(client, shape, line) for line in shape.places().values()]
        worst = {kind: max(statistics.median(times[kind]) for times in places) / parse for kind in places[0]}
        slowest = max(max(taken) for times in places for taken in times.values()) / parse
        missed += [f"{name}, {kind}" for kind in worst if worst[kind] > target]
        print(f"| {name} | {' | '.join(map(share, [*worst.values(), target, slowest]))} |", flush=True)
    return missed


def steady_memory():
    if sys.platform != "linux":
        return []
    opened, *later = memory(source(10_000, True), 10_000)
    print(f"Memory at 10,000 lines: {opened:.0f} MB once open; after each {EDITS // 5:,} edits", end=" ")
    print(", ".join(f"{size:.0f}" for size in later), "MB.")
    return ["memory"] if max(later) > MOST_MEGABYTES or later[-1] > MOST_GROWTH * later[0] else []


def main(words):
    parts = {"flat": flat, "shapes": shapes, "memory": steady_memory}
    words = ["flat", "shapes"] if words == ["--no-memory"] else words
    if not set(words) <= parts.keys():
        sys.exit(__doc__)
    missed = []
    for word in words or parts:
        missed += parts[word]()
        print()
    if missed:
        sys.exit(f"Missed: {'; '.join(missed)}")


if __name__ == "__main__":
    main(sys.argv[1:])
