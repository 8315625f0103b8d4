import random
import re

import pytest

import lanthorn
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_recursive_function
from lanthorn.syntax.tree import Binding, Call, Fun, If, Let, Num, Var, walk
from tests.command import ROOT
from tests.oracle import outcome
from tests.programs import program

PARITY = """letrec
  even = fun(n) -> if eq(n, 0) then true else odd(sub(n, 1))
  odd = fun(n) -> if eq(n, 0) then false else even(sub(n, 1))
in even(10)"""


def disguised(text, chance, slip=False):
    """With new names, bindings shuffled as far as their uses allow, and `let`s parted and joined at random.

    With `slip`, one variable names something else that is in scope, and stands in «».
    """
    source = Program.of(text)
    binder_of = source.resolution.binder_of
    binders = list(source.resolution.owner)
    names = {binder: f"v{number}" for number, binder in enumerate(chance.sample(binders, len(binders)))}
    changed = chance.choice([node for node in walk(source.root) if isinstance(node, Var)]) if slip else None

    def needs(node):
        return {binder_of[each] for each in walk(node) if isinstance(each, Var)}

    def ordered(units):
        """A unit is a list of bindings that are bound together."""
        done, units = [], chance.sample(units, len(units))
        while units:
            for unit in units:
                later = {binding.binder for other in units if other is not unit for binding in other}
                if not any(needs(binding) & later for binding in unit):
                    break
            done.append(unit)
            units.remove(unit)
        return done

    def written(node, scope):
        if isinstance(node, Var):
            name = names.get(binder_of[node], node.name)
            others = [each for each in scope or ["add", "sub"] if each != name] or ["add"]
            return f"«{chance.choice(others)}»" if node is changed else name
        if isinstance(node, Num):
            return node.digits
        if isinstance(node, Call):
            return f"{written(node.callee, scope)}({', '.join(written(arg, scope) for arg in node.args)})"
        if isinstance(node, If):
            return "if {} then {} else {}".format(*[written(child, scope) for child in node.children()])
        if isinstance(node, Fun):
            params = [names[param] for param in node.params]
            return f"fun({', '.join(params)}) -> {written(node.body, scope + params)}"
        if isinstance(node, Binding):
            return f"{names[node.binder]} = {written(node.value, scope)}\n"
        units, letrecs = [], {}
        while isinstance(node, Let):
            if node.recursive and node.bindings:
                units.append(list(node.bindings))
                letrecs[node.bindings[0]] = node
            else:
                units += [[binding] for binding in node.bindings]
            node = node.body
        text, scope, is_open = "", list(scope), False
        for unit in ordered(units):
            if letrec := letrecs.get(unit[0]):
                functions = [binding for binding in unit if is_recursive_function(letrec, binding)]
                text += "in " * is_open + "letrec "
                for [value] in ordered([[binding] for binding in unit if binding not in functions]):
                    text += written(value, scope)
                    scope.append(names[value.binder])
                scope += [names[binding.binder] for binding in functions]
                text += "".join(written(each, scope) for each in chance.sample(functions, len(functions)))
                text, is_open = text + "in ", False
            else:
                text += chance.choice(["", "in let "]) if is_open else "let "
                text, is_open = text + written(unit[0], scope), True
                scope.append(names[unit[0].binder])
        return text + "in " * is_open + written(node, scope)

    return written(source.root, [])


def sources(count):
    examples = [(ROOT / "examples" / f"{name}.lanthorn").read_text() for name in ("mergesort", "interpreter")]
    return [*examples, lanthorn.desugar_source(PARITY), *map(program, range(count))]


def test_a_renamed_and_reordered_program_is_the_same():
    for seed, text in enumerate(sources(120)):
        other = disguised(text, random.Random(seed))
        assert lanthorn.compare(text, other) is None and lanthorn.compare(other, text) is None, seed
        assert seed < 3 or outcome(other) == outcome(text)


