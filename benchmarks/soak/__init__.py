"""Long runs of the real bot on the real local server: `python -m benchmarks.soak --help`."""
