"""What names mean: scopes, diagnostics, the call graph and fresh names."""
