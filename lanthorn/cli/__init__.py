"""The `lanthorn` command: one file a subcommand."""
