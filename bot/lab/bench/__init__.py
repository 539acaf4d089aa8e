"""Speed and memory of the engine and the search, beside Showdown's simulator."""
