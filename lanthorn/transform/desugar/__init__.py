"""Ways to write a `letrec` with `let` alone. `strategies` is the way in."""
