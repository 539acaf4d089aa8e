"""Tree search over sampled worlds, and the evaluation that guides it."""
