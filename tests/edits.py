"""Long programs, and the edits that people make to them."""

import re

from lanthorn.analysis.diagnostics import diagnose
from lanthorn.syntax.tree import starts
from tests.programs import program

_PIECES = [
    *'()=,\n x1$+#;"',
    *[" let ", " letrec ", " in ", " if ", " then ", " else ", " fun(x) -> ", "/*", "*/", " in let ", "rec"],
    *["\n  g = fun(q) -> f3(q)", "\n  v = 1", " f7 ", "f1", "add("],
]


def long_program(chance, count=70):
    lines = []
    for index in range(count):
        other = f"f{chance.randrange(count)}"
        value = chance.choice(
            [f"fun(q) -> if eq(q, 0) then {index} else {other}(sub(q, 1))"] * 4
            + [f"fun(q) -> let r = {other}(q) in add(r, r)", "fun(q, r) -> q", str(index)]
        )
        lines.append(f"  w{index} = {value}\n" if value.isdigit() else f"  f{index} = {value}\n")
    group = f"{chance.choice(['letrec', 'letrec', 'let'])}\n{''.join(lines)}in\n  f0(3)"
    indented = group.replace("\n", "\n  ")
    return chance.choice(
        [
            group,
            f"let\n  top = {indented}\n  rest = {program(1, 9)}\nin\n  top",
            f"let top = 1 in\n{group}\n",
            f"add({group}, 1)",
        ]
    )


def _small(chance, names):
    """An expression that is now and then wrong, so that there are findings to keep."""
    name = chance.choice(names[-3:] if chance.random() < 0.7 else names)
    other = chance.choice([*names, "1", "2", "true", "v3", "v40"] if chance.random() < 0.2 else [name, "1"])
    forms = ["{0}", "add({0}, {1})", "eq({0}, {1})", "{0}({1})", "eq({0})", "7", "fun(q) -> sub(q, {0})"]
    return chance.choice([*forms, "let t = {0} in {1}", "if {0} then {1} else 0"]).format(name, other)


# Each is what stands before and after the rest of the program; `#` is the name that it binds.
_CHAINED = [("let # = @ in\n", ""), ("letrec # = fun(p) -> @ in\n", ""), ("if @ then @ else\n", "")]
_NESTED = [
    *_CHAINED,
    ("fun(#) ->\n", ""),
    ("let\n  #a = @\n  # = @\n  #b = @\n  #c = @\n  #d = @\nin\n", ""),
    ("add(@,\n", ")"),
    ("mul(\n", ", @)"),
    ("if\n", " then @ else @"),
    ("if @ then\n", "\nelse @"),
    ("let\n  w# =\n", "\n  z# = @\nin add(w#, z#)"),
    ("letrec\n  g# = fun(#) ->\n", "\n  z# = @\nin g#(1)"),
    ("let a# = 1 b# = a# c# = 3 d# = 4 w# =\n", "\nin eq(w#, b#)"),
]


def deep_program(chance, depth=90):
    """One expression, a chain or nested in several ways."""
    forms = chance.choice([_CHAINED, _NESTED, chance.sample(_NESTED, 2), [chance.choice(_CHAINED)]])
    names = ["top"]
    opened, closed = ["let top = fun(x) -> x in\n"], []
    for level in range(depth):
        before, after = chance.choice(forms)
        for text, pieces in [(before, opened), (after, closed)]:
            first, *others = text.replace("#", f"v{level}").split("@")
            pieces.append(first + "".join(_small(chance, names) + other for other in others))
        if " # " in before or "(#)" in before:
            names.append(f"v{level}")
    return "".join([*opened, _small(chance, names), *reversed(closed), "\n"])


def wide_program(chance, count=70):
    """One call."""
    arguments = [_small(chance, ["f", "v3", "top"]) for _ in range(2 * count)]
    return "let top = 1 v3 = true v20 = 2 in fun(f) -> f(\n  " + ",\n  ".join(arguments) + ")\n"


def oddly_indented(chance, text):
    """The same program, with some lines broken before a binding and some at another's column."""
    text = re.sub(r"let (?=\w+ =)", lambda found: chance.choice(["let\n  ", "let\n", *[found[0]] * 6]), text)
    return re.sub(r"\n *", lambda found: chance.choice(["\n", "\n  ", "\n    ", *[found[0]] * 9]), text)


def any_long_program(chance):
    text = chance.choice([long_program, deep_program] * 2 + [wide_program])(chance, chance.choice([70, 140]))
    return oddly_indented(chance, text) if chance.random() < 0.5 else text


def random_edit(chance, text):
    start = chance.choice([chance.randint(0, len(text))] * 5 + [max(len(text) - chance.randrange(9), 0)])
    if chance.random() < 0.4 and (word := re.compile(r"\b([vf]?\d+|true)\b").search(text, start)):
        # Most such edits leave the syntax whole, and change what is bound, used or known.
        return *word.span(), chance.choice(["1", "true", "v3", "v20", "v61", "f3", "top", "add(v1, 2)"])
    end = min(start + chance.choice([0, 0, 0, 1, 1, 3, 60]), len(text))
    return start, end, chance.choice(_PIECES) if start == end or chance.random() < 0.3 else ""


def edited_texts(chance, text, count):
    """Each text in turn. Edits are often undone, so that the program is correct now and then."""
    history = [text]
    for _ in range(count):
        if len(history) > 1 and chance.random() < 0.5:
            history.pop()
        else:
            start, end, added = random_edit(chance, history[-1])
            history.append(history[-1][:start] + added + history[-1][end:])
        yield history[-1]


def everything_about(parsed):
    """All that must be the same, whether a text was edited or freshly opened."""
    diagnostics = diagnose(parsed)
    fields = ("name", "digits", "recursive", "in_offset", "width", "height")
    nodes = [
        (type(node), start, *[getattr(node, field, None) for field in fields])
        for node, start in starts(parsed.root, parsed.start).items()
    ]
    return diagnostics, nodes
