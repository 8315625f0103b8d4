from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
from pygments.token import Error, Keyword, Name, Number


def test_pygments_finds_the_lexer_and_it_keeps_the_text():
    text = "letrec inc$0 = fun(é) -> add(é, 1) in inc$0(true) +\n"
    tokens = list(get_lexer_for_filename("a.lanthorn").get_tokens(text))
    assert "".join(word for _, word in tokens) == text
    kinds = {word: kind for kind, word in tokens}
    assert [kinds[word] for word in ("letrec", "inc$0", "é", "add", "1", "true", "+")] == [
        *[Keyword, Name.Function, Name, Name.Builtin, Number.Integer, Keyword.Constant, Error]
    ]
    assert get_lexer_by_name("lanthorn").name == "Lanthorn"
