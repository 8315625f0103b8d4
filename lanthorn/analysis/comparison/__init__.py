"""Whether two programs are one, up to renaming and to the order and nesting of their `let`s."""
