"""The language server for Lanthorn."""
