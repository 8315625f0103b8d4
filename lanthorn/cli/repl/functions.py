"""A value that is a function, as the prompt shows it on a terminal."""

from lanthorn.analysis.scopes import Resolution
from lanthorn.cli.repl.definitions import Definitions
from lanthorn.runtime.errors import Failed
from lanthorn.runtime.tracing.code import Loaded
from lanthorn.runtime.tracing.limited import run_within
from lanthorn.runtime.tracing.printer import ValuePrinter
from lanthorn.runtime.tracing.state import Closure, State
from lanthorn.runtime.values import FUNCTION, show
from lanthorn.syntax.tree import Expr

_LENGTH = 240
_MOST_STEPS = 1_000_000


def function_text(expression: Expr, definitions: Definitions, defining: str = "") -> str:
    """Only the tracing machine's closures can be read, so it runs the expression again, if that is quick."""
    root = definitions.around(expression)
    loaded = Loaded(root, Resolution(root))
    try:
        value = run_within(State.first(loaded), _MOST_STEPS).values[0]
    except Failed:
        return show(FUNCTION)
    outermost = {binder for binder, variable in loaded.variables.items() if variable.is_outermost}
    printer = ValuePrinter(
        _LENGTH, retired={binder for binder in outermost if not definitions.is_current(binder)}
    )
    if isinstance(value, Closure) and defining and printer.text(value) == defining:
        return printer.source(value)
    return printer.text(value)
