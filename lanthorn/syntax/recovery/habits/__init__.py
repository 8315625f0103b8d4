"""Syntax of other languages: how to read on past it, what to tell the user, and how to write it here."""
