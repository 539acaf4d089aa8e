# For agents that ignore the clock. Their hard limit follows it, so a busy machine causes no fallback.
UNHURRIED_MS = 100_000
