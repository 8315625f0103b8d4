"""The worst small inputs known, beside one plain lark parse of 10,000 lines. This needs Linux.

Run from the project's root: python -m benchmarks.stalls
Times are the processor's, so they hold on a busy machine too.
"""

import sys
import time

from benchmarks.server import share, source
from lanthorn.syntax.make_table import plain_parser
from lanthorn.views.expansion import VIEWS
from tests.fuzz.costs import CALC_COMMANDS, Server, command_cost
from tests.fuzz.families import member
from tests.fuzz.slow_inputs import CORRECT, PROGRAMS, TERMS
from tests.server.replay import place
from tests.stdio_client import FULL, URI, Refused

SIZE = 5_000  # In bytes.
TARGET = 1 / 5
MOST_MEGABYTES = 300
REQUESTS = ("diagnostics", "keystroke", "inlayHint", "hover", "codeAction")
REQUESTS += tuple(f"expand {view}" for view in [*VIEWS, "evaluation"])
_CANCELLED = -32800
_HEAD_START = 0.03  # How much work a request has done when it is cancelled, in seconds.
_OTHER = "file:///project/other.lanthorn"
# It cannot resolve, so its list of actions comes with all their edits.
_PLAIN = {"textDocument": {"codeAction": {**FULL["textDocument"]["codeAction"], "resolveSupport": None}}}


def lark_parse():
    parser, text = plain_parser(), source(10_000, False)
    start = time.process_time()
    parser.parse(text)
    return time.process_time() - start


def long_requests(client, text, marks):
    for mark in marks[:3]:
        for action in client.actions(place(text, mark)):
            if "data" in action:
                yield "codeAction/resolve", action
    for view in VIEWS:
        yield "lanthorn/expand", {"textDocument": {"uri": URI}, "view": view, "width": 80}


def time_to_free_the_worker(server, method, params):
    """From a cancellation to the answer to a small request for the same worker. None if it came too late."""
    client = server.client
    start, deadline = server.seconds(), time.monotonic() + 10 * _HEAD_START
    request = client.start(method, params)
    while server.seconds() < start + _HEAD_START and time.monotonic() < deadline:
        time.sleep(0.002)
    start = server.seconds()
    client.notify("$/cancelRequest", {"id": request})
    try:
        client.finish(request)
    except Refused as refusal:
        if refusal.code == _CANCELLED:
            client.request("lanthorn/expand", {"textDocument": {"uri": _OTHER}})
            return server.seconds() - start
    return None


def cancellations():
    with Server() as server:
        server.client.open("letrec f = fun(x) -> f(x) in f", _OTHER)
        server.client.request("lanthorn/expand", {"textDocument": {"uri": _OTHER}})
        for name, family in CORRECT.items():
            text, marks = member(family, SIZE)
            server.client.open(text)
            for method, params in long_requests(server.client, text, marks):
                if (seconds := time_to_free_the_worker(server, method, params)) is not None:
                    yield seconds, name
            server.client.seen.clear()


def answers():
    """For each kind of request, its time on each input."""
    times = {request: [] for request in [*REQUESTS, "codeAction, with its edits"]}
    with Server() as server, Server(_PLAIN) as plain:
        for name, family in PROGRAMS.items():
            text, marks = member(family, SIZE)
            for request, taken in times.items():
                asked, request = (server, request) if request in REQUESTS else (plain, "codeAction")
                cost = asked.cost(request, text, marks)
                taken.append((float("inf") if cost.fault else cost.seconds, name))
    return times


def main():
    # These come first, as each starts with the memory that this process has.
    peaks = [
        (command_cost(command, member(family, SIZE)[0], 30).megabytes, f"{name}: `{command}`")
        for name, family in TERMS.items()
        for command in CALC_COMMANDS
    ]
    parse = lark_parse()
    print(f"lark's parse takes {parse * 1000:,.0f} ms.\n")
    print("| | worst | target | on |\n| --- | --- | --- | --- |")
    missed = []
    for request, times in (answers() | {"freeing the worker": list(cancellations())}).items():
        seconds, name = max(times)
        print(
            f"| {request} | {seconds * 1000:,.0f} ms ({share(seconds / parse)}) | {share(TARGET)} | {name} |"
        )
        missed += [
            f"{request} on {name} ({share(each / parse)})" for each, name in times if each > TARGET * parse
        ]
    megabytes, name = max(peaks)
    print(f"| memory of `calc` | {megabytes:.0f} MB | {MOST_MEGABYTES} MB | {name} |")
    missed += [f"memory on {name} ({peak:.0f} MB)" for peak, name in peaks if peak > MOST_MEGABYTES]
    if missed:
        sys.exit("Missed:\n" + "\n".join(missed))


if __name__ == "__main__":
    main()
