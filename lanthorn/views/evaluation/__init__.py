"""The view `evaluation`. It runs the user's program, so a server uses it only within a limited run."""
