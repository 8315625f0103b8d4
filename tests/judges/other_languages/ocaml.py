"""Generated OCaml expressions of type `int`."""

from tests.judges.writer import Writer, inside, rows


class OCaml(Writer):
    slots = Writer.slots | {"l": "let", "s": "simple"}
    numbers = rows("""
        <e> + <e> ¦ <e> - <e> ¦ <e> * <e> ¦ (<e> + <e>) * <a> ¦ (- <a>) ¦ if <t> then <e> else <e> ¦ <l>
        (if <t> then <e> else <e>) + <a> ¦ (fun p -> p + <a>) <s> ¦ (fun p q -> p - q) <s> <s> ¦ (<l>)
    """)
    odd_numbers = rows("""
        <a> mod 2 ¦ <a> / 2 ¦ <a> land <a> ¦ <a> lsl 1 ¦ ~- <s> ¦ ~-1 ¦ (+ <a>) ¦ <a> -1 ¦ (<a> -1) ¦ <a> - -1
        <a> * - <a> ¦ (- <s> * <s>) ¦ (-<a>) ¦ (+) <s> <s> ¦ (-) <s> <s> ¦ ( * ) <s> <s> ¦ succ <s> ¦ pred <s>
        abs <s> ¦ max <s> <s> ¦ fst (<a>, <a>) ¦ (<a> |> fun p -> p + 1) ¦ ((fun p -> p * 2) @@ <a> + 1)
        begin <e> end * 2 ¦ 2 * begin⏎<a> + 1⏎end ¦ (<a>; <a>) ¦ (ignore <s>; <a>) ¦ (<e> : int) ¦ ((<e>))
        (<v>) ¦ (match <a> with 0 -> <a> | _ -> <a>) ¦ (function 0 -> 1 | p -> p) <s> ¦ !(ref <s>) ¦ 1_0 ¦ 0x1
        0b11 ¦ <a> (* <v> *) + <a> ¦ <a> (* a (* b *) - 1 *) ¦ <a> (* "*)" - 1 *) ¦ (**) <a> ¦ <a>⏎- <a>
        <a> -⏎<a> ¦ (fun () -> <e>) () ¦ (fun _ -> <a>) <s> ¦ (fun (p, q) -> p - q) (<a>, <a>)
        (fun p -> fun q -> p - q) <s> <s> ¦ (let p, q = <a>, <a> in p - q) ¦ (let _ = <a> in <a>)
        (let p' = <a> in p' + p') ¦ (let () = () in <a>) ¦ (let p = <t> in if p then 1 else 2)
        (let p = <a> = <a> in if p then 1 else 2) ¦ (if <t> then (); <a>)
        (let p q r = q - r in let s = p <s> in s <s>) ¦ (let p q = q 1 2 in p (fun r -> fun s -> r - s))
        (let (--) p q = p * q in <a> -- <a>) ¦ (let (+) p q = p * q in <a> + <a>) ¦ (let p ~q = q in p ~q:<s>)
        (let p = ref <s> in p := 3; !p) ¦ <a> + if <t> then <a> else <a> + 1 ¦ (let p q = q * 2 in p⏎<s> + 1)
        (let p q = q * 2 in 1 + p⏎(<a>)) ¦ (let p q = q * 2 in - p <s>) ¦ (let p q = q * 2 in p(<a>)-1)
    """)
    tests = rows(
        "<e> = <a> ¦ <a> == <a> ¦ <a> != <a> ¦ <v> = <d> && <v> != <d> ¦ <v> = <d> || <v> = <v> ¦ true"
    )
    odd_tests = rows("""
        not (<t>) ¦ not true || true ¦ <a> <> <a> ¦ <a> < <a> ¦ <a> = <a> = true ¦ (<t>) = (<t>) ¦ (<t>)
        <t> || <t> && <t> ¦ <t> or <t> ¦ <t> & <t> ¦ (<a>, 1) = (<a>, 1) ¦ let p = <a> in p = <a> ¦ () = ()
        if <t> then false else <t> ¦ (fun p -> p = <a>) <s>
    """)

    def program(self):
        return self.let({}, 3)

    def simple(self, scope, depth):
        text = self.number(scope, depth)
        return text if text.isalnum() else f"({text})"

    def call(self, name, arity, scope, depth):
        gap = self.pick(["\n", "\n    "]) if self.odd() else " "
        return gap.join([name, *([self.simple(scope, depth) for _ in range(arity)] or ["()"])])

    def let(self, scope, depth):
        gap = self.pick([" ", " ", "\n"])
        if self.maybe(0.15):
            name, n = self.name(scope, True), self.name(scope)
            base, step = self.atom(scope, -1), self.atom(inside(scope, [n]), -1)
            rec = "rec " * (name not in scope or self.maybe())
            body = f"if {n} = 0 then {base} else {step} + {name} ({n} - 1)"
            return f"let {rec}{name} {n} = {body} in{gap}{name} {self.digit()}"
        bindings, bound = [], {}
        for _ in range(self.pick([1, 1, 1, 2])):
            parameters = self.parameters(scope) if self.maybe() else None
            name = self.name(scope, parameters is not None)
            value = self.number(inside(scope, parameters or []), min(depth - 1, 1))
            listed = " ".join(parameters or ["()"])
            heads = ["="] if parameters is None else [f"{listed} =", f"{listed} =", f"= fun {listed} ->"]
            bindings.append(f"{name} {self.pick(heads)} {value}")
            bound[name] = None if parameters is None else len(parameters)
        rest = self.let if depth > 1 and self.maybe(0.6) else self.number
        return f"let {f'{gap}and '.join(bindings)} in{gap}{rest(scope | bound, depth - 1)}"
