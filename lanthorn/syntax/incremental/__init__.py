"""Reuse of the tree between keystrokes: see docs/incremental.md."""
