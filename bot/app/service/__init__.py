"""The long-running bot: configuration, matchmaking and records."""
