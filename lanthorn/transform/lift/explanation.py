"""Says what each function captures, and how it comes to."""

from collections.abc import Mapping, Sequence

from lanthorn.diagnostic import counted
from lanthorn.transform.keys import Keys
from lanthorn.transform.lift.captures import Captures
from lanthorn.transform.steps import listed, plain

_MOST_OWN = 8
_MOST_INHERITED = 24  # Each takes a search of the program.


def explain_captures(
    functions: Sequence[str], needs: Mapping[str, Sequence[str]], captures: Captures, keys: Keys, room: int
) -> str:
    """A sentence for each function in turn, for as many as fit in `room` characters, and at least one."""
    sentences: list[str] = []
    left = room
    for function in functions:
        sentence = _sentence(function, needs[function], captures, keys, room)
        left -= len(plain(sentence))
        if sentences and left < 0:
            break
        sentences.append(sentence)
    if others := len(functions) - len(sentences):
        sentences.append(f"Likewise for {counted(others, 'more function')}.")
    return " ".join(sentences)


def _sentence(function: str, variables: Sequence[str], captures: Captures, keys: Keys, room: int) -> str:
    own = [variable for variable in variables if captures.uses_directly(function, variable)]
    inherited = [variable for variable in variables if not captures.uses_directly(function, variable)]
    by_route: dict[str, list[str]] = {}
    for variable in inherited[:_MOST_INHERITED]:
        by_route.setdefault(captures.route(function, variable), []).append(keys.wanted(variable))
    subject = f"{keys.listed([function])} captures "
    parts = [listed([keys.wanted(variable) for variable in own], _MOST_OWN)] if own else []
    untold = len(inherited)
    for other, names in by_route.items():
        way = "call" if (function, other) in captures.calls else "use"
        told = [
            part
            for most in (_MOST_INHERITED, 3, 2)
            if (part := f"{listed(names, most)} through its {way} of {keys.listed([other])}")
            if len(plain(subject + ", and ".join([*parts, part]))) <= room or (most == 2 and not parts)
        ]
        if told:
            parts.append(told[0])
            untold -= len(names)
    if untold:
        parts.append(f"{untold:,} more through other functions")
    return f"{subject}{', and '.join(parts)}."
