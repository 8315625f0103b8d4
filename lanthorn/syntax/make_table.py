"""Has lark turn grammar.lark into table.py.

Importing lark and analysing the grammar take longer than running most programs, so it is done ahead of time.
"""

from pathlib import Path
from typing import Any

from lark import Lark
from lark.parsers.lalr_analysis import Shift

GRAMMAR = Path(__file__).with_name("grammar.lark")
TABLE = Path(__file__).with_name("table.py")

_HEADER = '''"""The LALR table of grammar.lark. Written by `make grammar`; do not edit."""

# ruff: noqa: E501
# fmt: off
'''


def plain_parser() -> Lark:
    return Lark(GRAMMAR.read_text(encoding="utf-8"), parser="lalr", lexer="basic")


def table_source() -> str:
    lark = plain_parser()
    table: Any = lark.parser.parser._parse_table
    rules = sorted(lark.rules, key=str)

    # lark numbers states differently in each process, so they are renumbered in order of discovery.
    order = [table.start_states["start"]]
    rows = []
    for state in order:
        row = {}
        for symbol, (action, target) in sorted(table.states[state].items()):
            if action is Shift and target not in order:
                order.append(target)
            row[str(symbol)] = order.index(target) if action is Shift else ~rules.index(target)
        rows.append(row)

    spellings = {term.pattern.value: term.name for term in lark.terminals if term.pattern.type == "str"}
    lines = [
        _HEADER,
        f"SPELLINGS = {dict(sorted(spellings.items()))!r}",
        "",
        "# The symbol that a rule makes, its length, and its builder.",
        "RULES = (",
        *[f"    {(str(rule.origin.name), len(rule.expansion), str(rule.alias or ''))!r}," for rule in rules],
        ")",
        "",
        "# For each state and symbol, the next state, or ~n to reduce by rule n.",
        "ACTIONS: tuple[dict[str, int], ...] = (",
        *[f"    {row!r}," for row in rows],
        ")",
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    TABLE.write_text(table_source(), encoding="utf-8")
