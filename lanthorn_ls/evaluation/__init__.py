"""Users' programs run in a child process, which can be limited and ended. The server never runs one."""
