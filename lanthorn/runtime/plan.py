"""What is decided about a whole program before, and while, its Python is written."""

from lanthorn.analysis.scopes import Resolution
from lanthorn.runtime.closures import Closures
from lanthorn.runtime.flow import Flow, Function
from lanthorn.runtime.tail_calls import TailCalls
from lanthorn.syntax.tree import Expr

# In expressions. The second keeps the cost of compiling the copies under a tenth of a second.
_LARGEST_INLINED = 40
_MOST_INLINED = 5_000


class Plan:
    def __init__(self, root: Expr, resolution: Resolution) -> None:
        self.flow = Flow(root, resolution)
        self.closures = Closures(self.flow)
        self.calls = TailCalls(self.flow, self.closures)
        self.needs_resume = False
        self._inlined = 0

    def spend_on_inlining(self, function: Function) -> bool:
        """Whether there is room for one more copy of a function's body. If so, it is now taken."""
        size = function.size
        if size <= _LARGEST_INLINED:
            size += sum([len(self.closures.of[inner].slots) for inner in function.inner])
        if size > _LARGEST_INLINED or self._inlined + size > _MOST_INLINED:
            return False
        self._inlined += size
        return True
