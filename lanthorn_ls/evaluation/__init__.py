"""What is asked of a run of a user's program, and what comes of it. The server itself never runs one."""
