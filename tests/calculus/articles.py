"""Worked results from Wikipedia's articles "Let expression" and "Lambda lifting", under CC BY-SA 4.0.

https://en.wikipedia.org/wiki/Let_expression
https://en.wikipedia.org/wiki/Lambda_lifting

Each is the arguments of `lanthorn calc`, a term, and its result.
"""

RESULTS = [
    ("de-lambda", "λf.(λx.f (x x)) (λx.f (x x))", "let p : p f = let x : x q = f (q q) in f (x x) in p"),
    ("de-let", "let p : p f = let x : x q = f (q q) in f (x x) in p", "λf.(λx.f (x x)) (λq.f (q q))"),
    (
        "de-let",
        "let p, q : p f x = f (x x) and q p f = (p f) (p f) in q p",
        "(λp.(λq.q p) (λp.λf.(p f) (p f))) (λf.λx.f (x x))",
    ),
    ("de-let", "let x : x f = f (x f) in x", "(λx.x x) (λx.λf.f (x x f))"),
    ("de-let", "let x : x = f x in x", "(λx.x x) (λx.f (x x))"),
    (
        "lift --keep-params",
        "λf.(λx.f (x x)) (λx.f (x x))",
        "let p f x = f (x x) and q p f = (p f) (p f) in q p",
    ),
    ("lift", "λf.(λx.f (x x)) (λx.f (x x))", "let p f x = f (x x) and q f = (p f) (p f) in q"),
    (
        "lift --named --keep-params",
        "λf.(λx.f (x x)) (λx.f (x x))",
        "let x f y = f (y y) and q x f = f ((x f) (x f)) in q x",
    ),
    ("lift --named", "λf.(λx.f (x x)) (λx.f (x x))", "let x f y = f (y y) and q f = f ((x f) (x f)) in q"),
    ("sink", "(λp.(λq.q p) (λp.λf.(p f) (p f))) (λf.λx.f (x x))", "λf.(λp.(p f) (p f)) (λf.λx.f (x x))"),
    (
        "drop-params",
        "λm,p,q.(λg.λn.n (g m p n) (g q p n)) (λx.λo.λy.o x y)",
        "λm,p,q.(λg.λn.n (g m n) (g q n)) (λx.λy.p x y)",
    ),
    ("drop-params", "λf.(λp.(p f) (p f)) (λf.λx.f (x x))", "λf.(λp.p p) (λx.f (x x))"),
    ("drop-params", "λf.(λp.f (p p f)) (λq.λx.x (q q x))", "λf.(λq.f (q q)) (λq.f (q q))"),
    ("drop", "let p, q : p f x = f (x x) and q p f = (p f) (p f) in q p", "λf.(λp.p p) (λx.f (x x))"),
]
