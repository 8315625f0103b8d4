"""Text to tree: the lexer, the parser, recovery from errors, and reuse after an edit."""
