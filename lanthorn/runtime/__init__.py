"""Running programs: a compiler to Python code, and a tracer that takes one step at a time."""
