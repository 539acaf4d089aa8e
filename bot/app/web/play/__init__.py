"""A person against the bot, on Showdown's simulator."""
