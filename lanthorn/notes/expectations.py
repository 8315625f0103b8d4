"""What a fence says of its program, with `error=CODE` and `value=TEXT`. Results are placed in the file."""

from collections.abc import Sequence

from lanthorn.diagnostic import SEVERITIES, Code, Diagnostic, Related, shortened
from lanthorn.notes.fences import Fence

_FOUND_BY_RUNNING: tuple[Code, ...] = ("runtime", "limit")


def counted_diagnostics(
    fence: Fence, diagnostics: Sequence[Diagnostic], has_run: bool = False
) -> list[Diagnostic]:
    """A program's diagnostics less those that its fence expects, and an error for each that it lacks."""
    found = {diagnostic.code for diagnostic in diagnostics}
    lacking = []
    for _, code, span in fence.options_named("error"):
        if code not in SEVERITIES:
            message = f"no diagnostic has the code `{shortened(code or '')}`"
            hint = f"The codes are {', '.join(each for each in SEVERITIES if each != 'expectation')}."
            lacking.append(Diagnostic("expectation", *span, message, hint))
        elif code not in found and (has_run or code not in _FOUND_BY_RUNNING):
            message = f"the program is said to have the diagnostic `{code}`, but has none"
            lacking.append(Diagnostic("expectation", *span, message, "Change the program, or this option."))
    return lacking + unexpected(fence, diagnostics)


def unexpected(fence: Fence, diagnostics: Sequence[Diagnostic]) -> list[Diagnostic]:
    expected = {option.value for option in fence.options_named("error")}
    found = [fence.file_diagnostic(each) for each in diagnostics if each.code not in expected]
    if not fence.is_closed:
        cause = Related(*fence.opening, "this fence is never closed, so the text after it is read as code")
        for index, each in enumerate(found):
            if each.code == "syntax":
                found[index] = each._replace(related=(*each.related, cause))
                break
    return found


def wrong_values(fence: Fence, printed: str | None) -> list[Diagnostic]:
    """`printed` is the program's value as `eval` prints it, or None if it has none."""
    actual = "the program has none" if printed is None else f"it is {shortened(printed)}"
    return [
        Diagnostic(
            "expectation", *span, f"the value is said to be {shortened(value or 'empty')}, but {actual}"
        )
        for _, value, span in fence.options_named("value")
        if value != printed
    ]
