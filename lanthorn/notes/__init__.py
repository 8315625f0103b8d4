"""Programs in the fences of Markdown notes."""
