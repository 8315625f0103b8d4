"""One LSP feature a file. Results are plain JSON, as lsprotocol's classes are too slow for long lists."""
