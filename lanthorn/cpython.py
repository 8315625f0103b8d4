"""All that we change in the Python that we run on: its recursion limit, and its garbage collector.

Both belong to the whole process. Tree walks are plain recursion, so they need a high limit. Trees and values
hold no cycles, so the collector finds nothing in them, and scanning them can double the time of a job.
"""

import gc
import sys
from _thread import allocate_lock
from collections.abc import Iterator
from contextlib import contextmanager

# A rewrite may triple a tree's depth, and a walk takes a few frames a level.
_FRAMES_FOR_ANY_TREE = 100_000
_MANY_NEW_OBJECTS = 50_000

# How many objects are made between two collections, and how many of those pass between the deeper ones.
FOR_TREES = (200_000, 50, 100)
FOR_TERMS = (1_000_000, 50, 100)
FOR_DEBUGGING = (20_000, 20, 100)

_counting = allocate_lock()
_limits_found: list[int] = []  # One for each open `recursion_limit_restored`; all hold what the first found.


def allow_deep_recursion(frames: int = _FRAMES_FOR_ANY_TREE) -> None:
    """Raise the limit. By default it lets plain Python recursion walk any tree that the parser accepts."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), frames))


@contextmanager
def recursion_limit(frames: int) -> Iterator[None]:
    """Exactly this limit for a while, though it may be lower than the present one."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(frames)
    try:
        yield
    finally:
        sys.setrecursionlimit(before)


@contextmanager
def recursion_limit_restored() -> Iterator[None]:
    """For calls from another program, on any of its threads: a raised limit leaves its C code unguarded."""
    with _counting:
        _limits_found.append(_limits_found[0] if _limits_found else sys.getrecursionlimit())
    try:
        yield
    finally:
        with _counting:
            limit = _limits_found.pop()
            if not _limits_found:
                sys.setrecursionlimit(limit)


def collect_rarely(thresholds: tuple[int, int, int]) -> None:
    """For a process of our own that builds large structures."""
    gc.set_threshold(*thresholds)


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that makes many objects and no cycles."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def resume_collecting() -> None:
    """After an interruption, which may have struck just as a pause was ending."""
    gc.enable()


def exempt_from_collection() -> None:
    """If many objects are new, never scan any that exists now. A cycle among them is then never freed."""
    if gc.get_count()[0] > _MANY_NEW_OBJECTS:
        gc.freeze()
