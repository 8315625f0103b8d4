"""Reuse of the tree between keystrokes."""
