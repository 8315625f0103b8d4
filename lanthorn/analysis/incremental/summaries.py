"""The names that a piece of code uses and binds, cached on bindings, runs and segments."""

from collections.abc import Sequence

from lanthorn.analysis.scopes import is_recursive_function
from lanthorn.syntax.caches import RunSummary, Summary
from lanthorn.syntax.incremental.segments import WIDE
from lanthorn.syntax.tree import Arguments, Binder, Binding, Call, Fun, If, Let, Node, Num, Run, Segment, Var

_NO_NAMES = frozenset[str]()  # Shared, as each empty set takes 200 bytes.


def summarize(node: Node) -> Summary:
    """For a binding, this covers its value and not its own name."""
    if isinstance(node, Binding):
        if node.summary is None:
            node.summary = summarize(node.value)
        return node.summary
    return _of_all([node], keeps_small=True)


def _of_all(nodes: Sequence[Node], keeps_small: bool) -> Summary:
    """Uses the summaries that parts have. Wide parts get their own; so do narrow groups, if `keeps_small`."""
    used: set[str] = set()
    bound: set[str] = set()
    has_letrec = has_group = False
    kept: list[Summary] = []
    pending = list(nodes)
    for part in pending:
        if isinstance(part, Var):
            used.add(part.name)
        elif isinstance(part, Binder):
            bound.add(part.name)
        elif part.width < WIDE and isinstance(part, (Call, If, Fun, Num)) and not part.segment:
            pending += part.children()  # By far the commonest case.
        elif part.segment:
            kept.append(summarize_segment(part.segment[0]))
            pending.append(part.segment[1])
        elif isinstance(part, Let):
            has_group = True
            has_letrec |= part.recursive
            if keeps_small or part.width >= WIDE:
                for values, defines in [summarize_run(run) for run in part.runs]:
                    kept.append(values)
                    bound.update(defines)
                pending.append(part.body)
            else:
                pending += part.children()
        elif isinstance(part, Binding) and (part.summary or part.width >= WIDE):
            kept.append(summarize(part))
            pending.append(part.binder)
        elif isinstance(part, Call) and part.runs:
            kept += [summarize_arguments(run) for run in part.runs]
            pending.append(part.callee)
        else:
            pending += part.children()
    for summary in kept:
        used |= summary.used
        bound |= summary.bound
        has_letrec |= summary.has_letrec
        has_group |= summary.has_group
    return Summary(frozenset(used) or _NO_NAMES, frozenset(bound) or _NO_NAMES, has_letrec, has_group)


def summarize_run(run: Run) -> RunSummary:
    if run.summary is None:
        parts = [summarize(binding) for binding in run.bindings]
        values = parts[0]
        if len(parts) > 1:
            used, bound, has_letrec, has_group = zip(*parts, strict=True)
            values = Summary(
                frozenset().union(*used), frozenset().union(*bound), any(has_letrec), any(has_group)
            )
        defines: dict[str, list[int]] = {}
        for index, binding in enumerate(run.bindings):
            defines.setdefault(binding.binder.name, []).append(index)
        run.summary = RunSummary(values, defines)
    return run.summary


def summarize_segment(segment: Segment) -> Summary:
    """This covers all but the core."""
    if segment.summary is None:
        used, bound, has_letrec, has_group = _of_all(segment.sides(), keeps_small=False)
        segment.summary = Summary(
            used, bound, has_letrec or segment.has_letrec, has_group or Let in segment.kinds
        )
    return segment.summary


def summarize_arguments(run: Arguments) -> Summary:
    if run.summary is None:
        run.summary = _of_all(run.args, keeps_small=False)
    return run.summary


def indexes_of(let: Let, name: str) -> list[int]:
    """Which of a group's bindings have this name: at most one, unless the program is in error."""
    if len(let.bindings) == 1:
        return [0] if let.bindings[0].binder.name == name else []
    if len(let.runs) == 1:
        return summarize_run(let.runs[0]).defines.get(name, [])
    if name not in let.indexes:
        found = []
        base = 0
        for run in let.runs:
            if indexes := (run.summary or summarize_run(run)).defines.get(name):
                found += [base + index for index in indexes]
            base += len(run.bindings)
        let.indexes[name] = found
    return let.indexes[name]


def staged_indexes_of(let: Let, name: str) -> tuple[list[int], list[int]]:
    """`indexes_of`, parted into those bound in turn and the functions that a `letrec` then binds together."""
    indexes = indexes_of(let, name)
    if not let.recursive:
        return indexes, []
    for is_together in (False, True):
        if (name, is_together) not in let.indexes:
            found = [at for at in indexes if is_recursive_function(let, let.bindings[at]) == is_together]
            let.indexes[name, is_together] = found
    return let.indexes[name, False], let.indexes[name, True]
