"""Which variables each function needs from outside, and passing them to it."""

from collections import Counter, defaultdict
from typing import Any

from lanthorn.syntax.rewriting import made_for, map_children, rebuild
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Let, Node, Origin, Var
from lanthorn.transform.function_forms import Functions, forwarder, regrouped
from lanthorn.transform.keys import Keys, stem
from lanthorn.transform.limits import Limit, too_large

_MAIN = ""  # Stands for the code that is in no named function.


class Captures:
    """A function needs each variable that it uses, or that a function it uses needs, unless it binds it."""

    def __init__(self, root: Expr, functions: Functions) -> None:
        self.variables: dict[str, Binder] = {}  # All but the functions, in the order of the text.
        self.in_text_order: list[str] = []  # The functions.
        self.calls: set[tuple[str, str]] = set()  # Each function, with one that it calls.
        self._functions = functions
        self._owner: dict[str, str] = {}
        self._users: defaultdict[str, list[str]] = defaultdict(list)  # Once for each use.
        self._uses_as_value = Counter[str]()
        self._visit(root, _MAIN)

    def solve(self, limit: Limit) -> dict[str, list[str]]:
        """The least solution, for the functions that need anything.

        Each variable spreads from its users to theirs, so all round a recursive component, and stops at the
        function that binds it. Each move stands for one argument to add: the time is that of writing them.
        """
        needs: dict[str, list[str]] = {}
        added = 0
        for variable, owner in self._owner.items():
            reached = {owner}
            pending = list(self._users.get(variable, ()))
            for function in pending:
                if function in reached:
                    continue
                reached.add(function)
                users = self._users[function]
                pending += users
                added += (1 + len(users)) * (len(stem(variable)) + len(", "))
                if function not in needs:
                    added += self._uses_as_value[function] * self._closure_length(function)
                needs.setdefault(function, []).append(variable)
            if added > limit.characters:
                raise too_large(
                    f"passing the captured variables would add more than the limit of "
                    f"{limit.characters:,} characters{limit.of}",
                    "Each function is passed every variable that it needs, or that a function it uses needs.",
                )
        return needs

    def uses_directly(self, function: str, variable: str) -> bool:
        return function in self._users[variable]

    def route(self, function: str, variable: str) -> str:
        """The next function on the shortest way from one to a variable. Empty if it uses that itself."""
        reached = {self._owner[variable]}
        pending = [(user, "") for user in self._users[variable]]
        for user, through in pending:
            if user == function:
                return through
            if user not in reached:
                reached.add(user)
                pending += [(outer, user) for outer in self._users[user]]
        return ""

    def _closure_length(self, function: str) -> int:
        params = self._functions[function].params
        return len("fun() -> ()") + 2 * sum([len(stem(param.name)) + len(", ") for param in params])

    def _visit(self, node: Node, function: str) -> None:
        if isinstance(node, Var):
            self._users[node.name].append(function)
            if node.name in self._functions:
                self._uses_as_value[node.name] += 1
        elif isinstance(node, Call):
            self._users[node.callee.name].append(function)
            self.calls.add((function, node.callee.name))
            for arg in node.args:
                self._visit(arg, function)
        elif isinstance(node, Binder):
            self.variables[node.name] = node
            self._owner[node.name] = function
        elif isinstance(node, Binding) and node.name in self._functions:
            self.in_text_order.append(node.name)
            self._visit(node.value, node.name)
        else:
            for child in node.children():
                self._visit(child, function)


class Passing:
    """Adds what each function needs to its parameters, and to each use of it."""

    def __init__(
        self, needs: dict[str, list[str]], variables: dict[str, Binder], functions: Functions, keys: Keys
    ) -> None:
        self.has_closures = False  # Whether a function was used as a value.
        self._needs = needs
        self._variables = variables
        self._functions = functions
        self._keys = keys
        self._origins: dict[str, Origin] = {}

    def rewritten(self, node: Node) -> Any:
        if isinstance(node, Var):
            return self._closure(node) if node.name in self._needs else node
        if isinstance(node, Call):
            args = [self.rewritten(arg) for arg in node.args]
            return rebuild(node, [node.callee, *self._arguments(node.callee.name), *args])
        if isinstance(node, Binding) and node.name in self._needs:
            # An added parameter has the key of the variable that it stands for, so the uses need no change.
            added = [Binder(key, self._origin(key)) for key in self._needs[node.name]]
            fun = self._functions[node.name]
            return rebuild(node, [node.binder, rebuild(fun, [*added, *fun.params, self.rewritten(fun.body)])])
        if isinstance(node, Let):
            bindings = [self.rewritten(binding) for binding in node.bindings]
            return regrouped(node, bindings, self.rewritten(node.body))
        return map_children(node, self.rewritten)

    def _arguments(self, function: str) -> list[Var]:
        return [Var(key, self._origin(key)) for key in self._needs.get(function, ())]

    def _origin(self, variable: str) -> Origin:
        if variable not in self._origins:
            note = f"Passes the captured variable `{stem(variable)}` to a function that needs it."
            self._origins[variable] = made_for(self._variables[variable], note, "capture")
        return self._origins[variable]

    def _closure(self, use: Var) -> Fun:
        self.has_closures = True
        origin = made_for(use, f"An argument that this closure forwards to `{self._keys.wanted(use.name)}`.")
        own = [param.name for param in self._functions[use.name].params]
        params = [self._keys.new(self._keys.wanted(key)) for key in own]
        return forwarder(use, self._arguments(use.name), params, origin)
