"""Replays random editing against the real server: python -m tests.fuzz.fuzz_server MINUTES [FIRST_SEED]"""

import random
import sys
import time

from tests.server.replay import replay
from tests.stdio_client import FULL, Client


def main(minutes, seed=0):
    deadline = time.monotonic() + 60 * minutes
    with Client(FULL) as capable, Client({}) as plain:
        while time.monotonic() < deadline:
            print(f"\rseed {seed}", end="", flush=True)
            replay(plain if seed % 4 == 3 else capable, random.Random(seed), edits=25)
            seed += 1
    print("\nNo fault found.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
