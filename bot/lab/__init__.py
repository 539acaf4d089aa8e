"""Games off the ladder: the arena, training, verification, benchmarks and the papers."""
