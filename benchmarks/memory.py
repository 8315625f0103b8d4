"""The server's memory while the user types with a view open, over real stdio. Needs Linux.

Run from the project's root: python -m benchmarks.memory [VIEW...]

As an editor does, each key cancels the last request for the view and sends another. The keys pass through
broken text, and come both before an answer is ready and after it.
"""

import contextlib
import sys
import time

from benchmarks.preview import WIDTH, pairs
from benchmarks.server import megabytes
from lanthorn.views.expansion import VIEWS
from tests.stdio_client import URI, Client, Refused, position

LINES = 1_200
ROUNDS = 4
KEYS_IN_A_ROUND = 40
MOST_GROWTH = 1.1  # From the first half of the rounds to the second.
_RUN_VIEWS = ("evaluation", "closures")
# The pause after each key, as a share of the time that an answer takes. The last is to wait for the answer.
_PAUSES = (0.2, 0.5, 0.8, 0.4, None)
_KEYS = "1(11"  # With `(`, the text is broken until the next key.


def sizes(view):
    """Resident size with the view open, and after each round of keys."""
    text = pairs(LINES)
    end = (text.count("\n") - 1, 0)
    params = {"textDocument": {"uri": URI}, "view": view, "width": WIDTH, "cursor": position((4, 8))}
    params["step"] = 0 if view in _RUN_VIEWS else -1
    with Client(timeout=600) as client:
        client.open(text)
        client.request("lanthorn/expand", params)
        found = [megabytes(client.process.pid)]
        client.change(end, end, "1")
        start = time.perf_counter()
        client.request("lanthorn/expand", params)
        answer_seconds = time.perf_counter() - start
        for key in range(ROUNDS * KEYS_IN_A_ROUND):
            client.change(end, (end[0], 1), _KEYS[key % len(_KEYS)])
            request = client.start("lanthorn/expand", params)
            if pause := _PAUSES[key % len(_PAUSES)]:
                time.sleep(pause * answer_seconds)
                client.notify("$/cancelRequest", {"id": request})
            with contextlib.suppress(Refused):
                client.finish(request)
            client.seen.clear()
            if (key + 1) % KEYS_IN_A_ROUND == 0:
                found.append(megabytes(client.process.pid))
        return found


def main(views):
    if not set(views) <= {*VIEWS, *_RUN_VIEWS}:
        sys.exit(__doc__)
    print(f"| view | once open | after each {KEYS_IN_A_ROUND} keys | growth (at most {MOST_GROWTH}) |")
    print("| --- | --- | --- | --- |")
    missed = []
    for view in views or [*VIEWS, *_RUN_VIEWS]:
        opened, *later = sizes(view)
        growth = max(later[ROUNDS // 2 :]) / max(later[: ROUNDS // 2])
        rounds = ", ".join(f"{size:.0f}" for size in later)
        print(f"| `{view}` | {opened:.0f} MB | {rounds} MB | {growth:.2f} |", flush=True)
        missed += [view] * (growth > MOST_GROWTH)
    if missed:
        sys.exit(f"Missed: {', '.join(missed)}")


if __name__ == "__main__":
    main(sys.argv[1:])
