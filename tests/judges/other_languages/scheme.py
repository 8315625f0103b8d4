"""Generated Scheme expressions."""

from tests.judges.writer import Writer, inside, rows


class Scheme(Writer):
    slots = Writer.slots | {"l": "let"}
    numbers = rows("""
        (+ <e> <e>) ¦ (- <e> <e>) ¦ (* <e> <e>) ¦ (- <e>) ¦ (- <a> <a> <a>) ¦ (if <t> <e> <e>) ¦ <l> ¦ <l>
        ((lambda (p) (+ p <a>)) <e>) ¦ (((lambda (p) (lambda (q) (- p q))) <e>) <a>)
    """)
    odd_numbers = rows("""
        -4 ¦ -1 ¦ +3 ¦ (- <a> -4) ¦ (* <a> -3) ¦ (+ -1 <a>) ¦ (- -4) ¦ (- <a> +2) ¦ (+ <a>) ¦ (* <a>) ¦ (+)
        (*) ¦ (1+ <a>) ¦ (1- <a>) ¦ (/ <a> 1) ¦ 4/2 ¦ #x10 ¦ 1e1 ¦ 2. ¦ '3 ¦ (abs <e>) ¦ (max <a> <a>)
        (modulo <a> 2) ¦ ((lambda () <e>)) ¦ (lambda () <e>) ¦ ((lambda (p) (p)) (lambda () <a>))
        (((lambda (p) (lambda () p)) <a>)) ¦ ((lambda (p) (if (= (p) 1) 1 2)) (lambda () 1))
        ((if <t> + -) <a> <a>) ¦ ((lambda (p) (p <a> <a>)) -) ¦ ((if <t> (lambda () 1) (lambda () 2)))
        ((let ((p <a>)) (lambda () p))) ¦ ((lambda p 1) <a>)
        ((lambda (p q) (p (q))) (lambda (r) r) (lambda () <a>)) ¦ ((lambda (p) (p -1)) (lambda (q) q))
        ((lambda (p q) (p(q))) (lambda (r) r) (lambda () <a>)) ¦ ((lambda (p . q) p) <a> <a>)
        (- <v>(+ 1 <a>)) ¦ ((lambda (p) <a> p) <a>) ¦ (begin <a> <a>) ¦ (cond (<t> <a>) (else <a>))
        (and <a> <a>) ¦ (or <a> <a>) ¦ (let* ((p <a>) (q p)) q) ¦ (let loop ((p <a>)) p) ¦ (let () <e>)
        (let ([p <a>]) p) ¦ (if <t> <a>) ¦ (let ((p 1)) (set! p <a>) p) ¦ (let () (define p <a>) p)
        (let ((+ -)) (+ <a> <a>)) ¦ (let ((p <a>)) <a> p) ¦ (let ((p 5) (q 2) (p-q 9)) (+ p-q p))
        (let ((p 5) (p-1 9)) p-1) ¦ (let ((p 5) (p+1 9)) p+1) ¦ (let ((p* 2)) (* 3 p*))
        (let ((p? 2) (p 3)) p?) ¦ (let ((-p 2) (p 3)) (+ 1 -p)) ¦ (let ((p--q 2)) p--q) ¦ (+ <a> ; <a>⏎<a>)
        (+ <a> <a> ;-1⏎) ¦ (+ <a> #;<a> <a>) ¦ (+ <a> #| <a> |# <a>) ¦ (* <a>⏎<a>) ¦ (* 2 (apply * '(1 2)))
        (* 2 ((lambda (p) (p 2 3)) *)) ¦ (- <a>⏎<a>) ¦ (if <t> -1 1) ¦ (if <t> <a> -1)
    """)
    tests = rows("(= <e> <a>) ¦ (= <v> <d>)")
    odd_tests = rows("""
        #t ¦ #f ¦ #true ¦ <a> ¦ (not <t>) ¦ (< <a> <a>) ¦ (= <a> <a> <a>) ¦ (= <a>) ¦ (zero? <a>)
        (eq? <a> <a>) ¦ (eqv? <a> <a>) ¦ (and <t> <t>) ¦ (or <t> <t>) ¦ (= <a> -1) ¦ (if <t> #f #t) ¦ '()
    """)

    def program(self):
        text = self.let({}, 3) if self.maybe(0.6) else self.number({}, 2)
        return text + self.pick([" ; a note", " ;; -1", " ; + 1", "\n-1", "\n(+ 1 2)"]) * self.odd()

    def call(self, name, arity, scope, depth):
        return f"({' '.join([name, *[self.number(scope, depth) for _ in range(arity)]])})"

    def let(self, scope, depth):
        gap = self.pick([" ", " ", "\n  "])
        if self.maybe(0.15):
            name, n = self.name(scope, True), self.name(scope)
            keyword = "letrec" if name not in scope or self.maybe() else "let"
            body = f"(if (= {n} 0) {self.atom(scope, -1)} (+ {n} ({name} (- {n} 1))))"
            return f"({keyword} (({name} (lambda ({n}) {body}))){gap}({name} {self.digit()}))"
        bindings, bound = [], {}
        for _ in range(self.pick([1, 1, 2])):
            parameters = self.parameters(scope) if self.maybe() else None
            name = "my-" * self.odd(2) + self.name(scope, parameters is not None)
            value = self.number(inside(scope, parameters or []), min(depth - 1, 1))
            value = value if parameters is None else f"(lambda ({' '.join(parameters)}) {value})"
            bindings.append(f"({name} {value})")
            bound[name] = None if parameters is None else len(parameters)
        return f"(let ({gap.join(bindings)}){gap}{self.number(scope | bound, depth - 1)})"
