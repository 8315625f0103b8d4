"""The debug adapter: the Debug Adapter Protocol over the tracing machine, forwards and backwards."""
