"""Whole programs rewritten in steps: desugaring, lambda lifting and lambda dropping."""
