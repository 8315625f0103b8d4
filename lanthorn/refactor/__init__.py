"""Rewrites that the user asks for at a place in the text: one a file."""
