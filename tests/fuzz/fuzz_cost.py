"""Searches for small inputs that are slow: python -m tests.fuzz.fuzz_cost MINUTES [SEED [WORD...]]

It draws families of texts, and doubles a text for as long as some command or request might become slow on it.
Those that grow fastest are kept, and varied in turn. WORDs choose the commands and requests that contain one.
What it prints belongs, once mended, in benchmarks/stalls.py.
"""

import math
import random
import sys
import time
from typing import NamedTuple

from tests.fuzz.costs import CALC_COMMANDS, COMMANDS, REQUESTS, Cost, Server, command_cost
from tests.fuzz.families import broken_family, member, mutated, program_family, term_family

SIZES = (625, 1_250, 2_500, 5_000)
SLOW = 0.25  # In seconds, at the largest size.
_ENOUGH = 2  # In seconds. A probe that takes this long is not tried on more.
_MOST_MARKS = 5
_NOISE = 0.004


class Finding(NamedTuple):
    projected: float  # Seconds at the largest size.
    power: float  # Of the size, by which the cost grows.
    size: int
    cost: Cost
    family: str

    def __str__(self):
        seconds, megabytes, fault = self.cost
        memory = f", {megabytes:.0f} MB" if megabytes > 200 else ""
        return f"{seconds:.2f} s{memory} at {self.size} bytes, n^{self.power:.1f} {fault}  {self.family!r}"


def measure(server, family, probes):
    """A finding for each probe that is slow on this family, or fails."""
    findings, earlier = {}, {}
    for size in SIZES:
        text, marks = member(family, size)
        marks = random.Random(family).sample(marks, min(len(marks), _MOST_MARKS))
        for probe in probes:
            is_request = probe in REQUESTS
            cost = server.cost(probe, text, marks) if is_request else command_cost(probe, text, _ENOUGH + 1)
            power = math.log2(max(cost.seconds, _NOISE) / earlier.get(probe, math.inf) or 2)
            earlier[probe] = max(cost.seconds, _NOISE)
            projected = cost.seconds * (SIZES[-1] / size) ** max(power, 1)
            findings[probe] = Finding(projected, power, size, cost, family)
        probes = [probe for probe in probes if _may_be_slow(findings[probe])]
    return {probe: each for probe, each in findings.items() if each.cost.seconds > SLOW or each.cost.fault}


def _may_be_slow(finding):
    if finding.cost.fault or finding.cost.seconds > _ENOUGH / 2:
        return False
    if finding.size == SIZES[0]:
        return finding.cost.seconds > SLOW / 64  # It may grow with the square.
    return finding.projected > SLOW * 0.7


def search(minutes, seed, words):
    chance = random.Random(seed)
    on_programs, on_terms = (
        [probe for probe in probes if not words or any(word in probe for word in words)]
        for probes in ([*REQUESTS, *COMMANDS], CALC_COMMANDS)
    )
    on_broken_text = [probe for probe in on_programs if probe in REQUESTS or probe == "check"]
    sources = [(program_family, on_programs), (broken_family, on_broken_text)] * 3 + [(term_family, on_terms)]
    worst = {}
    deadline = time.monotonic() + 60 * minutes
    tried = 0
    with Server() as server:
        while time.monotonic() < deadline:
            if worst and chance.random() < 0.2:
                probe = chance.choice(sorted(worst))
                family, probes = mutated(chance, worst[probe].family), [probe]
            else:
                draw, probes = chance.choice([source for source in sources if source[1]])
                family = draw(chance)
            for probe, finding in measure(server, family, probes).items():
                if probe not in worst or finding > worst[probe] or finding.cost.fault:
                    worst[probe] = finding
                    print(f"{probe}: {finding}", flush=True)
            tried += 1
    print(f"\nThe worst of {tried} families:")
    for probe, finding in sorted(worst.items(), key=lambda pair: pair[1], reverse=True):
        print(f"{probe}: {finding}")


if __name__ == "__main__":
    search(float(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else random.randrange(1 << 30), sys.argv[3:])
