"""Reuse of the checker's findings between keystrokes."""
