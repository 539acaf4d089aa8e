"""Gen 1, as Showdown plays it."""
