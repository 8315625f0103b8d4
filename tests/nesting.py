"""Programs nested deeply in each way. `probe` stands at the innermost level, and each has the value 7."""


def _nested(opening, closing=""):
    def text(depth):
        levels = range(depth)
        opened = "".join(opening.replace("#", str(level)) for level in levels)
        closed = "".join(closing.replace("#", str(level)) for level in reversed(levels))
        return f"let seven = 7 in\n{opened}let probe = fun(last) -> seven in probe(0){closed}\n"

    return text


SHAPES = {
    "calls": _nested("add(0, ", ")"),
    "else if": _nested("if eq(seven, 1#) then 0 else\n"),
    "lets": _nested("let v# = seven in\n"),
    "values": _nested("let v# =\n", "\nin v#"),
    "functions": _nested("let f# = fun(x#) ->\n", "\nin f#(seven)"),
    "letrecs": _nested("letrec f# = fun(x#) -> f#(x#) in\n"),
}
