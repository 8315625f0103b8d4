"""All that is wrong with a program, in words."""

from collections import Counter
from collections.abc import Mapping

from lanthorn.analysis.checker import find_problems
from lanthorn.analysis.findings import BOOLEAN, NUMBER, Findings, Problem, Unused
from lanthorn.analysis.lookup import shadowed
from lanthorn.analysis.site import Site
from lanthorn.analysis.unbound import explain_unbound, hiding_group
from lanthorn.diagnostic import Diagnostic, Related, Severity, counted, severity_of
from lanthorn.syntax.parser import Parsed
from lanthorn.syntax.tree import Binding, Let

Caps = Mapping[Severity, int]


def diagnose(parsed: Parsed, caps: Caps | None = None) -> list[Diagnostic]:
    """In the order of the text. `caps` limits how many of each severity are looked for."""
    if not parsed.complete:
        return list(parsed.errors)
    root = Site(parsed.root, parsed.start)
    collector = _Collector(caps, wants_unused=not parsed.errors)
    collector.collect(find_problems(parsed.root, wants_unused=not parsed.errors), parsed.start)
    problems = collector.problems
    errors = list(parsed.errors)
    if errors:
        damage = _Damage(parsed, root)
        problems = [(at, problem) for at, problem in problems if not damage.may_have_caused(at, problem)]
        dollars = {at for at, problem in problems if problem.code == "dollar-name"}
        errors = [error for error in errors if error.start not in dollars]
    found = errors + [_explain(root, at, problem) for at, problem in problems]
    return sorted(found, key=lambda diagnostic: (diagnostic.start, diagnostic.end, diagnostic.code))


class _Collector:
    def __init__(self, caps: Caps | None, wants_unused: bool) -> None:
        self.problems: list[tuple[int, Problem]] = []
        self._caps = caps
        self._wants_unused = wants_unused
        self._counts: Counter[Severity] = Counter()

    def collect(self, findings: Findings, base: int) -> None:
        for offset, finding in findings:
            if isinstance(finding, list):
                self.collect(finding, base + offset)
            elif isinstance(finding, Problem):
                self._add(base + offset, finding)
            elif self._wants_unused:
                self._add_unused(base + offset, finding)

    def _add_unused(self, at: int, unused: Unused) -> None:
        for binding, offset in zip(unused.let.bindings, unused.let.offsets, strict=False):
            binder = binding.binder
            if binder.name in unused.names and not self._add(
                at + offset, Problem("unused", binder.width, binder.name)
            ):
                return

    def _add(self, at: int, problem: Problem) -> bool:
        severity = severity_of(problem.code)
        if self._caps and self._counts[severity] >= self._caps[severity]:
            return False
        self._counts[severity] += 1
        self.problems.append((at, problem))
        return True


class _Damage:
    """The parts of a tree that recovery guessed at, where a finding may be of its own making."""

    def __init__(self, parsed: Parsed, root: Site) -> None:
        self._root = root
        self._doubtful = parsed.doubtful
        self._spans = []
        self._bindings: set[Binding] = set()
        for error in parsed.errors:
            around = list(root.at(error.start).outward())
            unit = next(site for site in around if not site.parent or isinstance(site.parent.node, Let))
            self._spans.append(unit.span)
            self._bindings.update(site.node for site in around if isinstance(site.node, Binding))
        self._names = {binding.name for binding in self._bindings}

    def may_have_caused(self, at: int, problem: Problem) -> bool:
        if problem.code in ("arity", "type"):
            return problem.name in self._names or any(start <= at <= end for start, end in self._spans)
        if problem.code == "unbound" and (hidden := hiding_group(self._root.at(at))):
            # A function of a letrec that is broken may have been read as a value.
            group, child, _ = hidden
            if group.recursive and group.bindings[child] in self._bindings:
                return True
        return at in self._doubtful and problem.code != "dollar-name"


def _explain(root: Site, at: int, problem: Problem) -> Diagnostic:
    name = problem.name
    related: tuple[Related, ...] = ()
    match problem.code:
        case "unbound":
            message, hint = explain_unbound(root.at(at))
        case "shadowing":
            message = f"Already defined: {name}"
            hint = f"`{name}` is built in, and nothing may shadow. Choose another name."
            if earlier := shadowed(root.at(at), name):
                hint = "Nothing may shadow a name that is in scope. Rename one of the two."
                related = (Related(earlier.start, earlier.end, f"`{name}` is first bound here"),)
        case "dollar-name":
            message = f'unexpected "$" in the name {name}'
            hint = "`$` is kept for generated names. `lanthorn desugar --plain-names` writes none."
        case "arity":
            assert isinstance(problem.wanted, int)
            message = f"`{name}` takes {counted(problem.wanted, 'argument')}, but is given {problem.found}"
            hint = "This call fails if it is reached."
        case "type":
            found = problem.found if problem.found in (NUMBER, BOOLEAN) else "function"
            message = f"expected a {problem.wanted}, but {f'`{name}`' if name else 'this'} is a {found}"
            hint = "This fails if it is reached."
        case _:
            message, hint = f"`{name}` is never used", "Nothing that the result depends on uses it."
    return Diagnostic(problem.code, at, at + problem.width, message, hint, related)
