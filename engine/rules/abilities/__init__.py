"""Abilities, grouped by what they do. Each module has a table of them by id."""
