"""Where and how the named functions of a keyed tree are used."""

from collections import defaultdict

from lanthorn.analysis.callgraph import components
from lanthorn.analysis.scopes import stages
from lanthorn.syntax.tree import Call, Expr, Fun, If, Let, Node, Var
from lanthorn.transform.function_forms import forwarded, named_functions

# The program, a function's body, a branch, a binding's value or a `let` among arguments.
# A binding that is not of a function stands for the rest of its group.
Scope = Node

# A call, a forwarding closure, or the name alone.
Use = Call | Fun | Var


class Survey:
    def __init__(self, root: Expr) -> None:
        self.root = root
        self.functions = named_functions(root)
        self.uses: dict[str, list[Use]] = {key: [] for key in self.functions}
        self.called: set[str] = set()
        self.defined_in: dict[str, Scope] = {}
        # A scope leads to those directly inside it, and to the body of each function that it names.
        self.edges: defaultdict[Scope, list[Scope]] = defaultdict(list)
        # Functions that nothing live uses. They are treated as used, in some unknown way, where they stand.
        self.held: set[str] = set()
        self._depth: dict[str, int] = {}
        self._visit_scope(root, 0)
        self._hold_unused()

    def _enter(self, node: Expr, outer: Scope, depth: int) -> None:
        self.edges[outer].append(node)
        self._visit_scope(node, depth)

    def _visit_scope(self, node: Expr, depth: int) -> None:
        """`depth` counts the named functions around."""
        scope: Scope = node
        while isinstance(node, Let):
            in_order, together = stages(node)
            for binding in [*in_order, *together]:
                if isinstance(binding.value, Fun):
                    self.defined_in[binding.name] = scope
                    self._depth[binding.name] = depth
                    self._visit_scope(binding.value.body, depth + 1)
                else:
                    self._enter(binding.value, scope, depth)
                    self.edges[scope].append(binding)
                    scope = binding
            node = node.body
        self._visit(node, scope, depth)

    def _visit(self, node: Expr, scope: Scope, depth: int) -> None:
        if isinstance(node, Var):
            self._use(node.name, node, scope)
        elif isinstance(node, Call):
            self._visit_call(node, node, scope, depth)
        elif isinstance(node, If):
            self._visit(node.test, scope, depth)
            self._enter(node.then, scope, depth)
            self._enter(node.otherwise, scope, depth)
        elif isinstance(node, Fun):
            if isinstance(node.body, Call) and forwarded(node, self.functions):
                self._visit_call(node.body, node, scope, depth)
            else:
                self._enter(node.body, scope, depth)
        elif isinstance(node, Let):
            self._enter(node, scope, depth)

    def _visit_call(self, call: Call, use: Use, scope: Scope, depth: int) -> None:
        self.called.add(call.callee.name)
        self._use(call.callee.name, use, scope)
        for arg in call.args:
            self._visit(arg, scope, depth)

    def _use(self, key: str, use: Use, scope: Scope) -> None:
        if key in self.functions:
            self.uses[key].append(use)
            self.edges[scope].append(self.functions[key].body)

    def _hold_unused(self) -> None:
        """Outer functions first, and users before what they use, which can then still sink into them."""
        reached: set[Scope] = set()
        self._reach(self.root, reached)
        unused = {key: fun.body for key, fun in self.functions.items() if fun.body not in reached}
        seen = set(reached)
        among_unused = {
            scope: [target for target in self.edges[scope] if target not in reached]
            for body in unused.values()
            for scope in self._reach(body, seen)
        }
        rank = {scope: at for at, part in enumerate(components(among_unused)) for scope in part}
        for key in sorted(unused, key=lambda key: (self._depth[key], -rank[unused[key]])):
            if self._reach(unused[key], reached):
                self.held.add(key)
                self.edges[self.defined_in[key]].append(unused[key])

    def _reach(self, start: Scope, reached: set[Scope]) -> list[Scope]:
        """Adds all that a scope leads to, and gives what was new."""
        new, pending = [], [start]
        for scope in pending:
            if scope not in reached:
                reached.add(scope)
                new.append(scope)
                pending += self.edges[scope]
        return new
