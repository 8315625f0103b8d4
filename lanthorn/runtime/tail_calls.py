"""How each tail call keeps to constant space.

Functions that call each other in tail position share a Python loop, and the call is a jump. A tail call
that can never lead back to its caller is an ordinary call: it stands on the stack at most once. Any other
bounces: it returns a list of the function and its arguments, and the nearest waiting caller makes the call.
"""

from typing import NamedTuple

from lanthorn.analysis.callgraph import components
from lanthorn.runtime.closures import Closures
from lanthorn.runtime.flow import ANY, PRIMITIVES, CallSite, Flow, Function, Kind

# In a larger loop, finding the next function costs as much as a bounce.
_LARGEST_LOOP = 256


class Route(NamedTuple):
    jumps: list[Function]
    others: list[Kind]
    bounces: bool  # Whether the others are reached by a bounce.

    @property
    def known(self) -> Kind | None:
        """The one function that is left to call when no jump was taken."""
        return self.others[0] if len(self.others) == 1 and self.others[0] is not ANY else None


class TailCalls:
    def __init__(self, flow: Flow, closures: Closures) -> None:
        self._flow = flow
        self.loops = self._find_loops()  # Every function is in one, most of them alone.
        self.loop_of: dict[Kind, list[Function]] = {member: loop for loop in self.loops for member in loop}
        self.routes = self._find_routes()
        self._leavers = {
            function
            for function in flow.reached
            for site in function.calls
            if self.routes[site].jumps or self.routes[site].bounces
        }
        self.takes_closure = self._find_closure_takers(closures)
        self.all_widths: set[int] = set()
        self._widths = self._find_widths()

    def widths(self, route: Route) -> set[int]:
        """How many arguments the bounces have that a call may return. Past two, only two are given."""
        return _some([self._widths[target] for target in route.others]) if self._widths else set()

    def jumps_or_bounces(self, function: Function) -> bool:
        return function in self._leavers

    def _graph(self) -> dict[Kind, list[Kind]]:
        functions: list[Kind] = [*self._flow.reached, *PRIMITIVES.values()]
        return {ANY: [*self._flow.escaped], **{function: [] for function in functions}}

    def _find_loops(self) -> list[list[Function]]:
        edges = {
            function: [
                target
                for site in function.calls
                if site.is_tail
                for target in site.targets
                if isinstance(target, Function)
            ]
            for function in self._flow.reached
        }
        loops = []
        for component in components(edges):
            loops += [component] if len(component) <= _LARGEST_LOOP else [[member] for member in component]
        return loops

    def _find_routes(self) -> dict[CallSite, Route]:
        edges = self._graph()
        for function in self._flow.reached:
            edges[function] = [target for site in function.calls for target in site.targets]
        cycle_of = {member: component for component in components(edges) for member in component}
        routes = {}
        for function in self._flow.reached:
            loop, cycle = self.loop_of[function], cycle_of[function]
            for site in function.calls:
                jumps, others, bounces = [], [], False
                for target in site.targets:
                    if site.is_tail and isinstance(target, Function) and self.loop_of[target] is loop:
                        jumps.append(target)
                    else:
                        others.append(target)
                        bounces |= site.is_tail and cycle_of[target] is cycle
                routes[site] = Route(jumps, others, bounces)
        return routes

    def _find_closure_takers(self, closures: Closures) -> set[Kind]:
        """The rest have nothing in their closures, and are always called by name."""
        takers: set[Kind] = {*self._flow.escaped, *PRIMITIVES.values()}
        for route in self.routes.values():
            if not route.known:
                takers.update(route.others)
        for loop in self.loops:
            if [member for member in loop if member in takers or not closures.of[member].is_empty]:
                takers.update(loop)
        return takers

    def _find_widths(self) -> dict[Kind, set[int]]:
        if not [route for route in self.routes.values() if route.bounces]:
            return {}
        edges = self._graph()
        widths: dict[Kind, set[int]] = {function: set() for function in edges}
        for function in self._flow.reached:
            for site in function.calls:
                route = self.routes[site]
                edges[function] += route.jumps
                if route.bounces:
                    edges[function] += route.others
                    widths[function].add(
                        len(site.args) + (not route.known or route.known in self.takes_closure)
                    )
            self.all_widths |= widths[function]
        for component in components(edges):
            found = _some([widths[other] for member in component for other in (member, *edges[member])])
            widths.update(dict.fromkeys(component, found))
        return widths


def _some(sets: list[set[int]]) -> set[int]:
    return set(sorted(set().union(*sets))[:2])