def test_one_with_a_variable_changed_is_not():
    found_in_place = 0
    texts = [text for text in sources(120) if "(" in text]
    for seed, text in enumerate(texts):
        marked = disguised(text, random.Random(seed), slip=True)
        difference = lanthorn.compare(text, re.sub("[«»]", "", marked))
        assert difference, seed
        found_in_place += difference.second.start == marked.index("«")
    # Between bindings that look alike, there is more than one true account of what changed.
    assert found_in_place >= 0.95 * len(texts)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("let a = 1 b = 2 in add(a, b)", "let y = 2 in let x = 01 in add(x, y)"),
        ("let in 3", "3"),
        ("let a = 1 in letrec f = fun() -> f() in a", "letrec g = fun() -> g() in let b = 1 in b"),
        (
            "let a = 1 b = 1 c = add(a, a) d = add(a, b) in 0",
            "let b = 1 a = 1 d = add(a, b) c = add(a, a) in 0",
        ),
        ("let f$0 = fun(f$1) -> f$1 in f$0(1)", "let f = fun(g) -> g in f(1)"),
    ],
)
def test_the_same(first, second):
    assert lanthorn.compare(first, second) is None


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        ("fun(a, b) -> sub(«a», b)", "fun(b, a) -> sub(«a», b)", "`a` is parameter 2 of the `fun` on line 1"),
        ("«add»(1, 2)", "«sub»(1, 2)", "`sub` is built in"),
        ("let a = «1» in a", "let b = «2» in b", "this is the number 2"),
        ("«fun(a) -> 1»", "«fun() -> 1»", "a function of 0 parameters"),
        ("«eq(1, 2)»", "«if true then 1 else 2»", "a call with 2 arguments; `eq` is built in"),
        ("let a = 1 «b» = 2 in a", "«let» a = 1 in a", "the binding `b = 2` has no counterpart"),
        ("«1»", "let «a» = 1 in 1", "here nothing is bound"),
        ("let a = 1 b = 1 in add(a, «b»)", "let a = 1 b = 1 in add(a, «a»)", "`a` is the binding `a = 1`"),
        ("letrec «f» = fun() -> 1 in f", "let «f» = fun() -> 1 in f", "`f` is bound by a `let`"),
        ("fun() -> «1»", "fun() -> let «a» = 1 in a", "no counterpart"),
        (
            "letrec f = fun() -> 1 «g» = fun() -> 2 in eq(f, g)",
            "letrec f = fun() -> 1 in letrec «g» = fun() -> 2 in eq(f, g)",
            "whose group is `f, g`",
        ),
        ("let u = add(«1», 2) in if true then 3 else 4", "let u = add(«5», 2) in if true then 3 else 6", "5"),
    ],
)
def test_the_first_difference(first, second, words):
    difference = lanthorn.compare(re.sub("[«»]", "", first), re.sub("[«»]", "", second))
    for text, place in [(first, difference.first), (second, difference.second)]:
        assert (place.start, place.end) == (text.index("«"), text.index("»") - 1)
    assert words in str(difference)


def test_swapped_workers_are_found_where_they_are_passed():
    right = lanthorn.desugar_source(PARITY)
    for call in re.finditer(r"even\$(\d), odd\$\d\)(?! ->)", right):
        wrong = f"{right[: call.start()]}odd${call[1]}, even${call[1]}){right[call.end() :]}"
        difference = lanthorn.compare(right, wrong.replace("$", "_"))
        assert difference.first.start == difference.second.start == call.start()
        assert f"which the other program calls `odd${call[1]}`" in difference.second.message


def test_unused_cycles_that_look_alike_are_told_apart():
    def cycles(*sizes):
        named = [(f"f{group}_", size) for group, size in enumerate(sizes)]
        bindings = [f"{f}{at} = fun() -> {f}{(at + 1) % size}()" for f, size in named for at in range(size)]
        return f"letrec {' '.join(bindings)} in 0"

    assert lanthorn.compare(cycles(3, 6, 3), cycles(6, 3, 3)) is None
    assert lanthorn.compare(cycles(3, 3), cycles(6))


@pytest.mark.parametrize(
    ("text", "code"), [("f(", "syntax"), ("f$0", "unbound"), ("fun(a, a) -> 1", "shadowing")]
)
def test_an_error_is_no_difference(text, code):
    with pytest.raises(lanthorn.LanthornError, match="in the second program") as raised:
        lanthorn.compare("1", text)
    assert code in [each.code for each in raised.value.diagnostics]
