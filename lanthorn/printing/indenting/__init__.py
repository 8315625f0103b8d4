"""Indents lines as they are typed, from what the parser has open at each."""
