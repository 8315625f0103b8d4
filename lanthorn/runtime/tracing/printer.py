"""The one printer of values. A closure is written as an expression that has the same value:

    a top-level function              its name             merge
    the result of a named function    that call            cons(4, cons(5, nil))
    any other                         its `fun`, with      fun(x) -> add(x, 3)
                                      what it captured     let f = adder(3) in fun(x) -> f(f(x))

What does not fit is cut with `…`. The work is bounded by the length allowed, whatever the value.
"""

import re
from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

from lanthorn.diagnostic import shortened
from lanthorn.printing.fitted_layout import flat_gaps
from lanthorn.runtime.tracing.code import Code, Routine, Variable, in_scope
from lanthorn.runtime.tracing.state import Closure, Scope, Value, look_up
from lanthorn.runtime.values import show_briefly
from lanthorn.syntax.tree import Binder, Node, Num, Var

DEFAULT_LENGTH = 80
CUT = "…"

_WORD = re.compile(r"[^\s(),]+")
_MOST_NAMED_WHEN_CUT = 4
_SHORTEST_CUT_WORD = 12
_ROOM_FOR_A_CUT_BODY = 16


class Place(NamedTuple):
    """Where a text is to stand."""

    code: Code
    scope: Scope


class _Source(NamedTuple):
    """A `fun` on one line, as far as the printer's length."""

    text: str
    binders: list[str]


