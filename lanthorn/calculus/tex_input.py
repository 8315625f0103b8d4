"""Reads a term written in TeX, by turning it into the plain notation."""

import re
import unicodedata
from typing import NamedTuple

from lanthorn.diagnostic import Diagnostic, LanthornError, shortened

SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
ACCENTS = {
    "\u0300": "grave",
    "\u0301": "acute",
    "\u0302": "hat",
    "\u0303": "tilde",
    "\u0304": "bar",
    "\u0306": "breve",
    "\u0307": "dot",
    "\u0308": "ddot",
    "\u030a": "mathring",
    "\u030c": "check",
}
GREEK = {
    letter: (str.capitalize if letter.isupper() else str.lower)(unicodedata.name(letter).split()[-1])
    for letter in "αβγδεζηθικμνξπρστυφχψωΓΔΘΞΠΣΥΦΨΩ"
}

_ACCENT_OF = {name: accent for accent, name in ACCENTS.items()}
_FONTS = "mathit mathbf mathrm mathsf mathtt text textbf textit textrm textsf texttt operatorname"
_LAYOUT = "left right big Big bigl bigr Bigl Bigr allowbreak underline strut displaystyle quad qquad"
_COMMANDS = {
    **dict.fromkeys([*_FONTS.split(), *_LAYOUT.split(), *" \n,;:!()[]\\"], " "),
    **{name: letter for letter, name in GREEK.items()},
    **dict.fromkeys(["to", "rightarrow", "mapsto"], "."),
    **dict.fromkeys(["land", "wedge"], "∧"),
    "lambda": "λ",
    "_": "_",
}

# `\lambda.x` and `\lambda, y.x` are plain terms that bind the name `lambda`.
_SIGN_OF_TEX = re.compile(r"^\s*\$|\\[,;]|\\lambda(?:\s*\\|\s+[^\s.,→↦-])")
_PIECE = re.compile(
    r"""\\langle\\mathrm\{(?P<code>[0-9A-F]{4,5})\}\\rangle\ ?
      | _(?P<subscript>[0-9]|\{[0-9]+\})
      | (?P<prime>\^\\prime|\^\{\\prime\})
      | \\(?P<command>[A-Za-z]+|.)(?P<brace>\{)?
      | .""",
    re.VERBOSE | re.DOTALL,
)


class Plain(NamedTuple):
    text: str
    places: list[tuple[int, int]]  # The stretch of TeX that each character came from.

    def in_tex(self, error: Diagnostic) -> Diagnostic:
        if error.start == error.end:
            end = self.places[error.end - 1][1] if error.end else 0
            return error._replace(start=end, end=end)
        return error._replace(start=self.places[error.start][0], end=self.places[error.end - 1][1])


def is_tex(text: str) -> bool:
    """A `{` or `~` alone is no proof: it may be a slip in a plain term, whose `\\x` is then not at fault."""
    if _SIGN_OF_TEX.search(text):
        return True
    commands = re.findall(r"\\([A-Za-z]+)", text) if re.search("[${~]", text) else []
    return any(command in _COMMANDS or command in _ACCENT_OF for command in commands)


def may_be_tex(text: str) -> bool:
    """For a text with no sure sign of it. Reading Haskell's `f $ g x` as TeX would change its meaning."""
    return "$" not in text and text.count("{") == text.count("}")


def from_tex(tex: str) -> Plain:
    """Raises LanthornError at a command that means nothing in a term."""
    characters: list[str] = []
    places = []
    closers: list[str] = []  # What each open brace gives when it closes: an accent, or nothing.
    for piece in _PIECE.finditer(tex):
        for character in _meaning(piece, closers):
            if characters and len(joined := unicodedata.normalize("NFC", characters[-1] + character)) == 1:
                characters[-1] = joined
            else:
                characters.append(character)
                places.append(piece.span())
    return Plain("".join(characters), places)


def _meaning(piece: re.Match[str], closers: list[str]) -> str:
    if piece["code"]:
        return chr(int(piece["code"], 16))
    if piece["subscript"]:
        return "".join(SUBSCRIPTS[int(digit)] for digit in piece["subscript"].strip("{}"))
    if piece["prime"]:
        return "'"
    if command := piece["command"]:
        if piece["brace"]:
            closers.append(_ACCENT_OF.get(command, ""))
        if command in _COMMANDS or (piece["brace"] and command in _ACCENT_OF):
            return _COMMANDS.get(command, "")
        message = f"this is read as TeX, where `\\{shortened(command)}` is no part of a term"
        raise LanthornError(Diagnostic("syntax", *piece.span(), message, "In TeX, write `\\lambda x.x\\ y`."))
    if piece[0] == "{":
        closers.append("")
        return ""
    if piece[0] == "}" and closers:
        return closers.pop()
    return " " if piece[0] in "$~" else piece[0]
