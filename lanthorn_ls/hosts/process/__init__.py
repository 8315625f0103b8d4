"""The server as a process: messages on stdio, background work on threads, and each run in a child."""
