"""One position in depth: each choice, the likely replies and a line of play."""
