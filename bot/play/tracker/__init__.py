"""Our own reading of the battle protocol: the public state, and the evidence that it holds."""
