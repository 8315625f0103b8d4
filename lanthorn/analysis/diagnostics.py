"""All that is wrong with a program, in words."""

from collections.abc import Mapping
from typing import assert_never

from lanthorn.analysis.findings import BOOLEAN, NUMBER, Problem, Unused, flatten
from lanthorn.analysis.incremental.reusing_checker import ReusingChecker
from lanthorn.analysis.lookup import shadowed
from lanthorn.analysis.rebinding import with_safe_fixes
from lanthorn.analysis.site import Site
from lanthorn.analysis.unbound import as_habit, explain_unbound, hiding_group
from lanthorn.diagnostic import SEVERITIES, Diagnostic, Related, Severity, counted
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.tree import Binding, Let

Caps = Mapping[Severity, int]
_Placed = list[tuple[int, Problem]]


def diagnose(parsed: Parsed, caps: Caps | None = None) -> list[Diagnostic]:
    """In the order of the text. `caps` limits how many of each severity are given."""
    if not parsed.complete:
        return list(parsed.errors)
    root = Site(parsed.root, parsed.start)
    problems: _Placed = []
    unused: list[tuple[int, Unused]] = []
    checker = ReusingChecker(wants_unused=not parsed.errors)
    checker.expression(parsed.root, 0)
    flatten(checker.findings, parsed.start, problems, unused)
    problems = _first_problems(problems, caps)
    errors = list(parsed.errors)
    if errors and problems:
        errors = with_safe_fixes(parsed, [at for at, problem in problems if problem.code == "shadowing"])
        damage = _Damage(parsed, root)
        problems = [(at, problem) for at, problem in problems if not damage.may_have_caused(at, problem)]
        dollars = {at for at, problem in problems if problem.code == "dollar-name"}
        errors = [error for error in errors if error.start not in dollars]
    found = errors if parsed.errors else _first_unused(unused, caps["hint"] if caps else None)
    site = root  # Moved only for the codes whose words need it, as finding a place takes time.
    for at, problem in problems:
        if problem.code in ("unbound", "shadowing"):
            site = site.moved_to(at)
        diagnostic = _explain(site, at, problem)
        found.append(as_habit(parsed, root, diagnostic) if problem.code == "unbound" else diagnostic)
    return sorted(found, key=lambda diagnostic: (diagnostic.start, diagnostic.end, diagnostic.code))


def _first_problems(problems: _Placed, caps: Caps | None) -> _Placed:
    """In the order of the text, since the order of finding depends on what was reused."""
    problems.sort()
    if not caps or len(problems) <= min(caps.values()):
        return problems
    kept = []
    for severity, cap in caps.items():
        kept += [each for each in problems if SEVERITIES[each[1].code] == severity][:cap]
    return sorted(kept)


def _first_unused(groups: list[tuple[int, Unused]], cap: int | None) -> list[Diagnostic]:
    found: list[tuple[int, str]] = []
    for start, base, placed in sorted([(base + placed[0][0], base, placed) for base, (placed,) in groups]):
        if cap and len(found) >= cap:
            found = sorted(found)[:cap]
            if start > found[-1][0]:
                break
        found += [(base + at, name) for at, name in placed[:cap]]
    hint = "Nothing that the result depends on uses it."
    return [
        Diagnostic("unused", at, at + len(name), f"`{name}` is never used", hint)
        for at, name in sorted(found)[:cap]
    ]


class _Damage:
    """The parts of a tree that recovery guessed at, where a finding may be of its own making."""

    def __init__(self, parsed: Parsed, root: Site) -> None:
        self._last = site = root
        self._doubtful = parsed.doubtful
        self._spans = []
        self._bindings: set[Binding] = set()
        for error in parsed.errors:
            site = site.moved_to(error.start)
            self._spans.append(next((unit for unit, _ in site.inside(Let)), root).span)
            around = [site, *[binding for _, binding in site.inside(Binding)]]
            self._bindings.update(each.node for each in around if isinstance(each.node, Binding))
        self._names = {binding.name for binding in self._bindings}

    def may_have_caused(self, at: int, problem: Problem) -> bool:
        if SEVERITIES[problem.code] != "error":
            return problem.name in self._names or any(start <= at <= end for start, end in self._spans)
        if problem.code == "unbound":
            self._last = self._last.moved_to(at)
            hidden = hiding_group(self._last)
            # A function of a letrec that is broken may have been read as a value.
            if hidden and hidden[0].recursive and hidden[0].bindings[hidden[1]] in self._bindings:
                return True
        return at in self._doubtful and problem.code != "dollar-name"


def _explain(site: Site, at: int, problem: Problem) -> Diagnostic:
    name = problem.name
    related: tuple[Related, ...] = ()
    match problem.code:
        case "unbound":
            message, hint = explain_unbound(site)
        case "shadowing":
            message = f"Already defined: {name}"
            hint = f"`{name}` is built in, and nothing may shadow. Choose another name."
            if earlier := shadowed(site, name):
                hint = "Nothing may shadow a name that is in scope. Rename one of the two."
                related = (Related(earlier.start, earlier.end, f"`{name}` is first bound here"),)
        case "dollar-name":
            message = f'unexpected "$" in the name {name}'
            hint = "`$` is kept for generated names. Use `_` in its place, or desugar with plain names."
        case "arity":
            assert isinstance(problem.wanted, int)
            message = f"`{name}` takes {counted(problem.wanted, 'argument')}, but is given {problem.found}"
            hint = "This call fails if it is reached."
        case "type":
            found = problem.found if problem.found in (NUMBER, BOOLEAN) else "function"
            message = f"expected a {problem.wanted}, but {f'`{name}`' if name else 'this'} is a {found}"
            hint = "This fails if it is reached."
        case "syntax" | "limit" | "runtime" | "expectation" | "unused":
            raise AssertionError(f"the checker makes no Problem with the code {problem.code}")
        case _:
            assert_never(problem.code)
    return Diagnostic(problem.code, at, at + problem.width, message, hint, related)
