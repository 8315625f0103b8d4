"""Long programs, and the edits that people make to them."""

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


def random_edit(chance, text):
    start = chance.randint(0, len(text))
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