class ValuePrinter:
    """It remembers the closures that it has written, so let it go with them.

    Given a place, a text binds no name that is in scope there, and uses none that means something else there.
    It never uses the names that `retired` binds.
    """

    def __init__(
        self, length: int = DEFAULT_LENGTH, place: Place | None = None, retired: Container[Binder] = ()
    ) -> None:
        self._length = length
        self._place = place
        self._retired = retired
        self._in_scope: dict[str, Variable] | None = None
        self._sources: dict[Routine, _Source] = {}
        self._wholes: dict[Closure, str] = {}
        self._cuts: dict[tuple[Closure, int], str] = {}
        self._too_long: dict[Closure, int] = {}  # The most room that each has failed to fit.

    def text(self, value: Value, length: int = 0) -> str:
        """`length` is for a text that must be shorter than the rest."""
        if isinstance(value, Closure):
            return self._fitted(value, length or self._length)
        return value if isinstance(value, str) else show_briefly(value)

    def call(self, name: str, arguments: Sequence[Value]) -> str:
        room = self._length * 3 // 2
        return f"{name}({', '.join(self._shared(arguments, room, self._length))})"

    def spelled_out(self, closure: Closure) -> str:
        """As its `fun`, though it may have a name or a call."""
        return self._whole_fun(closure, self._length) or self._cut_fun(closure, self._length)

    def source(self, closure: Closure, length: int = 0) -> str:
        """Its `fun` alone, without what it captured."""
        return _cut_at_a_word(self._source(closure.routine).text, length or self._length, is_cut=False)

    def has_name_or_call(self, closure: Closure) -> bool:
        return bool(self._name(closure) or self._call(closure))

    def _name(self, closure: Closure) -> str:
        variable = closure.routine.variable
        is_named = variable and variable.is_outermost and self._means(variable, closure.routine, None)
        return variable.binder.name if variable and is_named else ""

    def _call(self, closure: Closure) -> tuple[str, list[Value]] | None:
        maker = closure.routine.maker
        if not maker or not maker.variable or not self._means(maker.variable, maker, closure.scope[0]):
            return None
        scope = self._place.scope if self._place else None
        while scope and scope is not closure.scope:
            scope = scope[0]
        if scope:
            return None  # The place is within that very call.
        arguments = closure.scope[1 : 1 + len(maker.params)]
        # A long run lets go of arguments that the closure has no use for.
        return None if None in arguments else (maker.variable.binder.name, arguments)

    def _means(self, variable: Variable, routine: Routine | None, around: Scope | None) -> bool:
        """Whether a name can stand for what it was bound to: a closure of that routine and scope."""
        if variable.binder in self._retired:
            return False
        if variable.is_unique:
            return True
        there = self._names_in_scope().get(variable.binder.name)
        if not there or not self._place or (there is variable and variable.routine.level == 0):
            return True
        found = look_up(there, self._place.code.routine, self._place.scope)
        return isinstance(found, Closure) and found.routine is routine and found.scope is around

    def _names_in_scope(self) -> Mapping[str, Variable]:
        if self._in_scope is None:
            visible = in_scope(self._place.code.visible) if self._place else []
            self._in_scope = {variable.binder.name: variable for variable in visible}
        return self._in_scope

    # In full. Each of these gives "" if the text needs more room.

    def _whole(self, value: Value, room: int) -> str:
        if not isinstance(value, Closure):
            text = _literal(value)
        elif room <= self._too_long.get(value, 0):
            return ""
        elif not (text := self._wholes.get(value, "")):
            if call := self._call(value):
                text = self._whole_call(*call, room)
            else:
                text = self._name(value) or self._whole_fun(value, room)
            if text:
                self._wholes[value] = text
            else:
                self._too_long[value] = room
        return text if len(text) <= room else ""

    def _whole_call(self, name: str, arguments: Sequence[Value], room: int) -> str:
        texts = self._all_whole(arguments, room - len(name))
        return "" if texts is None else f"{name}({', '.join(texts)})"

    def _all_whole(self, values: Sequence[Value], room: int) -> list[str] | None:
        texts = []
        for value in values:
            room -= len(", ")
            texts.append(self._whole(value, room))
            room -= len(texts[-1])
            if not texts[-1]:
                return None
        return texts

    def _whole_fun(self, closure: Closure, room: int) -> str:
        group, held = self._parts(closure)
        sources = [self._source(member.routine) for member in group]
        body = " ".join([source.text for source in sources])
        if max([len(source.text) for source in sources]) > self._length:
            return ""
        # A word takes the place of its name. Anything longer needs a `let`, as only a name can be called.
        words: dict[str, str] = {}
        bound: dict[str, Value] = {}
        for name, value in held.items():
            word = self._name(value) if isinstance(value, Closure) else _literal(value)
            if word and not (type(value) is int and re.search(rf"(?<![^\s(]){re.escape(name)}\(", body)):
                words[name] = word
            else:
                bound[name] = value
        texts = self._all_whole(list(bound.values()), room - len("let in fun() -> 0"))
        if texts is None:
            return ""
        members = [_full_name(member) for member in group] if _is_recursive(closure, group) else []
        words |= self._renamed(bound, texts, members, sources, words)

        def filled(text: str) -> str:
            return _WORD.sub(lambda word: words.get(word[0], word[0]), text)

        text = filled(body)
        if members:
            funs = [f"{name} = {source.text}" for name, source in zip(members, sources, strict=True)]
            text = filled(f"letrec {' '.join(funs)} in {members[0]}")
        if bound:
            values = [f"{filled(name)} = {text}" for name, text in zip(bound, texts, strict=True)]
            text = f"let {' '.join(values)} in {text}"
        return text if len(text) <= room else ""

    def _renamed(
        self,
        bound: Mapping[str, Value],
        texts: Sequence[str],
        members: Sequence[str],
        sources: Sequence[_Source],
        words: Mapping[str, str],
    ) -> dict[str, str]:
        """New names for those that the text binds, where they would shadow or capture another."""
        own = [*bound, *members, *[binder for source in sources for binder in source.binders]]
        mentioned = [set(_WORD.findall(text)) for text in texts]
        free = {*words.values(), *_WORD.findall(" ".join([source.text for source in sources]))}
        free -= {*own, *words} - {*words.values()}
        in_scope = self._names_in_scope()
        taken = free.union(own, *mentioned)
        renamed = {}
        for index, name in enumerate(own):
            is_in_a_later_value = any([name in later for later in mentioned[index + 1 :]])
            if name not in renamed and (name in free or name in in_scope or is_in_a_later_value):
                number = 1
                while (fresh := f"{name}_{number}") in taken or fresh in in_scope:
                    number += 1
                taken.add(fresh)
                renamed[name] = fresh
        return renamed

    def _parts(self, closure: Closure) -> tuple[list[Closure], dict[str, Value]]:
        """It and the functions of its `letrec` that it needs, and all else that those captured.

        What the outermost `let`s bind is left to its name, unless it is a number or a boolean.
        """
        group, held = [closure], {}
        for member in group:
            for variable, value in member.captured():
                if isinstance(value, Closure) and value.routine.letrec and variable is value.routine.variable:
                    is_top_level = value is not closure and self._name(value)
                    if value.routine.letrec is closure.routine.letrec and not is_top_level:
                        group += [value] * (value not in group and len(group) <= self._length)
                        continue
                is_global = isinstance(value, Closure) and variable.is_outermost
                if not (is_global and self._means(variable, None, None)):
                    held[variable.binder.name] = value
        return group, held

    def _source(self, routine: Routine) -> _Source:
        if routine not in self._sources:
            self._sources[routine] = _on_one_line(routine.node, self._length)
        return self._sources[routine]

    # Cut to fit.

    def _fitted(self, value: Value, room: int) -> str:
        if text := self._whole(value, room):
            return text
        if word := self._name(value) if isinstance(value, Closure) else _literal(value):
            return shortened(word, room) if room >= _SHORTEST_CUT_WORD else CUT
        assert isinstance(value, Closure)
        if (value, room) not in self._cuts:
            self._cuts[value, room] = self._cut(value, room)
        return self._cuts[value, room]

    def _cut(self, value: Closure, room: int) -> str:
        if call := self._call(value):
            name, arguments = call
            room -= len(name) + len("()")
            return f"{name}({', '.join(self._shared(arguments, room, room))})" if room > 0 else CUT
        return self._cut_fun(value, room)

    def _shared(self, values: Sequence[Value], room: int, most: int) -> list[str]:
        """The texts of a list. Short values are written whole, and the long ones share what is left."""
        if len(values) * len(f"{CUT}, ") - len(", ") > room:
            kept = (room - len(CUT)) // len(f"{CUT}, ") // 2
            return [*self._shared(values[:kept], room - len(f", {CUT}"), most), CUT] if kept > 0 else [CUT]
        room -= len(", ") * (len(values) - 1)
        lengths = [len(self._whole(value, min(room, most))) or room + 1 for value in values]
        texts = [""] * len(values)
        for done, (_, index) in enumerate(sorted(zip(lengths, range(len(values)), strict=True))):
            texts[index] = self._fitted(values[index], min(room // (len(values) - done), most))
            room -= len(texts[index])
        return texts

    def _cut_fun(self, closure: Closure, room: int) -> str:
        """What it captured comes first, as that is what tells it from others of its `fun`."""
        source = self._source(closure.routine).text
        head = source.index("->") + len("-> ") if "->" in source else len(source)
        if room <= head:
            return CUT
        held = list(self._parts(closure)[1].items())
        names = [name for name, _ in held[:_MOST_NAMED_WHEN_CUT]]
        more = [CUT] * (len(held) > len(names))
        frame = len(f"let {' '.join([*[f'{name} = ' for name in names], *more])} in ")
        spare = room - frame - head - len(CUT)
        # The values share it with the body. `_shared` allows for commas, which a `let` has none of.
        spare -= min(_ROOM_FOR_A_CUT_BODY, len(source) - head, spare // 2) - len(", ") * (len(names) - 1)
        if not names or spare < len(f"{CUT}, ") * len(names) - len(", "):
            return _cut_at_a_word(source, room, is_cut=True)
        texts = self._shared([value for _, value in held[: len(names)]], spare, spare)
        values = [f"{name} = {text}" for name, text in zip(names, texts, strict=True)]
        text = f"let {' '.join([*values, *more])} in "
        return text + _cut_at_a_word(source, room - len(text), is_cut=CUT not in text)


def _literal(value: int | str) -> str:
    if isinstance(value, str):
        return value
    return f"sub(0, {show_briefly(-value)})" if value < 0 else show_briefly(value)


def _full_name(closure: Closure) -> str:
    return closure.routine.variable.binder.name if closure.routine.variable else ""


def _is_recursive(closure: Closure, group: Sequence[Closure]) -> bool:
    return len(group) > 1 or closure.routine.variable in closure.routine.captured()


def _cut_at_a_word(text: str, room: int, is_cut: bool) -> str:
    """With `is_cut` it loses its end even if it fits, so that a text without `…` is always exact."""
    if len(text) <= room and not is_cut:
        return text
    end = min(room, len(text))
    return text[: max(text.rfind(" ", 0, end - 1), text.rfind("(", 0, end - 1)) + 1] + CUT


def _on_one_line(fun: Node, length: int) -> _Source:
    """It stops once it is longer than `length`."""
    pieces: list[str] = []
    binders = []
    pending: list[Node | str] = [fun]
    while pending and length >= 0:
        item = pending.pop()
        if isinstance(item, (Var, Binder)):
            binders += [item.name] * isinstance(item, Binder)
            item = item.name
        elif isinstance(item, Num):
            item = item.digits
        if isinstance(item, str):
            pieces.append(item)
            length -= len(item)
        else:
            gaps = flat_gaps(item)
            pending.append(gaps[-1])
            for gap, child in reversed(list(zip(gaps, item.children(), strict=False))):
                pending += child, gap
    return _Source("".join(pieces), binders)
