"""Evaluation that can be watched: one machine for the tracer, the editor's view and the debugger."""
