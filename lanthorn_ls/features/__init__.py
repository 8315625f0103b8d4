"""One LSP feature a file, each found by its `register` function."""
