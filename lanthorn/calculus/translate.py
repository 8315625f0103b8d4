"""A Lanthorn program as a term. Each node's origins are the nodes of the program that it stands for."""

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import stages
from lanthorn.calculus.de_let import de_let
from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.limits import LimitError
from lanthorn.calculus.terms import App, Equation, Lam, Let, Num, Origins, Term, Var, applied
from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn.syntax import tree

WIDTH = 80


def lambda_term(program: Program) -> Term:
    """Raises LanthornError if the program has an error, or its term would be too large."""
    term = curried(program.require_no_errors().root)
    try:
        return de_let(term, Derivation(term))
    except LimitError as error:
        raise refusal(program, error) from None


def refusal(program: Program, error: LimitError) -> LanthornError:
    node = next((origin for origin in error.origins if isinstance(origin, tree.Node)), program.root)
    start = program.starts[node]
    return LanthornError(Diagnostic("limit", start, start + node.width, error.message, error.hint))


def curried(expression: tree.Expr) -> Term:
    """The term that still has its lets. Lanthorn has no shadowing, so it is fit for de-let as it is."""
    return _Translation(expression).term(expression)


class _Translation:
    def __init__(self, root: tree.Expr) -> None:
        self._fresh = FreshNames.below(root)
        self._dummy = self._fresh.fresh("unit")
        self._renamed: dict[str, str] = {}

    def term(self, node: tree.Expr, also: Origins = ()) -> Term:
        origins = (node, *also)
        if isinstance(node, tree.Var):
            return Var(self._name(node.name), origins)
        if isinstance(node, tree.Num):
            return Num(node.digits, origins)
        if isinstance(node, tree.Call):
            *first, last = [self.term(argument) for argument in node.args] or [Num("0")]
            return App(applied(self.term(node.callee), first), last, origins)
        if isinstance(node, tree.If):
            test = applied(Var("if"), [self.term(node.test), self.term(node.then)])
            return App(test, self.term(node.otherwise), origins)
        if isinstance(node, tree.Fun):
            return self._function(node, origins)
        assert isinstance(node, tree.Let)
        return self._let(node, origins)

    def _function(self, fun: tree.Fun, origins: Origins) -> Term:
        body = self.term(fun.body)
        if not fun.params:
            return Lam(self._dummy, body, origins)
        for param in reversed(fun.params):
            body = Lam(
                self._name(param.name), body, (param, *origins) if param is fun.params[0] else (param,)
            )
        return body

    def _let(self, let: tree.Let, origins: Origins) -> Term:
        in_order, together = stages(let)
        groups = [[self._equation(binding)] for binding in in_order]
        if together:
            groups.append([self._equation(binding) for binding in together])
        body = self.term(let.body)
        for group in reversed(groups):
            body = Let(group, body)
        return body.standing_for(origins)

    def _equation(self, binding: tree.Binding) -> Equation:
        return Equation(self._name(binding.name), (), self.term(binding.value, (binding,)), (binding.binder,))

    def _name(self, name: str) -> str:
        """Lanthorn allows two things that terms do not: the name `and`, and `λ` in a name."""
        if name != "and" and "λ" not in name:
            return name
        if name not in self._renamed:
            self._renamed[name] = self._fresh.fresh("and_" if name == "and" else name.replace("λ", "lambda"))
        return self._renamed[name]
