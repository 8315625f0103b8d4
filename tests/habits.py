"""Generated programs, written as people who know Haskell, ML, Lisp or Python would write them."""

import random
from typing import NamedTuple

from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import Resolution, is_function
from lanthorn.diagnostic import apply_edits
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.parser import parse
from lanthorn.syntax.tree import Call, Fun, If, Let, Num, Var

HABITS = ["operator", "bare call", "lisp", "curried", "comma", "prime", "hyphen", "elif", "colon", "end"]
HABITS += ["return", "type", "braces", "lambda", "parameters", "separator", "def", "group"]

# How tightly a text holds together.
OPEN, BARE_CALL, ATOM = 0, 6, 7
_OPERATORS = {"eq": ("==", 3), "add": ("+", 4), "sub": ("-", 4), "mul": ("*", 5)}


class Written(NamedTuple):
    text: str
    level: int
    ends_in_bare_call: bool = False


def in_habits(text, seed, habits=HABITS, rate=0.4):
    root = parse(text).root
    return _Writer(root, random.Random(seed), habits, rate).write(root, "").text


def mended(text, chance):
    """Follow quick fixes in a random order until no error is left. Each error has one, or waits for one."""
    for _ in range(400):
        errors = Program.of(text).errors
        if not errors:
            return text
        for error in errors:
            assert error.fix or "around it first" in error.hint, (error, text)
        text = apply_edits(text, chance.choice([error.fix for error in errors if error.fix]).edits)
    raise AssertionError(text)


