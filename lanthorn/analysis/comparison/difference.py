"""The first difference between two programs, in words."""

from typing import NamedTuple

from lanthorn.analysis.comparison.fingerprints import block_at
from lanthorn.analysis.comparison.matching import Kind, Matching
from lanthorn.analysis.describe import signature
from lanthorn.analysis.diagnostics import diagnose
from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Diagnostic, LanthornError, Related, counted, shortened
from lanthorn.syntax.lines import Lines
from lanthorn.syntax.tree import Binder, Binding, Call, Fun, Let, Node, Num, Var

_SUMMARIES: dict[Kind, str] = {
    "construct": "the expressions are of different kinds",
    "count": "the numbers of arguments or parameters differ",
    "number": "the numbers differ",
    "name": "the names refer to different things",
    "grouping": "a binding belongs to different groups",
    "only first": "the first program has a binding that the second lacks here",
    "only second": "the second program has a binding that the first lacks here",
}


class Difference(NamedTuple):
    message: str
    first: Related  # The place in the first program, and what stands there.
    second: Related

    def __str__(self) -> str:
        return f"{self.message}\nfirst: {self.first.message}\nsecond: {self.second.message}"


def require_comparable(program: Program) -> Program:
    """Raise its errors, but allow names with `$`, as in a desugaring."""
    if not program.parsed.errors and program.resolution.well_scoped:
        return program
    errors = [each for each in diagnose(program.parsed) if each.severity == "error"]
    errors = [each for each in errors if each.code != "dollar-name"]
    if program.parsed.errors:
        raise LanthornError(*(errors or program.parsed.errors))
    # Of a name with `$`, the checker reports nothing else.
    for name in [*program.resolution.unbound, *program.resolution.shadowing]:
        if isinstance(name, (Var, Binder)) and "$" in name.name:
            span = program.starts[name], program.starts[name] + name.width
            if isinstance(name, Var):
                errors.append(Diagnostic("unbound", *span, f"Not in scope: {name.name}"))
            else:
                errors.append(Diagnostic("shadowing", *span, f"Already defined: {name.name}"))
    raise LanthornError(*sorted(errors, key=lambda error: error.start))


def first_difference(first: Program, second: Program) -> Difference | None:
    """The earliest in the first program's text. Both must be comparable. Raises LanthornError at a limit."""
    matching = Matching(first, second)
    if not matching.mismatches:
        return None
    kind, one, other = min(
        matching.mismatches, key=lambda each: (first.starts[each.first], second.starts[each.second])
    )
    sides = _Side(first, matching), _Side(second, matching)
    return Difference(
        _SUMMARIES[kind],
        sides[0].lacking(one) if kind == "only second" else sides[0].place(one, kind),
        sides[1].lacking(other) if kind == "only first" else sides[1].place(other, kind),
    )


class _Side:
    def __init__(self, program: Program, matching: Matching) -> None:
        self._program = program
        self._matching = matching
        self._lines = Lines(program.text)

    def place(self, node: Node, kind: Kind) -> Related:
        start = self._program.starts[node]
        if isinstance(node, Binder):
            words = self._group(node) if kind == "grouping" else f"{self._binding(node)} has no counterpart"
        else:
            words = self._expression(node)
        return Related(start, start + node.width, words)

    def lacking(self, block: Node) -> Related:
        start, count = self._program.starts[block], len(block_at(block)[0])
        if isinstance(block, Let):
            return Related(start, start + len(block.keyword), f"here {_names(count)} bound")
        return Related(start, start + block.width, "here nothing is bound")

    def _expression(self, node: Node) -> str:
        if isinstance(node, Var):
            return f"`{shortened(node.name)}` {self._referent(node)}"
        if isinstance(node, Call):
            return (
                f"this is a call with {counted(len(node.args), 'argument')}; {self._expression(node.callee)}"
            )
        if isinstance(node, Fun):
            return f"this is a function of {counted(len(node.params), 'parameter')}"
        return f"this is the number {shortened(node.digits)}" if isinstance(node, Num) else "this is an `if`"

    def _referent(self, var: Var) -> str:
        binder = self._program.resolution.binder_of[var]
        owner = self._program.resolution.owner.get(binder)
        if not owner:
            return "is built in"
        if isinstance(owner, Fun):
            holder = self._program.site.at(self._program.starts[owner]).parent
            named = holder.node.name if holder and isinstance(holder.node, Binding) else ""
            function = f"`{shortened(named)}`" if named else "the `fun`"
            words = f"is parameter {owner.params.index(binder) + 1} of {function} on line {self._line(owner)}"
        else:
            words = f"is {self._binding(binder)} on line {self._line(binder)}"
        if isinstance(partner := self._matching.partner.get(binder), Binder):
            words += f", which the other program calls `{shortened(partner.name)}`"
        return words

    def _binding(self, binder: Binder) -> str:
        site = self._program.site.at(self._program.starts[binder])
        return f"the binding `{shortened(signature(self._program.text, site), 80)}`"

    def _group(self, binder: Binder) -> str:
        name = shortened(binder.name)
        if not (letrec := self._matching.letrec_of.get(binder)):
            return f"`{name}` is bound by a `let`"
        members = shortened(", ".join([binding.name for binding in letrec.bindings]))
        return f"`{name}` is bound by the `letrec` on line {self._line(letrec)}, whose group is `{members}`"

    def _line(self, node: Node) -> int:
        return self._lines.line_of(self._program.starts[node]) + 1


def _names(count: int) -> str:
    return f"{counted(count, 'name')} {'is' if count == 1 else 'are'}"
