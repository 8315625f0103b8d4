"""Families of texts that grow by repeating and nesting fragments.

A family is a template. `«…»` is repeated counting up, and `‹…›` counting down. In them `§` is the count,
`¶` is one less, and outside them `§` is the last count. `¦` marks a place for the cursor.
"""

import re
from itertools import product
from string import ascii_uppercase, digits

_PIECE = re.compile("(«[^»]*»|‹[^›]*›)")
_SYMBOLS = digits + ascii_uppercase
# Short, so that many fit in a small text.
_COUNTS = ["".join(each) for length in (1, 2, 3) for each in product(_SYMBOLS, repeat=length)]


def _grown(family, count):
    parts = []
    for piece in _PIECE.split(family):
        if not piece.startswith(("«", "‹")):
            parts.append(piece.replace("§", _COUNTS[count]))
            continue
        for at in range(1, count + 1)[:: 1 if piece[0] == "«" else -1]:
            fragment = piece[1:-1] if at in (1, count) else piece[1:-1].replace("¦", "")
            parts.append(fragment.replace("§", _COUNTS[at]).replace("¶", _COUNTS[at - 1]))
    return "".join(parts)


def member(family, size):
    """The longest text of at most so many bytes, and the offsets of its marks."""
    low, high = 1, size
    while low < high:
        middle = (low + high + 1) // 2
        fits = len(_grown(family, middle).replace("¦", "").encode()) <= size
        low, high = (middle, high) if fits else (low, middle - 1)
    marked = _grown(family, low)
    marks = [found.start() - index for index, found in enumerate(re.finditer("¦", marked))]
    return marked.replace("¦", ""), marks or [0]


# Each context is what stands before an expression, and after it. Those that bind, bind `a§`.
_BINDING = [
    ("¦let ¦a§=%in ", ""),
    ("¦letrec ¦a§=%in ", ""),
    ("¦fun(¦a§)->", ""),
    ("¦let ¦a§=¦fun(¦x)->%in ", ""),
    ("¦letrec ¦a§=¦fun(¦x)->%in ", ""),
    ("¦let ¦f§=¦fun(¦a§)->", " in ¦f§(%)"),
    ("¦letrec ¦f§=¦fun(¦a§)->", " in ¦f§(%)"),
    ("¦letrec ¦f§=fun(¦a§)->f§(%)¦a§=fun()->", " in ¦f§(%)"),
]
_PLAIN = [
    ("¦a0(", ")"),
    ("add(%,", ")"),
    ("¦a0(", ",%)"),
    ("if %then %else ", ""),
    ("if ", " then %else %"),
    ("¦let ¦v§=", " in ¦v§"),
    ("¦let ¦v=%in ", ""),
    ("fun()->", ""),
    ("¦let in ", ""),
]
_SMALL = ["1 ", "¦a¶ ", "¦a0 ", "a¶(1)", "a¶(a¶(a0))", "add(a¶,a¶)", "a0(a¶)", "fun(y)->a¶ ", "nope "]
_INNERMOST = [
    "¦a§",
    "¦a0(1)",
    "¦a§(¦a§)",
    "a0(«¦a§,»1)",
    "«¦a§(»1«)»",
    "«¦a0(»1«)»",
    "¦fun(«p§,»¦p)->a0(«p§,»¦p)",
    "¦let «¦b§=a§ »in ¦b§",
    "¦letrec ¦b0=fun()->b§()«¦b§=fun()->b¶(a§)»in ¦b§()",
    "¦letrec ¦b0=fun(¦y)->y «¦b§=fun(¦y)->b¶(y)»in ¦b§(a§)",
]
_SPELLINGS = (
    "let letrec in if then else fun ( ( ( ) ) ) , = -> a§ a§ a¶ f x 1 add rec and λ \\ . => == + - * < ; $ "
    ": { } elif return where end def lambda ' \" /* */ # -- (* 1.5 LET && [ ] | é \u200b"
)
_WORDS = [*_SPELLINGS.split(), "\n", "\n  ", "f(", "fun(x)->", "a§=", "let a§=", "if x then"]
_TERMS = [
    ("λa§.", ""),
    ("let a§=%in ", ""),
    ("let a§ x=%in ", ""),
    ("let a§ x=x(a§ x)in ", ""),
    ("let f§ a§=", " in f§ %"),
    ("(λa§.", ")%"),
    ("a0(", ")"),
    ("(", ")%"),
    ("let a§ x=b§ % and b§ y=a§ y in ", ""),
]
_SMALL_TERMS = ["a¶ ", "a0 ", "(a¶ a¶)", "(λy.a¶(a¶ y))", "(λy.y y)", "(a¶ x)"]


def _filled(chance, fragment, choices):
    return re.sub("%", lambda _: chance.choice(choices), fragment)


def _nest(chance, contexts, small):
    before = "".join(_filled(chance, before, small) for before, _ in contexts)
    after = "".join(_filled(chance, after, small) for _, after in reversed(contexts))
    return f"«{before}»", f"‹{after}›" if after else ""


def program_family(chance):
    """Most of these are correct programs, as only those reach the rewrites."""
    contexts = [chance.choice(_BINDING), *chance.sample(_PLAIN, chance.choice([0, 0, 1]))]
    before, after = _nest(chance, contexts, _SMALL[: -1 if chance.random() < 0.9 else None])
    inner = chance.choice(_INNERMOST)
    if chance.random() < 0.3:
        opening, closing = _nest(chance, [chance.choice(_PLAIN)], _SMALL[:-1])
        inner = opening + inner + closing
    if chance.random() < 0.25:
        return f"¦let ¦g=¦fun(¦a0)->{before}{inner}{after} in «¦g(»1«)»"
    return f"¦let ¦a0=fun(¦z)->z in {before}{inner}{after}"


def broken_family(chance):
    def soup(most):
        return "".join(
            chance.choice(_WORDS) + chance.choice([" ", " ", ""]) for _ in range(chance.randint(1, most))
        )

    if chance.random() < 0.3:
        return mutated(chance, program_family(chance))
    opening, closing = chance.choice([("", ""), ("let a0=", " in a0"), ("f(", ")"), ("letrec\n  ", "\nin 1")])
    return f"¦{opening}«¦{soup(4)}»¦{soup(2)}{chance.choice(['', f'‹{soup(3)}›'])}¦{closing}"


def term_family(chance):
    before, after = _nest(chance, chance.sample(_TERMS, 1), _SMALL_TERMS)
    return before + chance.choice(["a§", "a§ a0", "«a§ »", "a§ a§", "«a§(»x«)»"]) + after


def mutated(chance, family):
    """With one word more, or a few characters less."""
    at = chance.randrange(len(family))
    end = at + chance.choice([0, 0, 1, 3])
    kept = "".join(re.findall("[«»‹›]", family[at:end]))
    word = f" {chance.choice(_WORDS)} ".replace("¶", "§") if end == at else ""
    return family[:at] + word + kept + family[end:]