class _Writer:
    def __init__(self, root, chance, habits, rate):
        self.chance, self.habits, self.rate = chance, habits, rate
        self.resolution = Resolution(root)
        self.names = {}
        self.made = 0

    def takes(self, habit):
        return habit in self.habits and self.chance.random() < self.rate

    def name(self, node):
        binder = self.resolution.binder_of.get(node, node)
        if binder.name in BUILTINS:
            return binder.name
        if binder not in self.names:
            name = f"my-{binder.name}" if self.takes("hyphen") else binder.name
            self.names[binder] = name + "'" * self.takes("prime")
        return self.names[binder]

    def write(self, node, pad, least=OPEN):
        written = self.plain(node, pad)
        if written.level < least or (
            written.level < ATOM and self.takes("group") and not isinstance(node, Fun)
        ):
            return Written(f"({written.text})", ATOM)
        return written

    def plain(self, node, pad):
        if isinstance(node, (Var, Num)):
            return Written(node.digits if isinstance(node, Num) else self.name(node), ATOM)
        method = {Call: self.call, If: self.conditional, Fun: self.function, Let: self.let}[type(node)]
        return method(node, pad)

    def call(self, node, pad):
        name, args = self.name(node.callee), node.args
        if name in _OPERATORS and self.takes("operator"):
            sign, level = _OPERATORS[name]
            left = self.write(args[0], pad, level + (name == "eq"))
            right = self.plain(args[1], pad)
            if right.level == OPEN and not right.text.endswith(("end", "}")) and self.chance.random() < 0.5:
                return Written(f"{left.text} {sign} {right.text}", OPEN, True)
            right = right if right.level > level else Written(f"({right.text})", ATOM)
            return Written(f"{left.text} {sign} {right.text}", level, right.ends_in_bare_call)
        if args and (is_lisp := self.takes("lisp")) | self.takes("bare call"):
            text = " ".join([name, *[self.write(arg, pad, ATOM).text for arg in args]])
            return Written(f"({text})", ATOM) if is_lisp else Written(text, BARE_CALL, True)
        texts = []
        for arg in args:
            written = self.write(arg, pad)
            # In `g(f x)` only the arity of `g` tells a call from a missing comma.
            is_unclear = written.ends_in_bare_call and name not in BUILTINS
            texts.append(f"({written.text})" if is_unclear else written.text)
        listed = f"({', '.join(texts)}{',' * (bool(args) and self.takes('comma'))})"
        if name not in BUILTINS and self.takes("curried"):
            self.made += 1
            return Written(f"let c{self.made} = fun(z{self.made}) -> {name} in c{self.made}(0){listed}", OPEN)
        if len(args) == 2 and name in BUILTINS and self.takes("curried"):
            return (
                Written(f"{name}({texts[0]})({texts[1]})", ATOM)
                if " " not in "".join(texts)
                else Written(name + listed, ATOM)
            )
        return Written(name + listed, ATOM)

    def result(self, node, pad):
        written = self.write(node, pad)
        return written._replace(text=f"return {written.text}") if self.takes("return") else written

    def conditional(self, node, pad):
        test, then = self.write(node.test, pad, 1).text, self.result(node.then, pad + "  ").text
        gap, deeper = self.chance.choice([(" ", " "), (f"\n{pad}  ", f"\n{pad}    ")])
        is_colon = self.takes("colon")
        if not is_colon and self.takes("braces"):
            other = self.result(node.otherwise, pad + "  ").text
            return Written(f"if {test} {{{deeper}{then}{gap}}} else {{{deeper}{other}{gap}}}", OPEN, True)
        head = f"if {test}:{deeper}{then}{gap}" if is_colon else f"if {test} then {then}{gap}"
        if isinstance(node.otherwise, If) and self.takes("elif"):
            other = self.conditional(node.otherwise, pad)
            return other._replace(text=f"{head}el{other.text}")
        other = self.result(node.otherwise, pad + "  ")
        text = f"{head}else:{deeper}{other.text}" if is_colon else f"{head}else {other.text}"
        return Written(text + " end" * self.takes("end"), OPEN, other.ends_in_bare_call)

    def parameters(self, node):
        is_typed = self.takes("type")
        types = [": int", ": bool", ": int -> int", ": Callable[[int], int]"]
        return [self.name(param) + is_typed * self.chance.choice(types) for param in node.params]

    def function(self, node, pad):
        names = [self.name(param) for param in node.params]
        head = f"fun({', '.join(self.parameters(node))})"
        if self.takes("braces"):
            return Written(f"{head} {{ {self.result(node.body, pad).text} }}", OPEN, True)
        head += " ->"
        if names and self.takes("lambda"):
            listed, spaced = ", ".join(names), " ".join(names)
            # With no keyword, a long first name may be a misspelt `fun`, and `λ` is the calculus's own.
            is_clear = not spaced.startswith("λ") and (len(names) == 1 or len(names[0]) == 1)
            head = self.chance.choice(
                [f"\\{spaced} ->", f"lambda {listed}:", f"fun {spaced} ->", f"({listed}) =>"]
                + [f"{spaced} ->"] * is_clear
            )
        body = self.result(node.body, pad)
        return Written(f"{head} {body.text}", OPEN, body.ends_in_bare_call)

    def binding(self, binding, pad):
        name, value = self.name(binding.binder), binding.value
        if not isinstance(value, Fun):
            return f"{name} = {self.write(value, pad).text}"
        if not self.takes("parameters"):
            return f"{name} = {self.function(value, pad).text}"
        names = self.parameters(value)
        spaced = "".join(f" ({each})" if ":" in each else f" {each}" for each in names)
        head = self.chance.choice([spaced or "()", f"({', '.join(names)})"])
        return f"{name}{head} = {self.write(value.body, pad).text}"

    def let(self, node, pad):
        inner = pad + "    "
        are_functions = all(map(is_function, node.bindings))
        if are_functions and self.takes("def"):
            return Written(
                "".join([*[self.definition(each, inner) for each in node.bindings], f"\n{inner}"])
                + self.result(node.body, inner).text,
                OPEN,
                True,
            )
        is_tall = self.chance.random() < 0.6
        texts = [self.binding(each, inner) for each in node.bindings]
        gap = f"\n{inner}" if is_tall else "  "
        between = self.chance.choice([f";{gap}", f",{gap}", f"{gap}and "]) if self.takes("separator") else gap
        body = self.write(node.body, inner)
        text = f"{node.keyword}{gap}{between.join(texts)}{gap[:-2] or ' '}in {body.text}"
        return Written(text + " end" * self.takes("end"), OPEN, body.ends_in_bare_call)

    def definition(self, binding, pad):
        head = f"\n{pad}def {self.name(binding.binder)}({', '.join(self.parameters(binding.value))}):"
        gap = self.chance.choice([" ", f"\n{pad}    "])
        return head + gap + self.result(binding.value.body, pad + "    ").text
