"""What the fuzzers of the two parsers share."""

import time
import warnings

from hypothesis import HealthCheck, settings
from hypothesis import strategies as some

seeds = some.integers(0, 1 << 30)
patient = settings(max_examples=300, deadline=None, database=None, suppress_health_check=list(HealthCheck))


def soup_of(pieces):
    return some.builds(str.join, some.sampled_from([" ", " ", ""]), some.lists(pieces, max_size=30))


def changes_of(pieces):
    return some.lists(
        some.tuples(some.floats(0, 1), some.integers(0, 12), pieces | some.just("")), max_size=4
    )


def changed(text, change):
    share, removed, added = change
    at = int(share * len(text))
    return text[:at] + added + text[at + removed :]


def fuzz(minutes, *properties):
    warnings.filterwarnings("ignore", "The recursion limit")  # The parsers raise it on purpose.
    deadline = time.monotonic() + 60 * minutes
    cases = 0
    while time.monotonic() < deadline:
        for each in properties:
            each()
            cases += patient.max_examples
    print(f"No fault in {cases:,} cases.")
