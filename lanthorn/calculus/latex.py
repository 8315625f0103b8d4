"""Terms and derivations as LaTeX. It is all ASCII and needs no package, so that any engine takes it."""

import re
import unicodedata
from collections.abc import Sequence

from lanthorn.calculus.table import Row
from lanthorn.calculus.tex_input import ACCENTS, GREEK, SUBSCRIPTS

_WORD = re.compile(r"(?<![^λ.()= ])(?:let |and |in )|[λ.()= ]|[^λ.()= ]+")
_SYMBOLS = {
    "λ": r"\lambda ",
    " ": r"\ ",
    "=": "{=}",
    **{f"{keyword} ": rf"\mathbf{{{keyword}}}\ " for keyword in ("let", "and", "in")},
}

# TeX breaks neither a line within an underline nor a page within a table, so both come in parts.
_CHARACTERS_IN_A_RUN = 16
_ROWS_IN_A_TABLE = 12
_COLUMNS = r"@{}p{0.04\linewidth}p{0.26\linewidth}p{0.62\linewidth}@{}"
# Or an underline would seem to belong to the line below it.
_ROOM_BELOW = r"\lineskip=4pt\lineskiplimit=4pt\relax"
_PRIMES = str.maketrans({"′": "'", "’": "'", "″": "''"})


def latex_term(pieces: Sequence[str]) -> str:
    """Inline mathematics. Every second piece is underlined."""
    runs = [
        rf"\underline{{\strut {run}}}" if index % 2 else run
        for index, piece in enumerate(pieces)
        for run in _runs(piece)
    ]
    return "$" + "\\allowbreak\n  ".join(runs) + "$"


def latex_table(rows: Sequence[Row]) -> str:
    lines = []
    for first in range(0, len(rows), _ROWS_IN_A_TABLE):
        lines.append(rf"\par\noindent\begin{{tabular}}{{{_COLUMNS}}}")
        for number, rule, pieces in rows[first : first + _ROWS_IN_A_TABLE]:
            lines.append(rf"{number} & \raggedright {_text(rule)} & \raggedright{_ROOM_BELOW}")
            lines.append(rf"  {latex_term(pieces)} \tabularnewline\noalign{{\medskip}}")
        lines.append(r"\end{tabular}\par")
    return "\n".join(lines)


def _runs(text: str) -> list[str]:
    runs = []
    run, length = "", 0
    for word in _WORD.findall(text):
        run += _SYMBOLS.get(word) or _name(word)
        length += len(word)
        if length >= _CHARACTERS_IN_A_RUN and word[-1] in " .)":
            runs.append(run)
            run, length = "", 0
    return [*runs, run] if run else runs


def _text(rule: str) -> str:
    """A rule's name may quote variables."""
    return re.sub(r"[^ -^`-~]+", lambda found: f"${_name(found[0])}$", rule.replace("…", "..."))


def _name(word: str) -> str:
    word = word.translate(_PRIMES)
    stem = word.rstrip(SUBSCRIPTS + "'") or word
    letters: list[str] = []
    for character in unicodedata.normalize("NFD", stem):
        if character in ACCENTS and letters:
            letters[-1] = rf"\{ACCENTS[character]}{{{letters[-1]}}}"
        else:
            letters.append(_letter(character))
    is_plain = len(letters) == 1 or stem.lstrip("-").isdigit()
    return ("".join(letters) if is_plain else rf"\mathit{{{''.join(letters)}}}") + _marks(word[len(stem) :])


def _marks(marks: str) -> str:
    """Primes and subscripts. TeX refuses a second run of either on one letter."""
    runs = re.findall("'+|[^']+", marks)
    written = [run if "'" in run else f"_{{{unicodedata.normalize('NFKC', run)}}}" for run in runs]
    return "{}".join(written) if len(runs) > 2 else "".join(written)


def _letter(character: str) -> str:
    if character.isascii():
        return {"_": r"\_", "-": "{-}"}.get(character, character)
    if character in GREEK:
        return rf"{{\{GREEK[character]}}}"
    return rf"\langle\mathrm{{{ord(character):04X}}}\rangle "
