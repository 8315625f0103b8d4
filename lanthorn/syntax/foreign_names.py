"""Words that have a meaning in other languages. Where one is not bound, it is no typing slip."""

# They stand where a function or an argument might, but bind as operators or keywords do.
FOREIGN_KEYWORDS = (
    *("and", "or", "not", "is", "mod", "div", "rem", "land", "lor", "lxor", "lsl", "lsr", "asr"),
    *("begin", "cond", "define", "lambda", "typeof", "void"),
)
FOREIGN_NAMES = frozenset(
    [
        *FOREIGN_KEYWORDS,
        *("abs", "add1", "sub1", "succ", "pred", "neg", "max", "min", "sum", "pow", "exp", "expt", "gcd"),
        *("modulo", "divmod", "sqrt", "neq", "eqv", "equal", "fst", "snd", "car", "cdr", "len", "int"),
        *("leq", "geq", "lt", "gt", "le", "ge", "ne", "lte", "gte", "odd", "even", "sqr"),
        *("all", "any", "map", "print", "None", "null", "nil"),
    ]
)
