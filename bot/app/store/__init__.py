"""The SQLite store of games and decisions, and what is made from it."""
