"""Says what each function captures, and how it comes to."""

from collections.abc import Mapping, Sequence

from lanthorn.diagnostic import counted
from lanthorn.transform.keys import Keys
from lanthorn.transform.lift.captures import Captures
from lanthorn.transform.steps import listed, plain

_MOST_VARIABLES = 8  # Of one function. Each takes a search of the program.


def explain_captures(
    functions: Sequence[str], needs: Mapping[str, Sequence[str]], captures: Captures, keys: Keys, room: int
) -> str:
    """One sentence for each function in turn, for as many as fit in `room` characters, and at least one."""
    sentences: list[str] = []
    for function in functions:
        sentence = _sentence(function, needs[function], captures, keys)
        room -= len(plain(sentence))
        if sentences and room < 0:
            break
        sentences.append(sentence)
    if others := len(functions) - len(sentences):
        sentences.append(f"Likewise for {counted(others, 'more function')}.")
    return " ".join([*sentences, "Each capture becomes a parameter, numbered so as not to shadow."])


def _sentence(function: str, variables: Sequence[str], captures: Captures, keys: Keys) -> str:
    by_route: dict[str, list[str]] = {}
    for variable in variables[:_MOST_VARIABLES]:
        by_route.setdefault(captures.route(function, variable), []).append(keys.wanted(variable))
    parts = [listed(by_route.pop(""), _MOST_VARIABLES)] if "" in by_route else []
    for other, names in by_route.items():
        way = "call" if (function, other) in captures.calls else "use"
        parts.append(f"{listed(names, _MOST_VARIABLES)} through its {way} of {keys.listed([other])}")
    if len(variables) > _MOST_VARIABLES:
        parts.append(f"{len(variables) - _MOST_VARIABLES:,} more")
    return f"{keys.listed([function])} captures {', and '.join(parts)}."
