"""Tree to text: in the original's layout, in one fitted to a width, or in the user's own."""
