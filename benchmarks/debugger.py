"""The debugger's speed beside the plain interpreter's, its memory, and the waits in the view. Needs Linux.

Run from the project's root: python -m benchmarks.debugger
Times are the processor's. The adapter's is counted from `configurationDone`, and includes its messages.
"""

import sys
import time
from pathlib import Path
from statistics import median

from lanthorn.cpython import allow_deep_recursion
from tests import stdio_client
from tests.debugger.client import Client
from tests.oracle import outcome
from tests.stdio_client import URI

ROUNDS = 2
TARGET = 3
MOST_MEGABYTES = 200
KEY_REPEAT_SECONDS = 0.03

LOOP = "letrec go = fun(n, sum) ->\n if eq(n, 0) then\n sum\n else go(sub(n, 1), add(sum, n)) in go(COUNT, 0)"
FRESH = "letrec go = fun(n, f) ->\n if eq(n, 0) then\n f()\n else go(sub(n, 1), fun() -> n) in go(COUNT, add)"
WORKLOADS = Path(__file__).with_name("workloads")
NEVER = [{"line": 2, "condition": "eq(n, sub(0, 1))"}]


def workload(name, size, smaller):
    return (WORKLOADS / f"{name}.lanthorn").read_text().replace(size, smaller)


TIMED = {
    "loop": (LOOP.replace("COUNT", "100000"), []),
    "loop, with a condition that never holds": (LOOP.replace("COUNT", "100000"), NEVER),
    "fib": (workload("fib", "30", "22"), []),
    "ack": (workload("ack", "3, 8", "3, 6"), []),
    "deep": (workload("deep", "1000000", "40000"), []),
    "church": (workload("church", "22", "17"), []),
}
# Five steps a turn, and four.
LONG = {
    "loop": LOOP.replace("COUNT", "2000000"),
    "loop that makes closures": FRESH.replace("COUNT", "2500000"),
}


def seconds_used(client):
    return int(Path(f"/proc/{client.process.pid}/schedstat").read_text().split()[0]) / 1e9


def debugged(text, breakpoints):
    with Client(validates=False) as client:
        client.launch(text, breakpoints, stopOnEntry=True)
        client.stop()
        start = seconds_used(client)
        assert client.move("continue") == "terminated"
        return seconds_used(client) - start, client.output[0].strip()


def plain(text):
    start = time.process_time()
    value = outcome(text, 10**9)
    return time.process_time() - start, value


def long_run(text):
    """The peak of memory, and the slowest of some steps back from near the end."""
    with Client(validates=False) as client:
        client.launch(text, [3])
        assert client.stop() == "breakpoint"
        times = []
        for _ in range(50):
            start = seconds_used(client)
            client.move("stepBack")
            times.append(seconds_used(client) - start)
        status = Path(f"/proc/{client.process.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) / 1024, max(times)


def stepping():
    """The waits in the view `evaluation`, with the key held down. These are by the clock."""
    params = {"textDocument": {"uri": URI}, "view": "evaluation", "strategy": "passing", "width": 60}
    with stdio_client.Client() as client:
        client.open((WORKLOADS.parents[1] / "examples" / "primes.lanthorn").read_text())
        step, waits = 0, []
        for move in [None, *["next"] * 150, *["previous"] * 100]:
            start = time.perf_counter()
            step = client.request("lanthorn/expand", params | {"step": step, "move": move})["step"]
            waits.append((time.perf_counter() - start) * 1000)
            time.sleep(KEY_REPEAT_SECONDS)
    return waits


def main():
    allow_deep_recursion()
    missed = []
    print("| to the end | debugger | tests/oracle.py | ratio | target |\n|" + " --- |" * 5)
    for name, (text, breakpoints) in TIMED.items():
        rounds = [(debugged(text, breakpoints), plain(text)) for _ in range(ROUNDS)]
        (ours, value), (theirs, expected) = map(min, zip(*rounds, strict=True))
        print(
            f"| {name} | {ours * 1000:,.0f} ms | {theirs * 1000:,.0f} ms | {ours / theirs:.2f} | {TARGET} |"
        )
        missed += [name] * (value != expected or ours > TARGET * theirs)
    print("\n| 10 million steps | memory | target | slowest of 50 steps back |\n|" + " --- |" * 4)
    for name, text in LONG.items():
        megabytes, back = long_run(text)
        print(f"| {name} | {megabytes:.0f} MB | {MOST_MEGABYTES} MB | {back * 1000:.1f} ms |")
        missed += [f"memory of the {name}"] * (megabytes > MOST_MEGABYTES)
    first, *waits = stepping()
    print(
        f"\nThe view opens in {first:.0f} ms. A step: {median(waits):.1f} ms, at worst {max(waits):.0f} ms."
    )
    if missed:
        sys.exit(f"Missed: {', '.join(missed)}")


if __name__ == "__main__":
    main()
