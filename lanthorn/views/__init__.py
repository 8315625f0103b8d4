"""A transformation as people see it: text, tied to its source, step by step."""
