"""How often one slip in a generated program gives one error, in the right place, and no invented one.

Run from the project's root: python -m benchmarks.recovery
"""

import sys

from tests.slips import KINDS, verdicts

CASES = 1_000
TARGET = 0.95


def main():
    print("| slip | one syntax error | in the right place | no other error | all three |\n|" + " --- |" * 5)
    worst = 1.0
    for kind in KINDS:
        rows = [(*verdict, all(verdict)) for verdict in verdicts(kind, CASES)]
        rates = [sum(column) / CASES for column in zip(*rows, strict=True)]
        label = kind if " " in kind else f"missing `{kind}`"
        print(f"| {label} | {' | '.join(f'{rate:.1%}' for rate in rates)} |")
        worst = min(worst, rates[-1])
    if worst < TARGET:
        sys.exit(f"Missed: the target is {TARGET:.0%}")


if __name__ == "__main__":
    main()
