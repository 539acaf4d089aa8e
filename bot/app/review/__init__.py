"""Going over finished games: what the bot would have believed and played."""
