"""The worst inputs known, as families: see families.py. Each was slow once, or is of a kind that was."""

BROKEN = {
    "parentheses and operators": "¦«(»¦1«+1)»¦",
    "open parentheses": "¦«(»¦",
    "open calls": "¦«f(»¦",
    "calls of calls": "¦f«(1)»¦",
    "open groups": "¦«let a§=»¦",
    "closing parentheses": "¦f(1«)»¦",
    "stray keywords": "¦«¦else ( a¶ »¦=*/ ¦",
    "words between bindings": "¦letrec\n  «¦and é »¦; [ ¦\nin 1",
    "open comments": "¦«/* (* {- »¦",
}
WRONG_NAMES = {
    "unbound calls": "«¦f(»¦1«)»",
    "one parameter many times": "¦fun(«¦a,»a)->f(«¦a,»a)",
    "one binding many times": "¦letrec «¦a=¦a »in ¦a",
    "shadowing functions": "«¦fun(¦a)->»f(«¦a,»a)",
    "near misses": "let «name§=1 »in f(«¦nam§,»1)",
}
CORRECT = {
    "captures": "«¦fun(¦a§)->»a1(«¦a§,»1)",
    "empty functions": "fun(«a§,»a)->«¦fun()->»a(«¦a§,»1)",
    "inlining": "let ¦f=¦fun(x)->«let ¦v§=x in »x in «¦f(f(f(»1«)))»",
    "other names": "let ¦a0=fun(x)->x «¦a§=a¶ »in «¦a§(»a§(1)«)»",
    "one name, deep": "let ¦f=fun(¦x)->x in «¦f(f(»1«))»",
    "nested groups": "«¦letrec ¦f§=¦fun(¦a§)->»a1(«¦a§,»1)‹ in ¦f§(1)›",
    "nested values": "«¦let ¦v§=»1‹ in ¦v§›",
    "chained groups": "let a0=fun(x)->x in «¦letrec ¦a§=¦fun(¦x)->a¶(a§(x))in »¦a§(1)",
    "one cycle": "¦letrec ¦a0=fun(¦x)->a§(x)«¦a§=¦fun(¦x)->a¶(x)»in ¦a0",
    "doubling calls": "let a0=fun(x)->x «¦a§=¦fun(¦x)->a¶(a¶(x))»in ¦a§",
}
PROGRAMS = BROKEN | WRONG_NAMES | CORRECT

TERMS = {
    "no normal form": "let f x = a (f x) in f",
    "a chain of those": "let f0 x = a (f0 x) in «let f§ x = f¶ (f§ x) in »f§",
    "doubling": "let a0 = b b in «let a§ = a¶ a¶ in »a§",
    "nested definitions": "«let f§ a§=»a§ a0‹ in f§ (λy.y y)›",
    "other names": "«let a§=a¶ in »«a§ »",
    "towers": "let two f x = f (f x) in «two »",
}
