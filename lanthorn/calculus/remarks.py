"""What is worth saying about a term and its result, though nothing failed."""

from collections import Counter
from typing import NamedTuple

from lanthorn.calculus.constants import ARITY, BOOLEANS
from lanthorn.calculus.names import distinct, spelling
from lanthorn.calculus.reduce import Order
from lanthorn.calculus.terms import App, Equation, Lam, Let, Num, Term, Var, subterms
from lanthorn.calculus.variables import equal_up_to_renaming, free_names
from lanthorn.diagnostic import shortened

_WHY_UNCHANGED = {
    "de-lambda": "the term has no abstraction",
    "de-let": "the term has no `let`",
    "lift": "no function is left to lift",
    "sink": "no definition `(λv.B) Y` can move further in",
    "drop-params": "no parameter is known always to receive the same term",
    "drop": "the term has no `let`, no definition to sink and no parameter to drop",
    "normal": "the term is in normal form",
    "applicative": "the term is in normal form",
    "name": "the term's head is no redex, and call by name reduces nothing else",
    "value": "call by value finds no redex, as it never reduces under λ",
}
_LONGEST_READ = 100_000  # No one writes a longer term by hand, or reads one.
_LARGEST_NUMERAL_SHOWN = 5


class Remark(NamedTuple):
    message: str
    hint: str = ""
    is_warning: bool = True


def remarks_on(operation: str, order: Order, term: Term, result: Term | None) -> list[Remark]:
    """`result` is None if none was reached."""
    found = []
    if term.length <= _LONGEST_READ:
        found.append(_self_reference(term, is_endless=operation == "reduce" and result is None))
    if result and operation == "reduce" and result.length <= _LONGEST_READ:
        found.append(_misused_constant(result))
    if result and result.length == term.length and equal_up_to_renaming(term, result):
        reason = _WHY_UNCHANGED[order if operation == "reduce" else operation]
        found.append(Remark(f"`{operation}` changes nothing: {reason}", is_warning=False))
    return [remark for remark in found if remark]


def _self_reference(term: Term, is_endless: bool) -> Remark | None:
    """`let ones = cons 1 ones` is meant so, and passes unless the reduction fails."""
    nodes = subterms(distinct(term))
    computed = {
        node.argument.name
        for node in nodes
        if isinstance(node, App) and isinstance(node.argument, Var) and _takes_an_operand(node.function)
    }
    hiding: set[Term] = set()
    _find_hiding(nodes[0], Counter(), hiding)
    for node in nodes:
        if isinstance(node, Equation) and not node.params and not isinstance(node.body, Lam):
            is_doubtful = is_endless or node in hiding or node.name in computed
            if is_doubtful and node.name in free_names(node):
                name = shortened(spelling(node.name))
                return Remark(
                    f"`{name}` refers to itself in its own definition",
                    f"Every `let` is recursive. If another `{name}` is meant, give this one a new name.",
                )
    return None


def _takes_an_operand(function: Term) -> bool:
    match function:
        case Var(name):
            return name in ARITY
        case App(Var(name), _):
            return ARITY.get(name) == 2
    return False


def _find_hiding(term: Term, around: Counter[str], found: set[Term]) -> None:
    """The equations whose names are spelled like a binder around them."""
    if isinstance(term, Let):
        found.update(each for each in term.equations if around[spelling(each.name)])
    around.update(map(spelling, term.bound))
    for part in term.parts:
        _find_hiding(part, around, found)
    for name in term.bound:
        around[spelling(name)] -= 1


def _misused_constant(result: Term) -> Remark | None:
    """Where Church's encodings and the constants were mixed. With tags, no bound name passes for one."""
    for node in subterms(distinct(result)):
        match node:
            case App(Num(text), _):
                is_small = len(text) == 1 and int(text) <= _LARGEST_NUMERAL_SHOWN
                count = int(text) if is_small else 2
                return Remark(
                    f"the integer `{shortened(text)}` is applied as a function, but it is no Church numeral",
                    f"The Church numeral for {count} is `{_numeral(count)}`.",
                )
            case App(Var(name), _) if name in BOOLEANS:
                return Remark(
                    f"the constant `{name}` is applied as a function, but it is no Church boolean",
                    f"Use `if`, or define it: `let {name} = λa.λb.{'a' if BOOLEANS[name] else 'b'} in …`.",
                )
            case App(Var(name), Lam()) | App(App(Var("add" | "sub" | "mul" as name), _), Lam()):
                if name in ARITY and name != "eq":
                    wanted = "`true` or `false`" if name == "if" else "integers"
                    return Remark(f"the constant `{name}` is given a function, but it takes {wanted}")
    return None


def _numeral(count: int) -> str:
    return "λf.λx." + ("f (" * (count - 1) + "f x" + ")" * (count - 1) if count else "x")
