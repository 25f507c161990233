"""The calls behind the public API, the subcommands and the panels' tables: text or values in, rows out."""
