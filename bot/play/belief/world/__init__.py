"""One guess at everything hidden, as a position that the engine can play from. `build` has the steps."""
