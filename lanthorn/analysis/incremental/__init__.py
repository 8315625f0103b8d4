"""Reuse of what analysis found, between keystrokes: see docs/incremental.md."""
