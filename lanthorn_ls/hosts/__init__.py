"""Where the server lives. `host.py` says what it needs, and each of the others provides that."""
