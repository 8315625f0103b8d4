"""Curried lambda and let terms, and the conversions between them."""
