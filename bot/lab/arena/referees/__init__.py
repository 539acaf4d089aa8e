"""Who applies the rules of a game: our engine, Showdown's simulator, or a Showdown server."""
