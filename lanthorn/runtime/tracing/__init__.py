"""Evaluation one reduction at a time: a machine that takes the steps, and the terms that show them."""
